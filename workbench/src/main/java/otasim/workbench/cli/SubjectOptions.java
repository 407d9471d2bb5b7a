package otasim.workbench.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import otasim.delta.InvalidInputException;
import otasim.gateway.schedule.Pacing;
import otasim.sim.profile.VehicleDocument;
import otasim.sim.rig.PatchShop;
import otasim.sim.rig.VehicleScenario;
import otasim.sim.vehicle.ImageSource;
import otasim.sim.vehicle.Setting;
import otasim.sim.vehicle.Vehicle;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.Spec;

/** What a command works on: two images, or a whole car. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class SubjectOptions {
    private static final Map<String, Setting> OVERRIDES = Map.of(
            "--link", Setting.LINK, "--ecu", Setting.ECU, "--method", Setting.METHOD, "--staging", Setting.STAGING);
    private static final List<String> NEED_A_VEHICLE = List.of("--sequential", "--only", "--vary", "--csv");
    private static final List<String> BELONG_IN_THE_FILE = List.of(
            "--rebase",
            "--keep",
            "--link-address",
            "--isa",
            "--record-length",
            "--image-size",
            "--patch-size",
            "--changed-size",
            "--decode-time");
    private static final List<String> FOR_ONE_ECU = List.of("--dump", "--patterns");

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Parameters(
            arity = "0..2",
            paramLabel = "OLD NEW",
            hideParamSyntax = true,
            description = "The installed image and the one to install: raw binary, Intel HEX, S-record or ELF.")
    private List<Path> images = new ArrayList<>();

    @Option(
            names = "--vehicle",
            paramLabel = "FILE",
            completionCandidates = ShippedNames.class,
            description = "A whole car instead of OLD and NEW: a YAML file, or one of ${COMPLETION-CANDIDATES}. --link,"
                    + " --ecu, --method and --staging then hold for all of it.")
    private @Nullable String file;

    @Option(names = "--sequential", description = "With --vehicle: update one ECU at a time.")
    private boolean sequential;

    @Option(names = "--only", paramLabel = "ECU", description = "With --vehicle: take this ECU alone on its bus.")
    private @Nullable String only;

    /** The car, with the command's other options laid over it; empty if the command is for one ECU. */
    Optional<Vehicle> vehicle() {
        ParseResult given = command.commandLine().getParseResult();
        if (file == null) {
            refuse(given, NEED_A_VEHICLE, " is for a whole car. Add --vehicle");
            return Optional.empty();
        }
        if (!images.isEmpty()) {
            throw new InvalidInputException("a vehicle file names its own images. Leave out OLD and NEW, or --vehicle");
        }
        refuse(given, BELONG_IN_THE_FILE, " does not go with --vehicle. Write it in the ECU's entry of the file");
        refuse(given, FOR_ONE_ECU, " does not go with --vehicle. Give OLD and NEW instead");
        Vehicle vehicle = Vehicle.read(file);
        for (OptionSpec option : given.matchedOptionsSet()) {
            vehicle = laidOver(vehicle, option);
        }
        return Optional.of(only == null ? vehicle : vehicle.only(only));
    }

    List<Path> images() {
        return images;
    }

    Path oldFile() {
        if (images.size() != 2) {
            throw new InvalidInputException(
                    command.name() + " takes either two images, OLD and NEW, or --vehicle. See `"
                            + command.qualifiedName() + " --help`");
        }
        return images.get(0);
    }

    /** Ask for {@link #oldFile()} first. */
    Path newFile() {
        return images.get(1);
    }

    Pacing pacing() {
        return sequential ? Pacing.SEQUENTIAL : Pacing.INTERLEAVED;
    }

    /** Refuses an output that would replace the vehicle file or one of its images. */
    void requireWritable(@Nullable Path output, Vehicle vehicle) {
        Stream<Path> inputs = vehicle.ecus().stream()
                .flatMap(ecu -> Stream.concat(ecu.firmware().oldImage().stream(), ecu.firmware().newImage().stream()))
                .flatMap(source -> source instanceof ImageSource.File named ? Stream.of(named.path()) : Stream.empty());
        Output.requireWritable(
                output,
                Stream.concat(Stream.ofNullable(file).map(Path::of), inputs).toArray(Path[]::new));
    }

    static VehicleScenario scenarioOf(Vehicle vehicle, ProgressBar progress) {
        return new PatchShop().scenarioOf(vehicle, showing(progress));
    }

    static PatchShop.Progress showing(ProgressBar progress) {
        return (done, total) -> progress.show("making the patches", done, total);
    }

    private static Vehicle laidOver(Vehicle vehicle, OptionSpec option) {
        Setting setting = OVERRIDES.get(option.longestName());
        if (setting != null) {
            return setting.apply(
                    vehicle, Optional.empty(), option.stringValues().get(0));
        }
        return switch (option.longestName()) {
            case "--no-overlap" ->
                Setting.OVERLAP.apply(vehicle, Optional.empty(), Boolean.toString(!option.<Boolean>getValue()));
            case "--seed" -> vehicle.withEcus(ecu -> ecu.withSetup(ecu.setup().withSeed(option.<Long>getValue())));
            default -> vehicle;
        };
    }

    private static void refuse(ParseResult given, List<String> options, String reason) {
        options.stream().filter(given::hasMatchedOption).findFirst().ifPresent(option -> {
            throw new InvalidInputException(option + reason);
        });
    }

    static final class ShippedNames implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return VehicleDocument.shippedNames().iterator();
        }
    }
}
