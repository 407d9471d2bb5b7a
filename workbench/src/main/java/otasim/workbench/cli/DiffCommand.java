package otasim.workbench.cli;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import otasim.delta.file.UserFiles;
import otasim.delta.patch.Patch;
import otasim.report.text.PatchText;
import otasim.sim.result.PatchJson;
import otasim.sim.text.Quoted;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "diff",
        header = "Make a patch.",
        description =
                "Makes a patch from OLD to NEW for the ECU's erase blocks and RAM, and checks it by applying it once.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class DiffCommand implements Callable<Integer> {
    @Parameters(
            index = "0",
            paramLabel = "OLD",
            description = "The installed image: raw binary, Intel HEX, S-record or ELF.")
    private Path oldFile;

    @Parameters(index = "1", paramLabel = "NEW", description = "The image to install.")
    private Path newFile;

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "PATCH",
            description = "Where to write the patch.")
    private Path patchFile;

    @Mixin
    private UpdateOptions update;

    @Mixin
    private Output output;

    @Override
    public Integer call() {
        Output.requireWritable(patchFile, oldFile, newFile);
        Patch patch = update.scenario(oldFile, newFile).patch();
        UserFiles.write(patchFile, patch.bytes());
        output.print(
                () -> PatchJson.of(patch),
                out -> out.println(
                        "Wrote " + Quoted.visible(patchFile.toString()) + ": " + PatchText.summary(patch) + "."));
        return Main.DONE;
    }
}
