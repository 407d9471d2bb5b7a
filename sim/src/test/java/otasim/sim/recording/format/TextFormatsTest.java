package otasim.sim.recording.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import otasim.delta.InvalidInputException;
import otasim.sim.recording.SyntheticBus;

class TextFormatsTest {
    private static final String TWELVE = "00 0A 01 02 03 04 05 06 07 08 09 0A";
    private static final String FD = "7E8##1" + TWELVE.replace(" ", "");

    static final String CANDUMP = """
            (1.000001) can0 7E0#021003
            (1.000002) can1 18DA10F1#023E00 T
            (1.000003) can0 7E8##1000A0102030405060708090A
            (1.000004) can0 123#R2
            (1.000005) can0 20000088#0000000000000000
            (1.000006) can0 00000023#1122334455667788_F
            """;
    static final String ASC = """
            date Mit Mär 3 15:06:13.191 2021
            base hex  timestamps absolute
            internal events logged
            // version 9.0.0
            Begin Triggerblock Mit Mär 3 15:06:13.191 2021
               0.000000 Start der Messung
               0.015991 CAN 1 Status:chip status error active
               1.000001 1  7E0             TxRq d 3 02 10 03
               1.000002 1  7E0             Tx   d 3 02 10 03  Length = 290000 BitCount = 76 ID = 2016
               1.000003 1  DiagRequest     Tx   d 1 0A  Length = 0 BitCount = 0 ID = 416944369x
               1.000004 2  ErrorFrame
               1.000005 2  100             Rx   r 8
               1.000006 1  Statistic: D 0 R 0 XD 0 XR 0 E 0 O 0 B 0.00%%
               1.000007 CANFD 3 Rx 7E8 DiagResponse 1 0 9 12 %s 100000 180 303000 1a2b 46500250 4b140250 0 0
               1.000008 CANFD 3 Rx 23x 0 0 1 1 FF 100000 60 200000 1a2b 46500250 4b140250 0 0
               1.000009 L1 3c Tx 8 00 01 02 03 04 05 06 07 checksum = 10
            End TriggerBlock
            """.formatted(TWELVE);
    static final String TRC = """
            ;$FILEVERSION=2.1
            ;$COLUMNS=N,O,T,B,I,d,R,L,D
            ;   2     Body    Net@pcan_usb   CAN FD   Nominal 500 kbit/s, Data 2 Mbit/s
                  1      1000.001 FB 2      07E8 Rx -  9    %s
                  2      1000.002 EV - A user's mark
                  3      1000.003 ER 1         - Rx -  5    04 00 02 00 00
            """.formatted(TWELVE);
    static final String SAVVYCAN = """
            Time Stamp,ID,Extended,Dir,Bus,LEN,D1,D2,D3,D4,D5,D6,D7,D8
            1000001,000007E0,false,Tx,0,3,02,10,03,00,00,00,00,00,
            1000002,00000023,true,Rx,1,1,FF,00,00,00,00,00,00,00,
            """;

    static Stream<String> samples() {
        return Stream.of(CANDUMP, ASC, TRC, SAVVYCAN);
    }

    @Test
    void aCandumpLog() {
        assertThat(Captures.read(CANDUMP))
                .containsExactly(
                        "1000001 can0 7E0#021003",
                        "1000002 can1 18DA10F1#023E00",
                        "1000003 can0 " + FD,
                        "1000005 can0 error",
                        "1000006 can0 00000023#1122334455667788");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "(0000000001.500000)  can0  7E0   [3]  02 10 03 | 1500000 can0 7E0#021003",
                "(001.500000)  can0  RX - -  000007E0   [2]  41 42   'AB' | 1500000 can0 000007E0#4142",
                "(1970-01-01 00:01:01.500000)  can0  7E0  [02]  41 42 | 61500000 can0 7E0##14142",
                "(001.500000)  can0  TX - -  7E0  [01]  41 | 1500000 can0 7E0##041",
                "(001.500000)  can0  7E0   {F}  01 02 03 04 05 06 07 08 | 1500000 can0 7E0#0102030405060708",
                "(001.500000)  can0  20000004   [8]  00 04 00 00 00 00 00 00   ERRORFRAME | 1500000 can0 error"
            })
    void candumpsScreen(String line, String expected) {
        assertThat(Captures.read(" " + line + "\n (001.500000)  can9  123   [2]  remote request\n"))
                .containsExactly(expected);
    }

    @Test
    void candumpsDeltasAreAddedUpAndItsTimesFromZeroAreNot() {
        Function<String, List<String>> times = stamps -> Captures.read(Arrays.stream(stamps.split(" ", -1))
                        .map(stamp -> " (000.000" + stamp + ")  can0  123   [0]\n")
                        .collect(Collectors.joining()))
                .stream()
                .map(line -> line.substring(0, line.indexOf(' ')))
                .toList();
        assertThat(times.apply("000 900 250 800 240")).containsExactly("0", "900", "1150", "1950", "2190");
        assertThat(times.apply("000 240 250 800 900")).containsExactly("0", "240", "250", "800", "900");
    }

    @Test
    void asc() {
        assertThat(Captures.read(ASC))
                .containsExactly(
                        "1000002 1 7E0#021003",
                        "1000003 1 18DA10F1#0A",
                        "1000004 2 error",
                        "1000007 3 " + FD,
                        "1000008 3 00000023#FF",
                        "1 at 250000/250000",
                        "3 at 500000/2000000");
    }

    @Test
    void ascInDecimalWithTimesRelativeToAnyEventBefore() {
        assertThat(Captures.read("""
                        base dec  timestamps relative
                        0.5 1 2016 Tx d 3 2 16 255
                        0.25 CAN 1 Status:chip status error active
                        0.125 1 416944369x Rx d 1 10
                        0.125 CANFD 1 Rx 2024 1 0 9 12 0 10 1 2 3 4 5 6 7 8 9 10 0 0 3000 0 0 0 0 0
                        """))
                .containsExactly("500000 1 7E0#0210FF", "875000 1 18DA10F1#0A", "1000000 1 " + FD);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                ";########## | 1) 1500 07E0 2 3E 00 | 1 7E0#3E00",
                ";$FILEVERSION=1.1 | 1) 1500.0 Tx 00000023 2 3E 00 | 1 00000023#3E00",
                ";$FILEVERSION=1.2 | 1) 1500.000 2 Rx 07E0 2 3E 00 | 2 7E0#3E00",
                ";$FILEVERSION=1.3 | 1) 1500.000 2 Rx 07E0 - 2 3E 00 | 2 7E0#3E00",
                ";$FILEVERSION=2.0 | 1 1500.000 FB 07E8 Rx 12 " + TWELVE + " | 1 7E8##1000A0102030405060708090A",
                ";$FILEVERSION=2.1 | 1 1500.000 FD 3 07E0 Rx - 2 3E 00 | 3 7E0##03E00",
                ";$FILEVERSION=3.0 | 1 1500.000 DT 3 7E0 Rx - - - - - - 2 3E 00 | 3 7E0#3E00"
            })
    void everyVersionOfTrc(String header, String row, String expected) {
        assertThat(Captures.read(header + "\n" + row + "\n")).containsExactly("1500000 " + expected);
    }

    @Test
    void trcNamesItsColumnsAndItsBitRates() {
        assertThat(Captures.read(TRC)).containsExactly("1000001 2 " + FD, "1000003 1 error", "2 at 500000/2000000");
        assertThat(Captures.read(";$FILEVERSION=2.0\n;$COLUMNS=O,T,I,l,D\n1.0 DT 0100 1 AA\n"))
                .containsExactly("1000 1 100#AA");
    }

    @Test
    void savvyCanWithAndWithoutDirectionsAndAfterASpreadsheet() {
        List<String> frames = List.of("1000001 0 7E0#021003", "1000002 1 00000023#FF");
        assertThat(Captures.read(SAVVYCAN)).isEqualTo(frames);
        assertThat(Captures.read(SAVVYCAN.replaceAll("Dir,|[RT]x,", ""))).isEqualTo(frames);
        assertThat(Captures.read("My trace\n"
                        + SAVVYCAN.replace(",02", ",2").replace(',', ';').replace("false", "\"FALSE\"") + ";;;\n"))
                .isEqualTo(frames);
    }

    @ParameterizedTest
    @MethodSource("samples")
    void encodingLineEndsAndGzipChangeNothing(String text) {
        List<String> expected = Captures.read(text);
        assertThat(Captures.read("\uFEFF" + text.replace("\n", "\r\n"))).isEqualTo(expected);
        assertThat(Captures.read(text.replace('\n', '\r').stripTrailing())).isEqualTo(expected);
        assertThat(Captures.read(text.getBytes(StandardCharsets.UTF_16))).isEqualTo(expected);
        assertThat(Captures.read(Captures.gzip(text.getBytes(StandardCharsets.ISO_8859_1))))
                .isEqualTo(expected);
    }

    static Stream<Arguments> badLines() {
        return Stream.of(
                Arguments.of(CANDUMP, "(2.0) can0 7E0#02100", "odd number of digits"),
                Arguments.of(CANDUMP, "(2.0) can0 7E0#0210(2.1) can0 7E8#01", "something follows"),
                Arguments.of(CANDUMP, "(2.0) can0 FE0#02", "does not fit in 11 bits"),
                Arguments.of(CANDUMP, "(2.0) can0 7E0#" + "00".repeat(9), "no classic CAN frame has 9 bytes"),
                Arguments.of(CANDUMP, "(2.0)  can0  7E0   [1]  00000010", "not a row of bytes"),
                Arguments.of(CANDUMP, "(99999999999.0) can0 7E0#02", "out of range"),
                Arguments.of(CANDUMP, "x".repeat(9_000), "longer than the limit"),
                Arguments.of(ASC, "2.0 1 7E0 Tx d 3 02 10", "fewer data bytes"),
                Arguments.of(ASC, "2.0 1 7E0 Tx d 1 02 10", "more data bytes"),
                Arguments.of(ASC, "2.0 1 DiagRequest Tx d 1 02", "in place of a numeric id"),
                Arguments.of(ASC, "2.0 1 7E0 T", "neither a frame nor a known event"),
                Arguments.of(
                        ASC, "2.0 CANFD 1 Rx 7E8 1 0 9 12 00 0A 100000 180 303000 0 0 0 0 0 0 0", "not a row of bytes"),
                Arguments.of(TRC, "4 2000.0 QQ 1 07E0 Rx - 1 00", "type is not known"),
                Arguments.of(SAVVYCAN, "2000000,7.00E+00,false,Tx,0,1,02", "id is not a hexadecimal number"),
                Arguments.of(SAVVYCAN, "1.66E+08,0000021A,false,Tx,0,1,02", "time is not a whole number"),
                Arguments.of(SAVVYCAN, "625.227,0000021A,false,Tx,0,1,02", "time is not a whole number"),
                Arguments.of(SAVVYCAN, "2000000,000007E0,false,Tx,0,64,00,0A,01,02,03,04,05,06,", "fewer data bytes"));
    }

    @ParameterizedTest
    @MethodSource("badLines")
    void aLineThatMakesNoSenseIsLeftOutAndNamed(String text, String line, String reason) {
        List<String> read = Captures.read(text + line + "\n");
        assertThat(read.subList(0, read.size() - 1)).isEqualTo(Captures.read(text));
        assertThat(read.get(read.size() - 1))
                .contains("1 record could not be read", "line " + (text.lines().count() + 1) + ": ", reason);
    }

    @Test
    void aLastLineThatStopsInsideAByteIsCutOff() {
        assertThat(Captures.read("base hex\n1.0 1 7E0 Tx d 1 02\n2.0 1 7E0 Tx d 2 02 1"))
                .containsExactly("1000000 1 7E0#02", "The file is cut off at line 3. What comes before is read.");
    }

    @Test
    void aGzipFileThatIsCutOffGivesItsStartAndOneThatIsCorruptIsRefused() {
        byte[] packed = Captures.gzip(
                new SyntheticBus().run(SyntheticBus.image(2_000)).log().getBytes(StandardCharsets.UTF_8));
        assertThat(Captures.read(Arrays.copyOf(packed, packed.length / 2)))
                .hasSizeGreaterThan(100)
                .last()
                .asString()
                .contains("cut off");
        packed[packed.length - 6]++;
        assertThatThrownBy(() -> Captures.read(packed))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("gzip");
    }

    @Test
    void aClockThatStepsBackIsCountedOnAndOverrunsArePassedOn() {
        assertThat(Captures.read("""
                        (10.0) can0 100#
                        (9.9) can0 101#
                        (2.0) can0 102#
                        DROPCOUNT: dropped 3 CAN frames on 'can0' socket (total drops 3)
                        (2.5) can0 103#
                        """))
                .startsWith(
                        "10000000 can0 100#",
                        "10000000 can0 101#",
                        "10000000 can0 102#",
                        "10500000 can0 103#",
                        "The logger says at line 4 that it lost frames.")
                .last()
                .asString()
                .startsWith("The clock steps back at line 3.");
    }

    static Stream<Arguments> refusals() {
        return Stream.of(
                Arguments.of("  can0  7E0   [3]  02 10 03\n", "no timestamps"),
                Arguments.of(";$FILEVERSION=4.0\n", "version '4.0' is not known"),
                Arguments.of("base hex\n1.0 1 Name Tx d 1 02\n", "line 2: it has a name"),
                Arguments.of(
                        IntStream.range(0, 257)
                                .mapToObj(i -> "(1.0) can" + i + " 100#\n")
                                .collect(Collectors.joining()),
                        "limit of 256 channels"));
    }

    @ParameterizedTest
    @MethodSource("refusals")
    void aFileThatCannotBeUsedIsRefused(String text, String reason) {
        assertThatThrownBy(() -> Captures.read(text))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageStartingWith("x: ")
                .hasMessageContaining(reason);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                ":00000001FF\n",
                ";########\n:00000001FF\n",
                "\0\1\2\n(1.0) can0 7E0#021003\n",
                "date of build: today\n"
            })
    void otherFilesAreNotTakenForRecordings(String text) {
        byte[] content = text.getBytes(StandardCharsets.UTF_8);
        assertThat(RecordingFile.recognize("x", content)).isEmpty();
        assertThat(RecordingFile.recognize("x", Captures.gzip(content))).isEmpty();
    }
}
