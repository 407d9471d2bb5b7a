package otasim.workbench.cli;

import java.util.List;
import org.jspecify.annotations.Nullable;
import otasim.gateway.doip.DoipServer;
import otasim.gateway.network.EcuSlot;
import otasim.gateway.network.Network;
import otasim.link.wire.WireAddress;
import otasim.sim.units.Units;
import picocli.CommandLine.Option;

/** Whether and where a gateway listens for DoIP testers. */
final class DoipOptions {

    @Option(
            names = "--doip",
            paramLabel = "HOST:PORT",
            arity = "0..1",
            fallbackValue = "127.0.0.1:13400",
            description = "Route DoIP testers to the ECUs, the first at 0x1001. Without an address: ${FALLBACK-VALUE}.")
    private WireAddress.@Nullable Tcp address;

    @Option(
            names = "--doip-gap",
            paramLabel = "TIME",
            converter = Gap.class,
            description = "The pause before each DoIP response, which scapy 2.5 needs. Default: 25ms.")
    private long gapNanos = DoipServer.DEFAULT_RESPONSE_GAP_NANOS;

    @Nullable
    DoipServer open(Network network, List<EcuSlot> slots) {
        return address == null ? null : DoipServer.open(network, slots, address, gapNanos);
    }

    static final class Gap extends Converters.Parsing<Long> {
        Gap() {
            super(text -> Units.within(Units::nanos, "0", "1s", text));
        }
    }
}
