package otasim.ecu.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import otasim.delta.InvalidInputException;
import otasim.delta.image.PlacedImage;
import otasim.ecu.Factory;
import otasim.ecu.event.EcuEvent;
import otasim.ecu.flash.Activity;
import otasim.ecu.flash.Cell;
import otasim.ecu.flash.FlashArray;
import otasim.ecu.flash.FlashMemory;
import otasim.ecu.flash.FlashOperation;
import otasim.ecu.flash.SmallPart;
import otasim.ecu.flash.TearModel;
import otasim.ecu.profile.EcuProfile;
import otasim.ecu.profile.Timing;

class StateFolderTest {
    private static final EcuProfile PART = SmallPart.profile();
    private static final byte[] IMAGE = SmallPart.randomBytes(1, 1_500);
    private static final FlashOperation ERASE = new FlashOperation.Erase(FlashOperation.Area.CODE, 3);
    private static final FlashOperation PROGRAM =
            new FlashOperation.Program(FlashOperation.Area.CODE, 3, 3_072, SmallPart.randomBytes(2, 128));

    @TempDir
    private Path folder;

    private final FlashMemory memory = Factory.program(PART, PlacedImage.raw(IMAGE));

    @Test
    void remembersProfileImageWearAndUnstableCells() {
        memory.apply(ERASE);
        memory.tear(PROGRAM, 0.7, TearModel.WEAK, 5);
        memory.tear(new FlashOperation.Erase(FlashOperation.Area.DATA, 2), 0.5, TearModel.ECC, 5);
        record(recorder -> {});

        StoredEcu stored = StateFolder.inspect(folder, "body");

        assertThat(stored.profile()).isEqualTo(PART);
        assertThat(stored.image().map(PlacedImage::content)).contains(IMAGE);
        assertThat(stored.memory().code().eraseCount(3)).isEqualTo(1);
        assertThat(SmallPart.cellAt(stored.memory().area(FlashOperation.Area.DATA), 128))
                .isEqualTo(Cell.TORN_ECC);
        byte[] beforeDecay = stored.memory().code().peek(3_072, 128);
        for (FlashMemory each : List.of(memory, memory, stored.memory(), stored.memory())) {
            each.ageByOneBoot();
        }
        assertThat(stored.memory().code().peek(3_072, 128))
                .isEqualTo(memory.code().peek(3_072, 128))
                .isNotEqualTo(beforeDecay);
    }

    @Test
    void aKillAfterAnyByteLeavesAStateFromWhichTheOperationUnderWayIsTorn() throws IOException {
        int snapshotBytes = StateFormat.snapshot(PART, memory).length;
        record(recorder -> List.of(ERASE, PROGRAM).forEach(operation -> perform(recorder, operation)));
        byte[] file = Files.readAllBytes(folder.resolve("body.flash"));

        Set<String> states = new LinkedHashSet<>();
        for (int length = snapshotBytes; length <= file.length; length++) {
            FlashArray code = StateFormat.parse("cut", Arrays.copyOf(file, length))
                    .torn(TearModel.ECC, 1)
                    .memory()
                    .code();
            boolean torn =
                    SmallPart.cellAt(code, 3_072) == Cell.TORN_ECC || SmallPart.cellAt(code, 3_136) == Cell.TORN_ECC;
            states.add(code.eraseCount(3) + " "
                    + (torn
                            ? "torn in " + (SmallPart.cellAt(code, 4_000) == Cell.ERASED ? "program" : "erase")
                            : SmallPart.cellAt(code, 3_136)));
        }
        assertThat(states)
                .containsExactly("0 ERASED", "1 torn in erase", "1 ERASED", "1 torn in program", "1 PROGRAMMED");
    }

    @Test
    void anOrderlyStopLetsTheOperationEnd() {
        record(recorder -> recorder.emit(new EcuEvent.FlashStarted(activity(PROGRAM))));
        StoredEcu stored = StateFolder.inspect(folder, "body");
        assertThat(stored.unfinished()).isEmpty();
        assertThat(SmallPart.cellAt(stored.memory().code(), 3_136)).isEqualTo(Cell.PROGRAMMED);
    }

    @Test
    void resetsAgeWeakCellsInTheFileToo() {
        memory.tear(PROGRAM, 0.1, TearModel.WEAK, 5);
        record(recorder -> {
            for (int boot = 0; boot < 2; boot++) {
                memory.ageByOneBoot();
                recorder.emit(new EcuEvent.CpuBusy(EcuEvent.Task.BOOT, 1));
            }
        });
        assertThat(StateFolder.inspect(folder, "body").memory().code().peek(3_072, 64))
                .isEqualTo(memory.code().peek(3_072, 64));
    }

    @Test
    void theFileStaysSmallHoweverLongTheEcuRuns() throws IOException {
        FlashOperation wholeBlock = new FlashOperation.Program(FlashOperation.Area.CODE, 3, 3_072, new byte[1_024]);
        int rounds = FlashRecorder.MAX_LOG_BYTES / 1_024;
        record(recorder -> IntStream.range(0, rounds)
                .forEach(round -> List.of(ERASE, wholeBlock).forEach(each -> perform(recorder, each))));
        assertThat(Files.size(folder.resolve("body.flash"))).isLessThan(FlashRecorder.MAX_LOG_BYTES / 4);
        assertThat(StateFolder.inspect(folder, "body").memory().code().eraseCount(3))
                .isEqualTo(rounds);
    }

    @Test
    void aKillDuringCreationLeavesNoEcuAndNoLitter() throws IOException {
        Path half = Files.write(folder.resolve("." + UUID.randomUUID() + ".tmp"), new byte[5]);
        try (StateFolder state = StateFolder.open(folder)) {
            assertThat(state.find("body")).isEmpty();
        }
        assertThat(half).doesNotExist();
    }

    @Test
    void isHeldByOneUserAtATime() {
        try (StateFolder first = StateFolder.open(folder)) {
            first.record("body", PART, memory).close();
            assertThatThrownBy(() -> StateFolder.open(folder)).hasMessageContaining("another otasim process");
            assertThatThrownBy(() -> StateFolder.inspect(folder, "body"))
                    .hasMessageContaining("another otasim process");
        }
        assertThat(StateFolder.inspect(folder, "body").image().map(PlacedImage::content))
                .contains(IMAGE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"../up", "Tür vorn", "a+b%41", ".."})
    void anyIdStaysInsideTheFolder(String id) {
        try (StateFolder state = StateFolder.open(folder)) {
            state.record(id, PART, memory).close();
        }
        assertThat(StateFolder.idsIn(folder)).containsExactly(id);
    }

    @Test
    void everyChangedByteIsNoticedButZerosAtTheEndAreNoDamage() {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        List.of(StateFormat.snapshot(PART, memory), StateFormat.started(ERASE), StateFormat.finished())
                .forEach(out::writeBytes);
        byte[] file = out.toByteArray();
        for (int at = 0; at < file.length; at++) {
            byte[] changed = file.clone();
            changed[at] ^= 2;
            assertThatThrownBy(() -> StateFormat.parse("f", changed))
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageContaining(at < 8 ? "not an ECU's state" : at == 8 ? "has version 0" : "damaged");
        }
        assertThat(StateFormat.parse("f", Arrays.copyOf(file, file.length + 500))
                        .memory()
                        .code()
                        .eraseCount(3))
                .isEqualTo(1);
    }

    @Test
    void takesOtherTimesButNotOtherCells() {
        StoredEcu stored = StoredEcu.manufactured(PART, PlacedImage.raw(IMAGE));
        EcuProfile slower = PART.withCodeFlash(PART.codeFlash().withTimes(time -> Timing.fixed(7)));
        assertThat(stored.fits(slower)).isTrue();
        assertThat(stored.withProfile(slower).memory().code().spec().eraseNanos(0))
                .isEqualTo(7);
        assertThat(stored.withProfile(slower).image().map(PlacedImage::content)).contains(IMAGE);
        assertThat(stored.fits(SmallPart.profile(5, 64))).isFalse();
    }

    private void record(Consumer<FlashRecorder> work) {
        try (StateFolder state = StateFolder.open(folder);
                FlashRecorder recorder = state.record("body", PART, memory)) {
            work.accept(recorder);
        }
    }

    private void perform(FlashRecorder recorder, FlashOperation operation) {
        recorder.emit(new EcuEvent.FlashStarted(activity(operation)));
        memory.apply(operation);
        recorder.emit(new EcuEvent.FlashFinished(activity(operation)));
    }

    private static Activity activity(FlashOperation operation) {
        return new Activity(operation, Activity.Purpose.STAGING, 0, 1);
    }
}
