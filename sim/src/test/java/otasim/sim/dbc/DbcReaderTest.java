package otasim.sim.dbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static otasim.sim.dbc.DbcFiles.frame;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import otasim.delta.InvalidInputException;
import otasim.link.bus.BackgroundMessage;

class DbcReaderTest {
    static final String FILE = """
            VERSION ""
            NS_ :
                BA_DEF_
                BA_
                BA_DEF_DEF_
                BO_TX_BU_
            BS_:
            BU_: Engine Brake
            BO_ 256 Fast: 8 Engine
             SG_ Heat : 0|8@1+ (1,-40) [0|0] "°" Brake
            BO_ 2566844672 Wide : 64 Engine
             BO_ 258 Unswitched: 10 Engine
            BO_ 259 OnEvent: 8 Brake
            BO_ 260 Silent: 8 Brake
            BO_ 2016 Request: 8 Brake
            BO_ 3221225472 VECTOR__INDEPENDENT_SIG_MSG: 0 Vector__XXX
            CM_ BO_ 256 "A 5\\" wheel; café
            BO_ 1 InAComment: 8 Engine
            BA_ \\"GenMsgCycleTime\\" BO_ 260 5;
            see C:\\";
            // BO_ 2 Dropped: 8 Engine "
            BA_DEF_ BO_ "GenMsgCycleTime" INT 0 65535;
            BA_DEF_ BO_ "GenMsgSendType" ENUM "Cyclic",
              "Event";
            BA_DEF_ BO_ "VFrameFormat" ENUM "StandardCAN","ExtendedCAN_FD","StandardCAN_FD";
            BA_DEF_ BO_ "CANFD_BRS" ENUM "0","1";
            BA_DEF_DEF_ "GenMsgCycleTime" 100;
            BA_DEF_DEF_ "GenMsgSendType" "Cyclic";
            BA_DEF_DEF_ "VFrameFormat" "StandardCAN";
            BA_DEF_DEF_ "CANFD_BRS" "1";
            BA_ "GenMsgCycleTime"
              BO_ 256 12.5;
            BA_ "GenMsgCycleTimeFast" BO_ 258 1;
            BA_ "GenMsgCycleTime" BO_ 260 0; BA_ "GenMsgSendType" BO_ 259 1;
            BA_ "VFrameFormat" BO_ 2566844672 1;
            BA_ "VFrameFormat" BO_ 258 2;
            BA_ "CANFD_BRS" BO_ 258 0;
            """;

    private static final long MS = 1_000_000;

    private static List<BackgroundMessage> read(String text) {
        return Dbc.parse("x.dbc", text.getBytes(StandardCharsets.UTF_8)).messages();
    }

    @ParameterizedTest
    @CsvSource({"UTF-8,false,false", "UTF-8,true,true", "windows-1252,false,true", "UTF-16LE,true,true"})
    void onlyTheCyclicFramesAreReadHoweverTheFileIsSaved(String charset, boolean byteOrderMark, boolean crlf) {
        String text = (byteOrderMark ? "\uFEFF" : "") + (crlf ? FILE.replace("\n", "\r\n") : FILE);

        assertThat(Dbc.parse("x.dbc", text.getBytes(Charset.forName(charset))).messages())
                .containsExactly(
                        new BackgroundMessage(0x100, false, 8, 12_500_000),
                        new BackgroundMessage(0x18FEF100, true, true, true, 64, 100 * MS),
                        new BackgroundMessage(0x102, false, true, false, 12, 100 * MS));
    }

    @ParameterizedTest
    @ValueSource(strings = {"CycleTime", "GenMsgCycletime", "cycle_time", "GenMsgPeriod"})
    void otherSpellingsOfTheCycleTimeCount(String name) {
        assertThat(read(frame(1, 8, 20).replace("GenMsgCycleTime", name)))
                .containsExactly(new BackgroundMessage(1, false, 8, 20 * MS));
    }

    @ParameterizedTest
    @CsvSource({
        "FixedPeriodic,2", "EventPeriodic,2", "cyclicIfActive,2", "CyclicAndSpontanX,2", "NoMsgSendType,2",
        "spontanX,1", "IfActive,1", "OnChange,1", "NonCyclic,1", "aperiodic,1"
    })
    void aCycleTimeCountsUnlessTheSendTypeDeniesIt(String type, int frames) {
        assertThat(read(frame(1, 8, 10) + frame(2, 8, 10) + "BA_ \"GenMsgSendType\" BO_ 2 \"" + type + "\";"))
                .hasSize(frames);
    }

    @Test
    void withoutAttributesTheSizeOfAnIdOrAFrameTells() {
        assertThat(read(frame(0x800, 8, 10) + frame(2, 16, 3_600_000)))
                .containsExactly(
                        new BackgroundMessage(0x800, true, 8, 10 * MS),
                        new BackgroundMessage(2, false, true, true, 16, 600_000 * MS));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            :020000040000FA                                                     | : it describes no frame
            BO_ 1 A: 8 N                                                        | : this DBC has no cycle times
            BO_ 1 A: 8 N~BA_DEF_ SG_ "CycleTime" INT 0 9;~BA_DEF_DEF_ "CycleTime" 5; | : this DBC has no cycle times
            BS_:~BO_ 0x10 A: 8 N                                                | :2: '0x10' is not a frame's id
            BO_ 1 A: N                                                          | :1: cannot read this frame
            BO_ 1 A: 8 N~CM_ "a~b";~BA_ "CycleTime" BO_ 1 10ms;                 | :4: '10ms' is not a cycle time
            BO_ 1 A: 8 N~BA_ "CycleTime" BO_ 1 0.01;                            | :2: '0.01' is not a cycle time
            BO_ 1 A: 8 N~BA_ "CycleTime" BO_ 1 12,5;                            | :2: cannot read the attribute
            BO_ 1 A: 8 N~CM_ "open                                              | :2: a string is not closed
            CM_ "5" rim";~BA_ "CycleTime" BO_ 1 5;~CM_ "6" rim";                | :1: a string is not closed
            BO_ 1 A: 8 N~BO_ 1 B: 8 N~BA_ "CycleTime" BO_ 1 5;                  | :2: the cyclic frame 'B' has the same id
            BO_ 1 A: 65 N~BA_ "CycleTime" BO_ 1 5;                              | :1: the cyclic frame 'A' has 65 bytes
            BO_ 1 A: 9 N~BA_ "CycleTime" BO_ 1 5;~BA_ "VFrameFormat" BO_ 1 "J1939PG"; | :1: the cyclic frame 'A' has 9 bytes
            BO_ 1073741824 A: 8 N~BA_DEF_DEF_ "CycleTime" 5;                    | :1: the cyclic frame 'A' has an id of more
            BO_ 1 A: 8 N~BA_DEF_ BO_ "CycleTime" ENUM "5";~BA_ "CycleTime" BO_ 1 1; | :3: the attribute's ENUM has no value
            """)
    void aMistakeIsReportedAtItsLine(String lines, String message) {
        assertThatThrownBy(() -> read(lines.replace('~', '\n')))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageStartingWith("x.dbc" + message);
    }

    @Test
    void theLimitsAreNamed() {
        String thousand =
                IntStream.range(0, 1000).mapToObj(id -> frame(id, 8, 1000)).collect(Collectors.joining());

        assertThat(read(thousand)).hasSize(1000);
        assertThatThrownBy(() -> read(thousand + frame(1000, 8, 1000)))
                .hasMessageContainingAll("x.dbc:2001", "limit of 1,000 cyclic frames");
        assertThatThrownBy(() -> read("a ".repeat(StatementScanner.MAX_TOKENS + 1)))
                .hasMessageContaining("more than 200,000 words");
    }
}
