package otasim.sim.calibration;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.function.LongFunction;
import otasim.link.can.CanFrame;
import otasim.link.transport.Waits;
import otasim.sim.recording.Connection;
import otasim.sim.recording.Download;

/** Writes link.yaml. */
final class LinkText {
    private static final int MIN_CHUNK_BYTES = 16;
    private static final int MAX_MESSAGE_BYTES = 65_535;
    private static final int USUAL_MESSAGE_BYTES = 4_095;
    private static final int USUAL_BLOCK_LENGTH = 258;

    private LinkText() {}

    /** What the tester used, unless its only block was too short to show that. */
    static int chunkBytes(Sample sample) {
        long length = sample.run()
                .mainDownload()
                .map(download -> download.blocks().size() > 1
                        ? download.usedBlockLength()
                        : Math.max(
                                download.usedBlockLength(),
                                download.grantedBlockLength().orElse(USUAL_BLOCK_LENGTH)))
                .orElse((long) USUAL_BLOCK_LENGTH);
        return (int) Math.max(MIN_CHUNK_BYTES, Math.min(MAX_MESSAGE_BYTES, length) - Download.BLOCK_HEADER_BYTES);
    }

    static MarkedYaml of(List<Sample> samples, BusChoice bus, TransferFit fit, int chunkBytes) {
        MarkedYaml yaml =
                new MarkedYaml("recorded-link", "The bus, and the waits of the recorded tester and ECU.", samples);
        Optional<Connection.Can> can = samples.get(0).can();
        boolean fd = can.map(each -> each.tester().fd()).orElse(true);
        IntFunction<String> rate = value -> bus.assumption()
                .map(reason -> yaml.assumed(value, "rate", reason))
                .orElse(bus.isGiven() ? Integer.toString(value) : yaml.measured(value));

        yaml.line("bit_rate: " + rate.apply(bus.rates().nominal()));
        if (fd) {
            yaml.line("data_bit_rate: " + rate.apply(bus.rates().data()));
        }
        yaml.line("chunk_size: " + yaml.measured(chunkBytes))
                .line("s3: " + yaml.assumed("10min", "session", "the ECU's session outlasts every pause of the tester"))
                .line("transport: isotp")
                .line("isotp:")
                .line("  fd: " + fd)
                .line("  block_size: " + yaml.measured(fit.blockSize()))
                .line("  st_min: " + yaml.measured(MarkedYaml.time((double) fit.stMinNanos())));
        if (chunkBytes + Download.BLOCK_HEADER_BYTES > USUAL_MESSAGE_BYTES) {
            yaml.line("  max_message: " + yaml.measured(chunkBytes + Download.BLOCK_HEADER_BYTES));
        }
        can.ifPresent(each -> addAddressing(each, yaml));
        addWaits(fit, yaml);
        return yaml;
    }

    /** How the ECU's time is marked, here and in its own profile. */
    static String ecuTime(double nanos, TransferFit fit, MarkedYaml yaml) {
        return fit.isMeasured()
                ? yaml.measured(MarkedYaml.time(nanos))
                : yaml.assumed(
                        MarkedYaml.time(nanos),
                        "typical",
                        "no block was recorded, so the times of a transfer are typical ones");
    }

    private static void addAddressing(Connection.Can can, MarkedYaml yaml) {
        OptionalInt padding = can.tester().padding();
        yaml.line("  padding: " + yaml.measured(padding.isPresent() ? MarkedYaml.hex(padding.getAsInt()) : "none"))
                .line("  extended_ids: " + can.ids().extended())
                .line("  request_id: " + yaml.measured(MarkedYaml.hex(can.ids().request())))
                .line("  response_id: " + yaml.measured(MarkedYaml.hex(can.ids().response())));
        // An id may be followed by a colon and an address byte.
        can.functionalIds().stream()
                .map(id -> Integer.parseInt(id.replaceFirst(":.*", ""), 16))
                .filter(id -> id != can.ids().request()
                        && id != can.ids().response()
                        && CanFrame.isId(id, can.ids().extended()))
                .findFirst()
                .ifPresent(id -> yaml.line("  functional_id: " + yaml.measured(MarkedYaml.hex(id))));
        can.tester()
                .addressByte()
                .ifPresent(address -> yaml.line("  ecu_address: " + yaml.measured(MarkedYaml.hex(address)))
                        .line("  tester_address: "
                                + yaml.measured(
                                        MarkedYaml.hex(can.ecu().addressByte().orElse(0)))));
    }

    private static void addWaits(TransferFit fit, MarkedYaml yaml) {
        Waits waits = fit.waits();
        LongFunction<String> time = nanos -> ecuTime((double) nanos, fit, yaml);
        yaml.line("waits:                              # time lost to other traffic is part of these")
                .line("  tester_frame_gap: " + time.apply(waits.testerFrameGapNanos()))
                .line("  tester_flow_control: " + time.apply(waits.testerFlowControlNanos()))
                .line("  tester_pause: " + time.apply(waits.testerPauseNanos()))
                .line("  tester_per_block: " + time.apply(waits.testerPerBlockNanos()))
                .line("  tester_refusal: " + time.apply(waits.testerRefusalNanos()))
                .line("  tester_st_min_after_flow_control: " + waits.testerStMinAfterFlowControl())
                .line("  ecu_flow_control: " + time.apply(waits.ecuFlowControlNanos()))
                .line(
                        "  ecu_per_block: "
                                + (fit.isSplitMeasured() || !fit.isMeasured()
                                        ? time.apply(waits.ecuPerBlockNanos())
                                        : yaml.assumed(
                                                MarkedYaml.time((double) waits.ecuPerBlockNanos()),
                                                "split",
                                                "a block costs the ECU as much as a quick answer, and the rest of its time is programming")))
                .line("  ecu_pending_per_block: " + yaml.measured(waits.ecuPendingPerBlock()));
    }
}
