package otasim.ecu.uds;

import static org.assertj.core.api.Assertions.assertThat;
import static otasim.ecu.uds.Tester.HEX;
import static otasim.ecu.uds.Tester.MILLISECOND;
import static otasim.ecu.uds.Tester.OLD;
import static otasim.ecu.uds.Tester.SECOND;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.io.ByteArrayInputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import otasim.delta.bytes.Checksums;
import otasim.delta.codec.DiffHints;
import otasim.delta.method.Method;
import otasim.delta.patch.Differ;
import otasim.delta.patch.Patch;
import otasim.delta.patch.RamBudget;
import otasim.ecu.event.EcuEvent;
import otasim.ecu.flash.Activity;
import otasim.ecu.flash.FlashOperation;
import otasim.ecu.flash.SmallPart;
import otasim.ecu.flash.TearModel;
import otasim.ecu.profile.EcuProfile;
import otasim.ecu.state.StoredEcu;
import otasim.link.uds.DemoKey;
import otasim.link.uds.Service;

/**
 * The input is a script of a tester's moves. Flash misuse and any access outside the flash throw, and an endless loop
 * never gives its answer or its final silence.
 */
class UdsServerFuzzTest {
    private static final int MAX_MOVES = 60;
    private static final List<EcuProfile> PARTS = FlashingTest.parts().toList();
    private static final byte[] EDITED = edited();
    private static final List<Patch> PATCHES = Stream.of(
                    Method.FULL, Method.BLOCK, Method.WIDE_BLOCK, Method.TINY, Method.TUNED)
            .map(method -> Differ.diff(
                    method, OLD, EDITED, PARTS.get(0).applicationLayout(), new RamBudget(7_680, 256), DiffHints.NONE))
            .toList();

    private ByteArrayInputStream script;
    private Tester tester;

    @FuzzTest
    void anyRequestsGetCleanAnswersAndLeaveAnEcuThatCanBeFlashed(byte[] input) {
        script = new ByteArrayInputStream(input);
        EcuProfile part = PARTS.get(u8() % PARTS.size());
        tester = new Tester(part).unlock();
        for (int move = 0; move < MAX_MOVES && script.available() > 0; move++) {
            move();
        }
        tester.pause(60 * SECOND);
        assertThat(tester.clock.nextDueNanos()).as("the ECU has come to rest").isEqualTo(Long.MAX_VALUE);
        assertThat(tester.eventsOf(EcuEvent.FlashStarted.class).map(EcuEvent.FlashStarted::activity))
                .allMatch(activity -> isInItsPlace(activity, part));
        if (tester.cutPower(TearModel.PARTIAL).startedApplication()) {
            assertThat(new StoredEcu(part, tester.ecu.memory(), Optional.empty()).image())
                    .as("what has started is what was checked")
                    .isPresent();
        }
        byte[] image = Arrays.copyOf(EDITED, 100);
        tester.unlock()
                .erase(0, image.length)
                .download(0, image)
                .check("")
                .reset()
                .assertRuns(image);
    }

    private static boolean isInItsPlace(Activity activity, EcuProfile part) {
        boolean inCode = activity.operation().area() == FlashOperation.Area.CODE;
        return switch (activity.purpose()) {
            case APPLICATION ->
                inCode
                        && activity.operation().block()
                                < part.applicationLayout().blockCount();
            case STAGING -> inCode;
            case JOURNAL -> !inCode;
        };
    }

    private void move() {
        switch (u8() % 11) {
            case 0 -> ask(HEX.formatHex(bytes(1 + u8() % 16)));
            case 1 -> unlock();
            case 2 -> ask("31 01 FF 00 44 " + Tester.range(u16() % 6_200, u16() % 6_200));
            case 3 -> download("00", u16() % 6_200, SmallPart.randomBytes(0, 1 + u16() % 700));
            case 4 -> download(HEX.toHexDigits((byte) (0x10 | (u8() & 0x60))), u8() / 200, damagedPatch());
            case 5 -> ask("31 01 02 02");
            case 6 -> ask("31 01 FF 01");
            case 7 -> tester.pause(u8() * 30L * MILLISECOND);
            case 8 -> tester.cutPower(List.of(TearModel.values()).get(u8() % 4));
            case 9 -> tester.ecu.memory().failProgramming(1 + u8() % 5, u8() % 4);
            default -> {
                ask("11 01");
                tester.pause(SECOND);
            }
        }
    }

    /** The outer checksums are fixed, so that the damage reaches the decoders. */
    private byte[] damagedPatch() {
        Patch patch = PATCHES.get(u8() % PATCHES.size());
        byte[] bytes = patch.bytes().clone();
        for (int left = u8() % 4; left > 0; left--) {
            bytes[u16() % bytes.length] = (byte) u8();
        }
        int crcOffset = patch.preambleBytes() - Integer.BYTES;
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putInt(crcOffset, Checksums.crc32(bytes, 0, crcOffset));
        return bytes;
    }

    private void download(String format, int offset, byte[] bytes) {
        int chunkBytes = 256 - u8() % 200;
        int chunks = 256 - u8();
        if (!ask("34 " + format + " 44 " + Tester.range(offset, bytes.length)).startsWith("74")) {
            return;
        }
        for (int i = 0; i * chunkBytes < bytes.length; i++) {
            String chunk = HEX.formatHex(bytes, i * chunkBytes, Math.min(bytes.length, (i + 1) * chunkBytes));
            if (i == chunks
                    || !ask("36 " + HEX.toHexDigits((byte) (i + 1)) + " " + chunk)
                            .startsWith("76")) {
                return;
            }
        }
        ask("37");
    }

    private void unlock() {
        ask("10 02");
        String seed = ask("27 01");
        if (seed.startsWith("67")) {
            ask("27 02 "
                    + Tester.u32(
                            DemoKey.forSeed(ByteBuffer.wrap(HEX.parseHex(seed)).getInt(2))));
        }
    }

    private String ask(String request) {
        long bootsBefore = tester.eventsOf(EcuEvent.Ready.class).count();
        String response = tester.ask(request);
        byte[] bytes = HEX.parseHex(request);
        if (response.isEmpty()) {
            tester.pause(SECOND);
            boolean suppressed = bytes.length > 1 && (bytes[1] & Service.SUPPRESS_BIT) != 0;
            assertThat(suppressed || tester.eventsOf(EcuEvent.Ready.class).count() > bootsBefore)
                    .as("%s may go unanswered", request)
                    .isTrue();
        } else {
            String positive = HEX.toHexDigits((byte) (bytes[0] + Service.RESPONSE_OFFSET));
            assertThat(response).matches(positive + "( ..)*|7F " + request.substring(0, 2) + " ..");
        }
        return response;
    }

    private int u8() {
        return Math.max(0, script.read());
    }

    private int u16() {
        return u8() << 8 | u8();
    }

    private byte[] bytes(int count) {
        byte[] bytes = new byte[count];
        script.readNBytes(bytes, 0, count);
        return bytes;
    }

    private static byte[] edited() {
        byte[] image = Arrays.copyOf(OLD, 3_300);
        System.arraycopy(OLD, 100, image, 400, 2_900);
        return image;
    }
}
