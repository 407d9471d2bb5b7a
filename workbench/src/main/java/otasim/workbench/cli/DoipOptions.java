package otasim.workbench.cli;

import java.util.List;
import org.jspecify.annotations.Nullable;
import otasim.delta.InvalidInputException;
import otasim.gateway.doip.DoipServer;
import otasim.gateway.network.EcuSlot;
import otasim.gateway.network.Network;
import otasim.link.wire.WireAddress;
import otasim.sim.text.Quoted;
import otasim.sim.units.Units;
import picocli.CommandLine.Option;

/** Whether and where a gateway listens for DoIP testers. */
final class DoipOptions {
    private static final long MAX_GAP_NANOS = 1_000_000_000;

    @Option(
            names = "--doip",
            paramLabel = "HOST:PORT",
            arity = "0..1",
            fallbackValue = "127.0.0.1:13400",
            converter = GatewayCommand.HttpAddress.class,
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
            super(text -> {
                long nanos = Units.nanos(text);
                if (nanos > MAX_GAP_NANOS) {
                    throw new InvalidInputException(Quoted.of(text) + " is too long. Give at most 1s");
                }
                return nanos;
            });
        }
    }
}
