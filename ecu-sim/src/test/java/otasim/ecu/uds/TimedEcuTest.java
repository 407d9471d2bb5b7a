package otasim.ecu.uds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static otasim.ecu.uds.Tester.HEX;
import static otasim.ecu.uds.Tester.SECOND;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import otasim.delta.layout.BlockLayout;
import otasim.delta.method.Method;
import otasim.delta.patch.BlockRecord;
import otasim.delta.patch.ImageId;
import otasim.delta.patch.Patch;
import otasim.ecu.flash.SmallPart;
import otasim.link.uds.Message;
import otasim.link.uds.UpdateStatus;
import otasim.link.uds.UpdateStatus.State;

class TimedEcuTest {
    private static final int RECORDS = 4;
    private static final Patch FILLER = new Patch(
            Method.FULL,
            BlockLayout.of(new BlockLayout.Run(RECORDS, 1)),
            ImageId.EMPTY,
            ImageId.of(new byte[RECORDS]),
            0,
            new byte[0],
            IntStream.range(0, RECORDS)
                    .mapToObj(i -> BlockRecord.stored(i, SmallPart.randomBytes(i, 300)))
                    .toList());

    @Test
    void runsTheNewImageOnlyAfterTheCheckAndAReset() {
        Tester tester = Tester.ofTimedEcu(FILLER, SECOND);
        assertThat(status(tester)).isEqualTo(new UpdateStatus(State.NO_IMAGE, 0, 0));

        tester.unlock().download("10", 0, FILLER.bytes(), 256).reset();
        assertThat(status(tester)).isEqualTo(new UpdateStatus(State.UPDATING, RECORDS, FILLER.id()));
        assertThat(status(tester.unlock().check("")).state()).isEqualTo(State.INSTALLED);
        assertThat(status(tester.reset())).isEqualTo(new UpdateStatus(State.RUNNING, RECORDS, FILLER.id()));
    }

    @Test
    void theWorkAddsItsOwnLengthToADownload() {
        assertThat(downloadNanos(SECOND / 10) - downloadNanos(0)).isCloseTo(SECOND / 10, within(10L));
    }

    @Test
    void aChunkTakesItsShareOfTheWorkAndIsKeptPendingMeanwhile() {
        Tester tester = open(Tester.ofTimedEcu(FILLER, FILLER.bytes().length * SECOND), 0);
        long startNanos = tester.clock.nowNanos();

        tester.expect("36 01 " + HEX.formatHex(FILLER.bytes(), 0, 12), "76 01");

        assertThat(tester.clock.nowNanos() - startNanos).isCloseTo(12 * SECOND, within(SECOND / 100));
        assertThat(tester.heard).extracting(Map.Entry::getValue).contains("7F 36 78");
    }

    @Test
    void aTesterThatComesBackResumesAtTheFirstUnfinishedRecord() {
        Tester tester = open(Tester.ofTimedEcu(FILLER, SECOND), 0);
        tester.expect("36 01 " + HEX.formatHex(FILLER.bytes(), 0, 256), "76 01")
                .expect("36 02 " + HEX.formatHex(FILLER.bytes(), 256, 512), "76 02")
                .pause(10 * SECOND);
        UpdateStatus oneDone = new UpdateStatus(State.UPDATING, 1, FILLER.id());
        assertThat(status(tester)).isEqualTo(oneDone);
        tester.unlock().expect("31 01 02 02", "7F 31 24");
        assertThat(status(open(tester, 1)))
                .as("before the preamble has come again")
                .isEqualTo(oneDone);

        byte[] rest = new Message()
                .bytes(Arrays.copyOf(FILLER.bytes(), FILLER.preambleBytes()))
                .bytes(Arrays.copyOfRange(FILLER.bytes(), FILLER.recordOffset(1), FILLER.bytes().length))
                .toBytes();
        tester.unlock().download("10", 1, rest, 256).check("").reset();

        assertThat(status(tester).state()).isEqualTo(State.RUNNING);
    }

    @Test
    void refusesToSkipRecordsOrToTakeAPlainImage() {
        Tester tester = open(Tester.ofTimedEcu(FILLER, 0), 2).expect("36 01 00", "7F 36 22");

        tester.expect("31 01 FF 00", "7F 31 31").expect("34 00 44 " + Tester.range(0, 16), "7F 34 31");
        assertThat(status(tester).blocksDone()).isZero();
    }

    private static long downloadNanos(long workNanos) {
        return Tester.ofTimedEcu(FILLER, workNanos)
                .unlock()
                .download("10", 0, FILLER.bytes(), 256)
                .clock
                .nowNanos();
    }

    private static Tester open(Tester tester, int firstRecord) {
        return tester.unlock().expect("34 10 44 " + Tester.range(firstRecord, FILLER.bytes().length), "74 20 01 02");
    }

    private static UpdateStatus status(Tester tester) {
        return UpdateStatus.parse(HEX.parseHex(tester.ask("22 FD 00")), 3).orElseThrow();
    }
}
