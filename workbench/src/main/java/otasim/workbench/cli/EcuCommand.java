package otasim.workbench.cli;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import otasim.delta.InvalidInputException;
import otasim.ecu.flash.TearModel;
import otasim.ecu.state.StateFolder;
import otasim.link.live.Speed;
import otasim.link.profile.LinkProfile;
import otasim.link.wire.WireAddress;
import otasim.sim.profile.Profiles;
import otasim.sim.rig.Setup;
import otasim.sim.text.Quoted;
import otasim.sim.units.Units;
import otasim.sim.vehicle.Vehicle;
import otasim.sim.vehicle.VehicleEcu;
import otasim.workbench.live.EcuHost;
import otasim.workbench.live.HostedEcu;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "ecu",
        header = "Run an ECU as a process, for a gateway or your own UDS tester.",
        description =
                "Speaks SLCAN over TCP or a serial port, and keeps its flash in DIR. kill -9 is a power cut; Ctrl-C"
                        + " stops it cleanly.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class EcuCommand implements Callable<Integer> {
    private static final long MIN_P2_NANOS = 1_000_000;
    private static final long MAX_P2_NANOS = 60_000_000_000L;

    @Option(names = "--id", paramLabel = "ECU_ID", description = "Its name, which packages target.")
    private @Nullable String id;

    @Option(
            names = "--vehicle",
            paramLabel = "FILE",
            description =
                    "Run this vehicle's ECUs, or with --id or --bus some of them, with the file's profiles, CAN ids"
                            + " and old images.")
    private @Nullable String vehicle;

    @Option(names = "--bus", paramLabel = "NAME", description = "With --vehicle: only the ECUs on this bus.")
    private @Nullable String bus;

    @Option(names = "--state", required = true, paramLabel = "DIR", description = "The folder that holds its flash.")
    private Path state;

    @Option(
            names = "--image",
            paramLabel = "OLD",
            description = "Fills a new ECU; ignored once DIR holds one. Default: no application.")
    private @Nullable Path imageFile;

    @Option(
            names = "--listen",
            paramLabel = "HOST:PORT",
            converter = TcpAddress.class,
            description = "Accept SLCAN over TCP. Port 0 takes a free one, which is logged.")
    private @Nullable WireAddress listen;

    @Option(
            names = "--serial",
            paramLabel = "DEVICE",
            converter = SerialAddress.class,
            description = "Speak SLCAN on this serial device or pty.")
    private @Nullable WireAddress serial;

    @Option(
            names = "--speed",
            paramLabel = "N|max",
            converter = SpeedFactor.class,
            description = "How many times faster than real time. Default: 1.")
    private Speed speed = Speed.REAL_TIME;

    @Option(
            names = "--ecu",
            paramLabel = "PROFILE",
            completionCandidates = SetupOptions.EcuNames.class,
            description = "A YAML file, or one of ${COMPLETION-CANDIDATES}. Default: the stored one, or "
                    + Profiles.DEFAULT_ECU + ".")
    private @Nullable String ecu;

    @Option(
            names = "--link",
            paramLabel = "PROFILE",
            completionCandidates = SetupOptions.LinkNames.class,
            description = "A YAML file, or one of ${COMPLETION-CANDIDATES}. Default: " + Profiles.DEFAULT_LINK
                    + ". ISO-TP is understood on every link.")
    private @Nullable String link;

    @Option(
            names = "--p2",
            paramLabel = "TIME",
            converter = P2.class,
            description = "The response time that testers are told to allow. Default: 2s.")
    private @Nullable Long p2Nanos;

    @Option(
            names = "--tear",
            paramLabel = "MODEL",
            converter = TearName.class,
            description =
                    "What a flash operation that a kill cut short leaves: partial (default), random, weak or ecc.")
    private TearModel tear = TearModel.PARTIAL;

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "The source of every random choice. Default: ${DEFAULT-VALUE}.")
    private long seed = Setup.DEFAULT_SEED;

    @Option(
            names = "--trace",
            converter = Converters.TracePath.class,
            paramLabel = "FILE",
            description = "Record the frames: .log (candump), .asc or .pcap.")
    private @Nullable Path traceFile;

    @Mixin
    private ImageOptions images;

    @Override
    public Integer call() {
        WireAddress address = address();

        Output.requireWritable(traceFile, Stream.ofNullable(imageFile).toArray(Path[]::new));
        List<HostedEcu> ecus = vehicle == null ? List.of(single()) : ecusOf(Vehicle.read(vehicle));
        EcuHost.Settings settings = new EcuHost.Settings(
                state,
                address,
                ecus.get(0).link(),
                Optional.ofNullable(p2Nanos),
                speed,
                tear,
                seed,
                Optional.ofNullable(traceFile));
        try (StopSignal signal = new StopSignal()) {
            try (EcuHost host = EcuHost.start(settings, ecus)) {
                signal.await(host.failure());
            }
            LoggerFactory.getLogger(EcuCommand.class).info("Stopped; the flash is kept in {}", state);
        }
        return Main.DONE;
    }

    private WireAddress address() {
        if ((listen == null) == (serial == null)) {
            throw new InvalidInputException("give either --listen HOST:PORT or --serial DEVICE");
        }
        return Objects.requireNonNullElse(listen, serial);
    }

    private HostedEcu single() {
        if (id == null || bus != null) {
            throw new InvalidInputException("give the ECU a name with --id, or give --vehicle, which --bus needs too");
        }
        List<String> stored = StateFolder.idsIn(state);
        if (!stored.isEmpty() && !stored.contains(id)) {
            throw new InvalidInputException(state + ": it holds " + String.join(", ", stored) + ", not " + Quoted.of(id)
                    + ". Correct --id, or name another folder");
        }
        LinkProfile linkProfile = Profiles.link(Objects.requireNonNullElse(link, Profiles.DEFAULT_LINK));
        return new HostedEcu(
                id,
                linkProfile.idsFor(0),
                linkProfile,
                Optional.ofNullable(ecu).map(Profiles::ecu),
                profile -> Optional.ofNullable(imageFile).map(file -> images.read(file, profile)));
    }

    private List<HostedEcu> ecusOf(Vehicle car) {
        if (imageFile != null || ecu != null || link != null) {
            throw new InvalidInputException(
                    "--vehicle names the images and profiles. Leave out --image, --ecu and --link");
        }
        List<VehicleEcu> chosen = (id == null ? car.ecus() : List.of(car.ecu(id)))
                .stream().filter(each -> bus == null || each.bus().equals(bus)).toList();
        if (chosen.isEmpty()) {
            throw new InvalidInputException("--bus leaves no ECU to run. The vehicle's buses are "
                    + String.join(", ", car.buses().keySet()));
        }
        requireOwnIds(chosen, "Run a process for each bus, with --bus");
        return chosen.stream().map(HostedEcu::of).toList();
    }

    /** For ECUs that are to share one wire. */
    static void requireOwnIds(List<VehicleEcu> ecus, String mend) {
        Set<Integer> taken = new HashSet<>();
        for (VehicleEcu each : ecus) {
            if (!taken.add(each.ids().request()) || !taken.add(each.ids().response())) {
                throw each.mistake("an ECU on another bus has the same CAN id, so they cannot share one wire. " + mend);
            }
        }
    }

    static final class P2 extends Converters.Parsing<Long> {
        P2() {
            super(text -> {
                long nanos = Units.nanos(text);
                if (nanos < MIN_P2_NANOS || nanos > MAX_P2_NANOS) {
                    throw new InvalidInputException("--p2 is out of range. Give from 1ms to 60s");
                }
                return nanos;
            });
        }
    }

    static final class TcpAddress extends Converters.Parsing<WireAddress> {
        TcpAddress() {
            super(WireAddress.Tcp::parse);
        }
    }

    static final class SerialAddress extends Converters.Parsing<WireAddress> {
        SerialAddress() {
            super(WireAddress.Serial::parse);
        }
    }

    static final class SpeedFactor extends Converters.Parsing<Speed> {
        SpeedFactor() {
            super(Speed::parse);
        }
    }

    static final class TearName extends Converters.Parsing<TearModel> {
        TearName() {
            super(text -> Converters.choice(text, TearModel.values()));
        }
    }
}
