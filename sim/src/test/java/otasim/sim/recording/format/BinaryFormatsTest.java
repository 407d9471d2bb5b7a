package otasim.sim.recording.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import otasim.delta.InvalidInputException;

class BinaryFormatsTest {
    private static final String TWELVE = "000A0102030405060708090A";
    private static final byte[][] OBJECTS = {
        Captures.blfObject(1, 1, 100, "0100 00 03 E0070000 0210030000000000"),
        Captures.blfObject(65, 2, 0, "AB".repeat(301)),
        Captures.blfObject(86, 2, 2_000_000, "0200 01 01 F110DA98 FF00000000000000 B0AD0100 3A 000000"),
        Captures.blfObject(1, 2, 2_500_000, "0100 80 08 23010000 0000000000000000"),
        Captures.blfObject(
                100, 2, 3_000_000, "0100 00 09 E8070000 00000000 00 03 0C 0000000000" + TWELVE + "00".repeat(52)),
        Captures.blfObject(
                101,
                2,
                4_000_000,
                "03 09 0C 00 E8070000 00000000 00100000 50025046 5002144B" + "00".repeat(16) + TWELVE),
        Captures.blfObject(73, 2, 5_000_000, "0200" + "00".repeat(30))
    };
    private static final List<String> BLF_FRAMES = List.of(
            "1000 1 7E0#021003",
            "2000 2 18DA10F1#FF",
            "3000 1 7E8##1" + TWELVE,
            "4000 3 7E8##0" + TWELVE,
            "5000 2 error",
            "2 at 500000/500000",
            "3 at 500000/2000000");

    static byte[] blf() {
        return Captures.blf(200, OBJECTS);
    }

    private static byte[] pcap(int linkType, String... packets) {
        return Captures.pcap(linkType, Arrays.stream(packets).map(Captures::hex).toList());
    }

    static byte[] socketCan() {
        return pcap(
                227,
                "000007E0 03000000 021003",
                "98DA10F1 01000000 FF00000000000000",
                "000007E8 0C050000" + TWELVE,
                "40000123 08000000",
                "20000088 08000000 0000000000000000");
    }

    static byte[] pcapng(ByteOrder order) {
        boolean big = order.equals(ByteOrder.BIG_ENDIAN);
        byte[] frame = Captures.hex("000007E0 01000000 3E");
        return Captures.join(
                Captures.pcapngBlock(order, 0x0A0D0D0A, Captures.words(order, 0x1A2B3C4D, big ? 0x10000 : 1, -1, -1)),
                Captures.pcapngBlock(
                        order,
                        1,
                        Captures.hex(
                                big
                                        ? "00E3 0000 00000000 0002 0004 63616E31 0009 0001 09000000"
                                        : "E300 0000 00000000 0200 0400 63616E31 0900 0100 09000000")),
                Captures.pcapngBlock(
                        order,
                        1,
                        Captures.hex(
                                big
                                        ? "00E3 0000 00000000 0009 0001 8A000000"
                                        : "E300 0000 00000000 0900 0100 8A000000")),
                Captures.pcapngBlock(order, 5, new byte[12]),
                Captures.pcapngBlock(order, 6, Captures.words(order, 0, 1, 704, 9, 9), frame),
                Captures.pcapngBlock(order, 6, Captures.words(order, 1, 0, 512, 9, 9), frame));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 7, 50, 200, 10_000})
    void blfObjectsMaySpanContainersOfAnySize(int containerBytes) {
        assertThat(Captures.read(Captures.blf(containerBytes, OBJECTS))).isEqualTo(BLF_FRAMES);
    }

    static Stream<byte[]> files() {
        return Stream.of(blf(), socketCan(), pcapng(ByteOrder.LITTLE_ENDIAN));
    }

    @ParameterizedTest
    @MethodSource("files")
    void aFileThatIsCutAnywhereGivesOnlyItsFirstRecords(byte[] file) {
        List<String> whole = Captures.read(file);
        int silentCuts = 0;
        for (int length = 12; length < file.length - 8; length++) {
            List<String> read = new ArrayList<>(Captures.read(Arrays.copyOf(file, length)));
            silentCuts += read.removeIf(line -> line.startsWith("The file is cut off")) ? 0 : 1;
            assertThat(whole).as("%d bytes", length).containsAll(read);
        }
        // Only a cut between two packets or blocks cannot show.
        assertThat(silentCuts).isEqualTo(file[0] == 'L' ? 0 : 5);
    }

    @Test
    void aBlfContainerThatIsBrokenOrHugeIsRefused() {
        byte[] broken = blf();
        broken[190] ^= 0x55;
        assertThatThrownBy(() -> Captures.read(broken))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("compression is broken");
        byte[] huge = blf();
        huge[144 + 27] = 0x7F;
        assertThatThrownBy(() -> Captures.read(huge))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("limit of 16 MiB");
    }

    @Test
    void socketCanInEitherByteOrder() {
        assertThat(Captures.read(socketCan()))
                .containsExactly("1 0 7E0#021003", "2 0 18DA10F1#FF", "3 0 7E8##1" + TWELVE, "5 0 error");
        assertThat(Captures.read(pcap(227, "80070000 01000000 3E", "41060000 01000000 7E")))
                .containsExactly("1 0 780#3E", "2 0 641#7E");
    }

    @Test
    void pcapngInEitherByteOrderWithEachInterfacesNameAndClock() {
        for (ByteOrder order : List.of(ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN)) {
            assertThat(Captures.read(pcapng(order))).containsExactly("4294968 can1 7E0#3E", "500000 1 7E0#3E");
        }
    }

    @Test
    void aCookedCaptureCountsTheMachinesOwnFramesOnce() {
        String header = "0118 0000 0000000000000000 000C E0070000 01000000";
        assertThat(Captures.read(pcap(
                        113,
                        "0004" + header + "01",
                        "0001" + header + "01",
                        "0004" + header + "02",
                        "0001" + header + "02",
                        "0001" + header + "02")))
                .containsExactly("1 0 7E0#01", "4 0 7E0#02", "5 0 7E0#02");
    }

    @Test
    void theSecondCookedFormatKeepsInterfacesApart() {
        String rest = "0118 01 00 0000000000000000 E0070000 01000000 3E";
        assertThat(Captures.read(pcap(276, "000C 0000 00000003" + rest, "000C 0000 00000004" + rest)))
                .containsExactly("1 0/3 7E0#3E", "2 0/4 7E0#3E");
    }

    @Test
    void aShortPacketAndAnUnknownLinkTypeAreNamed() {
        assertThat(Captures.read(pcap(227, "000007E0 01000000 3E", "000007E0 08000000 0210")))
                .last()
                .asString()
                .contains("packet 2: it is too short");
        assertThat(Captures.read(pcap(189, "00")))
                .containsExactly("The file has packets of link type 189, from packet 1 on. They are not read.");
    }
}
