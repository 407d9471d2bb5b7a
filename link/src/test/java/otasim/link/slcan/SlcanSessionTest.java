package otasim.link.slcan;

import static org.assertj.core.api.Assertions.assertThat;
import static otasim.link.slcan.RecordedWire.feed;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import otasim.link.Links;
import otasim.link.can.CanFrame;
import otasim.link.clock.VirtualClock;

class SlcanSessionTest {
    private static final String BEL = LineSplitter.REFUSAL;
    private static final CanFrame FRAME = Links.frame("7E0#023E00");

    private final RecordedWire wire = new RecordedWire();
    private final AdapterSession adapter = new AdapterSession(wire, wire, () -> 60_255 * Links.MS);

    @ParameterizedTest
    @CsvSource({
        "t7E03023E00, 7E0#023E00",
        "T18DA10F10, 18DA10F1#",
        "b7E09000102030405060708090A0B, 7E0##1000102030405060708090A0B",
        "B000000011FF, 00000001##1FF"
    })
    void framesAreWrittenAndReadAlike(String line, String frame) {
        assertThat(FrameLine.format(Links.frame(frame))).isEqualTo(line);
        assertThat(FrameLine.parse(line)).contains(Links.frame(frame));
    }

    @Test
    void lowerCaseAndTimestampsAreRead() {
        assertThat(FrameLine.parse("t7e03023e00EA5F")).contains(FRAME);
    }

    @Test
    void anFdFrameWithoutRateSwitchStaysOne() {
        CanFrame frame = new CanFrame(0x7E0, false, true, false, new byte[] {0x12});
        assertThat(FrameLine.parse("d7E0112")).contains(frame);
        assertThat(FrameLine.format(frame)).isEqualTo("d7E0112");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "C\rS6\rO\rO\r",
                "C\rS6\r\rO\rO\r",
                "C\rS6\rY2\rO\rO\r",
                "C\rs031C\rL\r",
                "S9\rZ0\rM00000000\rmFFFFFFFF\rC\rC\r"
            })
    void theOpeningsOfKnownClientsAreAccepted(String commands) {
        feed(adapter, commands);

        assertThat(wire.written).hasToString(commands.replaceAll("[^\r]", ""));
    }

    @Test
    void versionSerialNumberAndStatusAreAnswered() {
        feed(adapter, "V\rN\rF\r");

        assertThat(wire.written).matches("V\\d{4}\rN\\w{4}\rF00\r");
    }

    @ParameterizedTest
    @ValueSource(strings = {"\r", "\n", "\r\n"})
    void aLineSplitAnywhereIsOneFrame(String lineEnd) {
        String text = "t7E03023E00" + lineEnd;
        for (int split = 0; split <= text.length(); split++) {
            feed(adapter, text.substring(0, split));
            feed(adapter, text.substring(split));
        }

        assertThat(wire.carried).hasSize(text.length() + 1).containsOnly(FRAME);
        assertThat(wire.written).hasToString("z\r".repeat(text.length() + 1));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "t",
                "t7E0",
                "t8000",
                "T200000000",
                "t7E02AA",
                "t7E01AABB",
                "t7E01GG",
                "t-E00",
                "t7E09000102030405060708090A0B",
                "S",
                "hello"
            })
    void aBadLineIsRefusedAndTheNextIsRead(String line) {
        feed(adapter, line + "\rt7E03023E00\r");

        assertThat(wire.written).hasToString(BEL + "z\r");
        assertThat(wire.carried).containsExactly(FRAME);
    }

    @Test
    void anEndlessLineIsRefusedOnce() {
        feed(adapter, "B00000001F" + "0".repeat(100_000) + "\r");

        assertThat(wire.written).hasToString(BEL);
    }

    @Test
    void aClosedChannelIsDeafAndMuteAndAListeningOneIsMute() {
        feed(adapter, "C\rt7E00\r");
        adapter.forward(FRAME);
        feed(adapter, "Z1\rL\rt7E00\r");
        adapter.forward(FRAME);

        assertThat(wire.carried).isEmpty();
        assertThat(wire.written).hasToString("\r" + BEL + "\r\r" + BEL + "t7E03023E0000FF\r");
    }

    @Test
    void framesInAnHttpRequestNeverReachTheBus() {
        feed(adapter, "POST / HTTP/1.1\r\nHost: localhost\r\n\r\nO\rt7E03021101\r");

        assertThat(wire.carried).isEmpty();
        assertThat(wire.hungUp).isTrue();
    }

    @Test
    void aHostSetsTheAdapterUpAndSendsFramesOnceItsRepliesAreOver() {
        VirtualClock clock = new VirtualClock();
        HostSession host = new HostSession(wire, wire, clock, clock::nowNanos, Links.FD.bus(), warning -> {});
        host.forward(FRAME);
        feed(host, BEL + "\r\rt7E03023E00\r");
        assertThat(wire.written).hasToString("\rC\rS6\rY2\rO\rV\r");
        assertThat(wire.carried).containsExactly(FRAME);

        wire.written.setLength(0);
        feed(host, "V1013\rz\rV1013\r");
        host.forward(FRAME);
        assertThat(wire.written).hasToString("t7E03023E00\rV\rt7E03023E00\r");
    }
}
