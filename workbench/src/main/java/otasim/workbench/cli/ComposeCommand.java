package otasim.workbench.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import otasim.delta.compose.Composer;
import otasim.delta.compose.NamedPatch;
import otasim.delta.file.UserFiles;
import otasim.delta.image.PlacedImage;
import otasim.delta.method.Method;
import otasim.delta.patch.InPlaceApplier;
import otasim.delta.patch.Patch;
import otasim.report.text.PatchText;
import otasim.sim.estimate.MethodChoice;
import otasim.sim.result.PatchJson;
import otasim.sim.rig.Setup;
import otasim.sim.text.Figures;
import otasim.sim.text.Quoted;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "compose",
        header = "Merge a chain of patches into one.",
        description =
                "block and wide-block patches merge with no image at hand. With --base, patches of any methods are"
                        + " applied to it, and the result is diffed again with --method.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ComposeCommand implements Callable<Integer> {
    private static final int MAX_PATCHES = 256;

    @Parameters(arity = "2.." + MAX_PATCHES, paramLabel = "PATCH", description = "The patches, oldest first.")
    private List<Path> patchFiles = new ArrayList<>();

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "PATCH",
            description = "Where to write the merged patch.")
    private Path mergedFile;

    @Option(names = "--base", paramLabel = "OLD", description = "The image that the first patch was made from.")
    private @Nullable Path baseFile;

    @Mixin
    private UpdateOptions update;

    @Mixin
    private Output output;

    @Override
    public Integer call() {
        Output.requireWritable(
                mergedFile,
                Stream.concat(patchFiles.stream(), Stream.ofNullable(baseFile)).toArray(Path[]::new));
        Setup setup = update.setup();
        List<NamedPatch> steps = patchFiles.stream()
                .map(file -> new NamedPatch(file.toString(), PatchFiles.read(file)))
                .toList();
        Patch merged = baseFile == null
                ? Composer.merge(steps, setup.ramBudget())
                : diffAgain(setup, update.read(baseFile, setup.ecu()), steps);
        UserFiles.write(mergedFile, merged.bytes());
        long stepBytes =
                steps.stream().mapToLong(step -> step.patch().bytes().length).sum();
        output.print(() -> PatchJson.of(merged), out -> {
            out.println("Wrote " + Quoted.visible(mergedFile.toString()) + ": " + PatchText.summary(merged) + ".");
            out.println("The " + steps.size() + " steps together have " + Figures.bytes(stepBytes) + ", and rewrite "
                    + Figures.count(
                            steps.stream()
                                    .mapToInt(step -> step.patch().blocks().size())
                                    .sum(),
                            "block") + ".");
        });
        return Main.DONE;
    }

    private Patch diffAgain(Setup setup, PlacedImage base, List<NamedPatch> steps) {
        if (update.method() instanceof MethodChoice.Fixed fixed) {
            return Composer.diffAgain(base.flat(), steps, fixed.method(), setup.ramBudget(), setup.hints());
        }
        Patch whole = Composer.diffAgain(base.flat(), steps, Method.FULL, setup.ramBudget(), setup.hints());
        byte[] result =
                InPlaceApplier.apply(base.flat(), whole, setup.ramBudget()).image();
        return update.method()
                .scenario(setup, base, new PlacedImage(result, whole.header().leadBytes(), base.linkAddress()))
                .patch();
    }
}
