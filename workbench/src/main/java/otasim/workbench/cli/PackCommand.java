package otasim.workbench.cli;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import otasim.delta.InvalidInputException;
import otasim.delta.file.UserFiles;
import otasim.delta.image.PlacedImage;
import otasim.delta.method.Method;
import otasim.delta.patch.Patch;
import otasim.gateway.ota.PackageFormat;
import otasim.gateway.ota.PackageHead;
import otasim.gateway.ota.PackageWriter;
import otasim.gateway.signing.SigningKey;
import otasim.report.text.PackageText;
import otasim.sim.result.PackageJson;
import otasim.sim.rig.Scenario;
import otasim.sim.rig.Setup;
import otasim.sim.text.Quoted;
import otasim.sim.vehicle.ImageSource;
import otasim.sim.vehicle.Vehicle;
import otasim.sim.vehicle.VehicleEcu;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "pack",
        header = "Make a signed package.",
        description =
                "Makes a patch from OLD to NEW for one ECU, or one for each ECU of a vehicle file that has images, and"
                        + " signs the lot.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class PackCommand implements Callable<Integer> {
    /** The options that count together with a vehicle file, which says the rest for each ECU. */
    private static final Set<String> VEHICLE_OPTIONS =
            Set.of("--vehicle", "--target", "--release", "--key", "--output", "--fallback", "--json");

    @Parameters(
            index = "0",
            arity = "0..1",
            paramLabel = "OLD",
            description = "The installed image: raw binary, Intel HEX, S-record or ELF.")
    private @Nullable Path oldFile;

    @Parameters(index = "1", arity = "0..1", paramLabel = "NEW", description = "The image to install.")
    private @Nullable Path newFile;

    @Option(
            names = "--vehicle",
            paramLabel = "FILE",
            description = "Take ECUs, images and methods from a vehicle file.")
    private @Nullable String vehicleFile;

    @Option(
            names = "--target",
            paramLabel = "ECU_ID",
            description = "The ECU to update. With --vehicle, repeat it to choose some ECUs.")
    private List<String> targets = new ArrayList<>();

    @Option(
            names = "--release",
            required = true,
            paramLabel = "N",
            converter = Release.class,
            description =
                    "The release counter. A gateway installs only what is above the ECU's last, which starts at 0.")
    private long release;

    @Option(names = "--key", required = true, paramLabel = "KEY", description = "The private key.")
    private Path keyFile;

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "FILE.ota",
            description = "Where to write the package.")
    private Path packageFile;

    @Option(names = "--fallback", description = "Add the full image, for an ECU that does not hold OLD.")
    private boolean fallback;

    @Mixin
    private UpdateOptions update;

    @Mixin
    private Output output;

    @Spec
    private CommandSpec command;

    @Override
    public Integer call() throws IOException {
        Output.requireWritable(packageFile, keyFile, SigningKey.publicFileOf(keyFile));
        SigningKey key = SigningKey.read(keyFile);
        PackageWriter writer = new PackageWriter();
        if (vehicleFile == null) {
            addPair(writer);
        } else {
            addVehicle(writer, vehicleFile);
        }
        byte[] bytes = writer.sign(key);
        UserFiles.write(packageFile, bytes);
        PackageJson written = PackageJson.of(PackageHead.read(new ByteArrayInputStream(bytes)));
        output.print(
                () -> written,
                out -> out.println(
                        "Wrote " + Quoted.visible(packageFile.toString()) + ": " + PackageText.summary(written) + "."));
        return Main.DONE;
    }

    private void addPair(PackageWriter writer) {
        if (oldFile == null || newFile == null || targets.size() != 1) {
            throw new InvalidInputException("give OLD, NEW and one --target; or, for several ECUs, --vehicle");
        }
        Output.requireWritable(packageFile, oldFile, newFile);
        if (targets.get(0).isBlank()
                || targets.get(0).getBytes(StandardCharsets.UTF_8).length > PackageFormat.MAX_NAME_BYTES) {
            throw new InvalidInputException(
                    "--target is blank or too long. Give the id that the ECU has from `otasim ecu --id`");
        }
        add(writer, targets.get(0), update.scenario(oldFile, newFile));
    }

    private void addVehicle(PackageWriter writer, String file) {
        Optional<String> misplaced = command.commandLine().getParseResult().matchedOptions().stream()
                .map(option -> option.longestName())
                .filter(name -> !VEHICLE_OPTIONS.contains(name))
                .findFirst();
        if (oldFile != null || misplaced.isPresent()) {
            throw new InvalidInputException("the vehicle file gives each ECU's images and settings. Leave out "
                    + misplaced.orElse("OLD and NEW"));
        }
        Vehicle vehicle = Vehicle.read(file);
        Output.requireWritable(
                packageFile,
                Stream.concat(Stream.of(Path.of(file)), imageFilesOf(vehicle)).toArray(Path[]::new));
        List<VehicleEcu> chosen = targets.isEmpty()
                ? vehicle.ecus().stream().filter(this::hasNewImage).toList()
                : targets.stream().distinct().map(vehicle::ecu).toList();
        if (chosen.isEmpty()) {
            throw new InvalidInputException(file + ": no ECU has a new image. Give at least one its old and new");
        }
        for (VehicleEcu ecu : chosen) {
            PlacedImage oldImage =
                    ecu.readOld().orElseThrow(() -> ecu.mistake("a package needs its old image. Give old"));
            PlacedImage newImage =
                    ecu.readNew().orElseThrow(() -> ecu.mistake("a package needs its new image. Give new"));
            add(writer, ecu.id(), ecu.explaining(() -> ecu.method().scenario(ecu.setup(), oldImage, newImage)));
        }
    }

    private static Stream<Path> imageFilesOf(Vehicle vehicle) {
        return vehicle.ecus().stream()
                .flatMap(ecu -> Stream.concat(ecu.firmware().oldImage().stream(), ecu.firmware().newImage().stream()))
                .flatMap(source -> source instanceof ImageSource.File file ? Stream.of(file.path()) : Stream.empty());
    }

    private boolean hasNewImage(VehicleEcu ecu) {
        boolean hasOne = ecu.firmware().newImage().isPresent();
        if (!hasOne) {
            output.note("ECU " + Quoted.of(ecu.id()) + " has no new image, and is left out");
        }
        return hasOne;
    }

    private void add(PackageWriter writer, String ecuId, Scenario scenario) {
        Setup setup = scenario.setup();
        Optional<Patch> full = fallback && scenario.patch().method() != Method.FULL
                ? Optional.of(setup.diff(Method.FULL, scenario.oldImage(), scenario.newImage()))
                : Optional.empty();
        writer.add(
                new PackageWriter.Recipient(
                        ecuId, setup.ecu().hardware(), setup.ecu().codeFlash().startAddress(), setup.ramBudget()),
                release,
                scenario.oldImage(),
                scenario.newImage(),
                scenario.patch(),
                full);
    }

    static final class Release extends Converters.Parsing<Long> {
        Release() {
            super(text -> {
                if (!text.matches("[0-9]{1,16}") || Long.parseLong(text) > PackageFormat.MAX_RELEASE) {
                    throw new InvalidInputException(Quoted.of(text)
                            + " is not a release counter. Give a whole number of up to 15 digits, such as 2");
                }
                return Long.parseLong(text);
            });
        }
    }
}
