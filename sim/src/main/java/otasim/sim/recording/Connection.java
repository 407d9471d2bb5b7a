package otasim.sim.recording;

import java.util.List;
import java.util.OptionalInt;
import otasim.link.can.CanIds;

/** How a run's tester and ECU reached each other. */
public sealed interface Connection {
    /** The bus, or the IP address of the DoIP entity. */
    String channel();

    /** DoIP's logical addresses. */
    record Doip(String channel, int testerAddress, int ecuAddress) implements Connection {}

    /**
     * ISO-TP on a CAN bus.
     *
     * @param functionalIds where the run's functional requests came from, as hexadecimal ids
     */
    record Can(String channel, CanIds ids, List<String> functionalIds, Framing tester, Framing ecu, BusMeasures bus)
            implements Connection {}

    /**
     * How one end fills its frames.
     *
     * @param addressByte the first byte of each frame, with extended or mixed addressing
     * @param padding the usual filler of a short frame; empty if such frames are not filled
     * @param longestFrameBytes on CAN FD, this is ISO-TP's TX_DL if any message needed several frames
     */
    record Framing(
            OptionalInt addressByte, OptionalInt padding, boolean fd, boolean rateSwitch, int longestFrameBytes) {}
}
