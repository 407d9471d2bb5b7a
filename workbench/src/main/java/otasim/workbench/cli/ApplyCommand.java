package otasim.workbench.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import otasim.delta.InvalidInputException;
import otasim.delta.bytes.Checksums;
import otasim.delta.image.PlacedImage;
import otasim.delta.layout.Extents;
import otasim.delta.patch.InPlaceApplier;
import otasim.delta.patch.Patch;
import otasim.link.uds.Fault;
import otasim.sim.setting.Setting;
import otasim.sim.setting.Setup;
import otasim.sim.text.Figures;
import otasim.sim.text.Quoted;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "apply",
        header = "Apply a patch to an image file.",
        description =
                "Runs the ECU's own decoder, in place and within its RAM budget. Nothing is written unless the result"
                        + " passes its checksums.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ApplyCommand implements Callable<Integer> {
    record AppliedJson(
            String method,
            String oldFormat,
            int imageBytes,
            int patchBytes,
            String imageSha256,
            int decoderRamBytes,
            int bufferRamBytes) {}

    @Parameters(index = "0", paramLabel = "OLD", description = "The image that the patch was made from.")
    private Path oldFile;

    @Parameters(index = "1", paramLabel = "PATCH", description = "A patch from diff or compose.")
    private Path patchFile;

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "NEW",
            description = "Where to write the new image" + ImageOutput.FORMATS)
    private Path newFile;

    @Mixin
    private SettingOptions settings = SettingOptions.forPatches();

    @Mixin
    private Output output;

    @Override
    public Integer call() {
        Output.requireWritable(List.of(patchFile), newFile);
        Setup setup = settings.setup();
        settings.noteUnused(
                "the patch is made already, and no update is run", Setting.Topic.ENCODER, Setting.Topic.RUN);
        Patch patch = PatchFiles.read(patchFile);
        patch.header().firstForbiddenBlock(setup.ecu().flashMap()).ifPresent(block -> {
            throw new InvalidInputException(patchFile + ": " + new Fault(Fault.Cause.RESERVED_RANGE, block).describe()
                    + " and the same --protect and --preserve");
        });
        PlacedImage oldImage = setup.place(setup.read(oldFile));
        InPlaceApplier.Applied applied =
                PatchFiles.naming(patchFile, () -> InPlaceApplier.apply(oldImage.flat(), patch, setup.ramBudget()));
        PlacedImage result = patch.header().laidOver(oldImage, applied.image());
        byte[] image = result.content();
        ImageOutput.write(newFile, result, setup.ecu());
        AppliedJson summary = new AppliedJson(
                patch.method().label(),
                oldImage.format().label(),
                image.length,
                patch.bytes().length,
                Checksums.sha256Hex(image),
                applied.ram().decoderBytes(),
                applied.ram().bufferBytes());
        output.print(
                summary,
                out -> out.println("Wrote " + Quoted.visible(newFile.toString()) + ": " + Figures.bytes(image.length)
                        + ", SHA-256 " + summary.imageSha256() + ". OLD was read as " + summary.oldFormat() + "."
                        + keptBelow(result, patch, setup)));
        return Main.DONE;
    }

    private static String keptBelow(PlacedImage result, Patch patch, Setup setup) {
        Extents below = result.data().intersect(Extents.of(0, patch.header().leadBytes()));
        return below.isEmpty()
                ? ""
                : " Its bytes below the new image are kept: "
                        + setup.ecu().codeFlash().addresses().describe(below) + ".";
    }
}
