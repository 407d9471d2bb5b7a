package otasim.workbench.cli;

import java.net.InetSocketAddress;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import otasim.delta.InvalidInputException;
import otasim.gateway.doip.DoipServer;
import otasim.link.wire.WireAddress;
import otasim.sim.units.Units;
import picocli.CommandLine.Option;

/** Whether and where a gateway or an ECU process listens for DoIP testers. */
final class DoipOptions {

    @Option(
            names = "--doip",
            paramLabel = "HOST:PORT",
            arity = "0..1",
            fallbackValue = "127.0.0.1:13400",
            description =
                    "Serve DoIP over TCP and UDP, with the first ECU at 0x1001. Without an address: ${FALLBACK-VALUE}.")
    private WireAddress.@Nullable Tcp address;

    @Option(
            names = "--doip-gap",
            paramLabel = "TIME",
            converter = Gap.class,
            description = "The pause before each DoIP response, which scapy 2.5 needs. Default: 25ms.")
    private long gapNanos = DoipServer.DEFAULT_RESPONSE_GAP_NANOS;

    @Option(
            names = "--doip-announce",
            paramLabel = "HOST:PORT",
            description = "Announce the vehicle to this one UDP address at the start. Default: no announcement.")
    private WireAddress.@Nullable Tcp announceTo;

    /** Empty if DoIP is off. */
    Optional<DoipServer.Settings> settings() {
        if (address == null && announceTo != null) {
            throw new InvalidInputException("--doip-announce has nothing to announce. Give --doip too");
        }
        return Optional.ofNullable(address)
                .map(given -> new DoipServer.Settings(
                        given, gapNanos, Optional.ofNullable(announceTo).map(DoipOptions::resolve)));
    }

    private static InetSocketAddress resolve(WireAddress.Tcp listener) {
        InetSocketAddress resolved = new InetSocketAddress(listener.host(), listener.port());
        if (resolved.isUnresolved()) {
            throw new InvalidInputException(
                    "--doip-announce: the host " + listener.host() + " is unknown. Check its name");
        }
        if (listener.port() == 0) {
            throw new InvalidInputException(
                    "--doip-announce: nothing listens on port 0. Give the tester's port, usually 13400");
        }
        return resolved;
    }

    static final class Gap extends Converters.Parsing<Long> {
        Gap() {
            super(text -> Units.within(Units::nanos, "0", "1s", text));
        }
    }
}
