package otasim.workbench.cli;

import java.nio.file.Path;
import java.util.Iterator;
import otasim.delta.image.PlacedImage;
import otasim.ecu.profile.EcuProfile;
import otasim.sim.estimate.MethodChoice;
import otasim.sim.rig.Scenario;
import otasim.sim.rig.Setup;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** All the options that turn two image files into an update. */
final class UpdateOptions {
    @Option(
            names = "--method",
            paramLabel = "NAME",
            converter = MethodName.class,
            completionCandidates = MethodNames.class,
            description = "One of ${COMPLETION-CANDIDATES}; auto takes the fastest that fits the ECU. Default: tuned.")
    private MethodChoice method = MethodChoice.DEFAULT;

    @Mixin
    private SetupOptions setup = new SetupOptions();

    @Mixin
    private ImageOptions images = new ImageOptions();

    MethodChoice method() {
        return method;
    }

    Setup setup() {
        return setup.setup();
    }

    PlacedImage read(Path file, EcuProfile ecu) {
        return images.read(file, ecu);
    }

    Scenario scenario(Path oldFile, Path newFile) {
        return scenario(setup(), oldFile, newFile);
    }

    Scenario scenario(Setup chosen, Path oldFile, Path newFile) {
        return method.scenario(chosen, read(oldFile, chosen.ecu()), read(newFile, chosen.ecu()));
    }

    static final class MethodName extends Converters.Parsing<MethodChoice> {
        MethodName() {
            super(MethodChoice::named);
        }
    }

    static final class MethodNames implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return MethodChoice.names().iterator();
        }
    }
}
