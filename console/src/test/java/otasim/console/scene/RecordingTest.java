package otasim.console.scene;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import otasim.console.scene.EcuCard.BlockState;
import otasim.console.scene.Recording.Stride;
import otasim.console.show.Show;
import otasim.console.show.UpdateShow;
import otasim.delta.method.Method;
import otasim.ecu.event.EcuEvent;
import otasim.ecu.flash.Activity;
import otasim.ecu.flash.FlashArray;
import otasim.ecu.flash.TearModel;
import otasim.ecu.install.SelfTest;
import otasim.gateway.update.UpdateEvent;
import otasim.link.bus.BusEvent;
import otasim.link.can.CanFrame;
import otasim.link.can.CanIds;
import otasim.link.uds.Install;
import otasim.link.uds.PatchMode;
import otasim.link.uds.Service;
import otasim.link.uds.Staging;
import otasim.sim.fault.Cut;
import otasim.sim.fault.FaultPlan;
import otasim.sim.profile.Profiles;
import otasim.sim.result.EcuResult;
import otasim.sim.rig.Rig;
import otasim.sim.rig.Scenarios;
import otasim.sim.rig.Simulation;
import otasim.sim.scenario.Scenario;
import otasim.sim.scenario.VehicleScenario;
import otasim.sim.setting.Settings;

class RecordingTest {
    private static final int IMAGE_BYTES = 30_000;

    private final Scenario scenario = Scenarios.of(Method.WIDE_BLOCK, IMAGE_BYTES);

    private static Recording play(Scenario scenario, Cut... cuts) {
        return new UpdateShow(VehicleScenario.ofOne(scenario), Show.Opening.atSpeed(1)).play(List.of(cuts));
    }

    private static Stream<Scene> scenesBy(Stride stride, Recording recording) {
        return LongStream.iterate(
                        recording.after(0, stride),
                        nanos -> nanos < recording.endNanos(),
                        nanos -> recording.after(nanos, stride))
                .mapToObj(recording::sceneAt);
    }

    private static List<BlockState> states(Scene scene) {
        return scene.ecus().get(0).blocks().stream().map(EcuCard.Block::state).toList();
    }

    @ParameterizedTest
    @CsvSource({"WIDE_BLOCK, FLASH", "WIDE_BLOCK, RAM", "FULL, FLASH"})
    void aBlockThatIsShownAsOldOrNewHoldsThoseBytesInTheRealFlash(Method method, Staging staging) {
        Scenario staged = Scenarios.in(new PatchMode(staging, true), Scenarios.of(method, IMAGE_BYTES));
        Cut cut = Scenarios.cutInRewrite(staged, 1);
        Recording recording = play(staged, cut);
        Rig rig = Scenarios.start(staged);
        Set<BlockState> seen = EnumSet.noneOf(BlockState.class);

        for (long nanos = 0; nanos < recording.endNanos(); nanos += 7_000_000) {
            if (rig.nowNanos() < cut.atNanos() && cut.atNanos() <= nanos) {
                rig.cut(cut);
            }
            rig.runUntil(nanos);
            List<BlockState> states = states(recording.sceneAt(nanos));
            seen.addAll(states);
            FlashArray flash = Scenarios.memoryOf(rig).code();
            for (int block = 0; block < staged.patch().layout().blockCount(); block++) {
                if (states.get(block) == BlockState.OLD || states.get(block) == BlockState.NEW) {
                    byte[] image = (states.get(block) == BlockState.OLD ? staged.oldImage() : staged.newImage()).flat();
                    int start = flash.layout().start(block);
                    int bytes = flash.layout().usedBytes(block, image.length);
                    assertThat(Arrays.equals(flash.peek(start, bytes), 0, bytes, image, start, start + bytes))
                            .as("block %d is %s at %d ns", block, states.get(block), nanos)
                            .isTrue();
                }
            }
        }

        assertThat(seen)
                .contains(BlockState.OLD, BlockState.ERASING, BlockState.PROGRAMMING, BlockState.TORN, BlockState.NEW);
        assertThat(seen.contains(BlockState.STAGING)).isEqualTo(method != Method.FULL && staging == Staging.FLASH);
    }

    @ParameterizedTest
    @CsvSource({
        "rh850-f1l, BACKGROUND, PASS, trickles, NEW_APPLICATION",
        "stm32g4, IN_PLACE, FAIL, on trial, OLD_APPLICATION",
        "stm32g4, DUAL_BANK, PASS, other bank, NEW_APPLICATION",
        "stm32g4, DUAL_BANK, FAIL, other bank, OLD_APPLICATION"
    })
    void everySchemeAndWayBackIsPlayedToTheImageThatRunsInTheEnd(
            String ecu, Install install, SelfTest selfTest, String headline, EcuCard.Mode mode) {
        Scenario played = Scenarios.of(
                Scenarios.DEFAULT
                        .withText(Settings.ECU, ecu)
                        .with(Settings.INSTALL, install)
                        .with(Settings.ROLLBACK, true)
                        .with(Settings.SELF_TEST, selfTest),
                Method.WIDE_BLOCK,
                5_000);
        Recording recording = play(played, Scenarios.cutInRewrite(played, 0));

        List<Scene> scenes = LongStream.iterate(0, nanos -> nanos < recording.endNanos(), nanos -> nanos + 20_000_000)
                .mapToObj(recording::sceneAt)
                .toList();
        Scene last = recording.sceneAt(recording.endNanos());

        assertThat(scenes).anyMatch(scene -> scene.caption().toString().contains(headline));
        assertThat(last.ecus().get(0).mode()).isEqualTo(mode);
        assertThat(states(last))
                .contains(selfTest == SelfTest.PASS ? BlockState.NEW : BlockState.OLD)
                .doesNotContain(selfTest == SelfTest.PASS ? BlockState.OLD : BlockState.NEW);
    }

    @Test
    void aCutLeavesThePastAloneAndIsFollowedByTheBootDecisionAndTheResumption() {
        Cut cut = Scenarios.cutInRewrite(scenario, 1);
        int block = scenario.patch().blocks().get(1).index();
        Recording recording = play(scenario, cut);

        assertThat(recording.sceneAt(cut.atNanos() - 1))
                .isEqualTo(play(scenario).sceneAt(cut.atNanos() - 1));
        assertThat(recording.moments())
                .extracting(
                        moment -> recording.sceneAt(moment.atNanos()).caption().what())
                .containsExactly(
                        "Power cut while erasing application block " + block,
                        "Boot decision: finish block " + block + " from staging",
                        "The gateway resumes at block "
                                + scenario.patch().blocks().get(2).index());
        EcuCard dark = recording.sceneAt(cut.atNanos()).ecus().get(0);
        assertThat(dark.blocks().get(block).state()).isEqualTo(BlockState.TORN);
        assertThat(dark.inside().orElseThrow().ram().decoderBytes()).isZero();
        assertThat(recording.sceneAt(Long.MAX_VALUE).caption().why()).contains("Losing power cost");
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "FLASH")
    void whereverThePowerIsCutTheLastSceneShowsNothingButTheNewImage(Cut.Target target) {
        long endNanos = play(scenario).endNanos();
        for (long nanos = 0; nanos < endNanos; nanos += endNanos / 23 + 1) {
            Recording recording = play(scenario, new Cut(nanos, TearModel.PARTIAL, target));
            Scene last = recording.sceneAt(Long.MAX_VALUE);

            assertThat(recording.sceneAt(nanos).caption().tone())
                    .as("at a cut at %d ns", nanos)
                    .isEqualTo(Caption.Tone.POWER_CUT);
            assertThat(last.ecus().get(0).mode())
                    .as("after a cut at %d ns", nanos)
                    .isEqualTo(EcuCard.Mode.NEW_APPLICATION);
            assertThat(states(last).subList(0, scenario.patch().blocks().size()))
                    .as("after a cut at %d ns", nanos)
                    .containsOnly(BlockState.NEW);
        }
    }

    @Test
    void afterACutInAJournalWriteTheNewestSealedLineIsTheRecordThatBootActsOn() {
        Set<Boolean> outcomes = new HashSet<>();
        List<Activity> writes = Scenarios.eventsOf(EcuEvent.FlashStarted.class, scenario, FaultPlan.NONE).stream()
                .map(EcuEvent.FlashStarted::activity)
                .filter(activity -> activity.purpose() == Activity.Purpose.JOURNAL)
                .limit(45)
                .toList();
        for (Activity write : writes) {
            Recording recording = play(scenario, Cut.at(write.startNanos() + write.durationNanos() / 2));
            EcuCard.Inside inside = recording
                    .sceneAt(recording.moments().get(1).atNanos())
                    .ecus()
                    .get(0)
                    .inside()
                    .orElseThrow();
            List<EcuCard.JournalLine> sealed = inside.journal().stream()
                    .filter(line -> line.seal() == EcuCard.Seal.SEALED)
                    .toList();
            boolean finishes = inside.bootDecision().orElseThrow().startsWith("finish block");

            assertThat(sealed.get(sealed.size() - 1).text().endsWith("is staged"))
                    .as("at %d ns", write.startNanos())
                    .isEqualTo(finishes);
            outcomes.add(finishes);
        }
        assertThat(outcomes).hasSize(2);
    }

    @Test
    void eachStepMovesByExactlyOneFrameChunkOrBlock() {
        Recording recording = play(scenario);
        EcuResult result = Simulation.run(scenario);

        assertThat(scenesBy(Stride.FRAME, recording).map(scene -> scene.bus().frameCount()))
                .startsWith(LongStream.range(
                                1, result.frames().request() + result.frames().response())
                        .boxed()
                        .toArray(Long[]::new));
        assertThat(scenesBy(Stride.CHUNK, recording)
                        .map(scene -> scene.gateway().sentBytes()))
                .startsWith(256L, 512L)
                .endsWith((long) scenario.patch().bytes().length);
        assertThat(scenesBy(Stride.BLOCK, recording).map(scene -> Collections.frequency(states(scene), BlockState.NEW)))
                .containsExactlyElementsOf(
                        IntStream.rangeClosed(1, scenario.patch().blocks().size())
                                .boxed()
                                .toList());
        for (Stride stride : Stride.values()) {
            long first = recording.after(0, stride);
            assertThat(recording.before(recording.after(first, stride), stride)).isEqualTo(first);
            assertThat(recording.before(first, stride)).isZero();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"can-50k", "isotp-500k", "canfd-2m"})
    void theFramesAreReadAsTheRequestsThatTheGatewayMade(String link) {
        Scenario linked = scenario.with(scenario.setup().withLink(Profiles.link(link)));
        Recording recording = play(linked);
        List<String> requested = Scenarios.eventsOf(UpdateEvent.Requested.class, linked, FaultPlan.NONE).stream()
                .map(request -> Service.withId(request.request()[0] & 0xFF)
                        .orElseThrow()
                        .standardName())
                .toList();

        List<BusCard.Frame> frames = scenesBy(Stride.FRAME, recording)
                .map(scene -> scene.bus().frames())
                .map(shown -> shown.get(shown.size() - 1))
                .toList();

        assertThat(frames.stream()
                        .filter(frame -> frame.fromGateway()
                                && !frame.detail().contains("frame")
                                && !frame.meaning().startsWith("Flow"))
                        .map(BusCard.Frame::meaning))
                .containsExactlyElementsOf(requested);
        assertThat(frames)
                .extracting(frame -> frame.meaning() + " " + frame.detail())
                .contains(
                        "TransferData chunk 2, frame 2",
                        "SecurityAccess seed",
                        "TransferData OK",
                        "RoutineControl check memory");
    }

    @ParameterizedTest
    @ValueSource(strings = {"can-50k", "isotp-500k", "canfd-2m"})
    void eachRequestIsOneMessageInWords(String link) {
        Scenario linked = scenario.with(scenario.setup().withLink(Profiles.link(link)));
        Map<Long, BusCard.Message> byFirstFrame = new TreeMap<>();
        scenesBy(Stride.FRAME, play(linked))
                .forEach(scene ->
                        scene.bus().messages().forEach(message -> byFirstFrame.put(message.number(), message)));

        assertThat(byFirstFrame.values())
                .filteredOn(BusCard.Message::fromGateway)
                .extracting(BusCard.Message::service)
                .containsExactlyElementsOf(
                        Scenarios.eventsOf(UpdateEvent.Requested.class, linked, FaultPlan.NONE).stream()
                                .map(request -> Service.nameOf(request.request()[0] & 0xFF))
                                .toList());
        assertThat(byFirstFrame.values())
                .extracting(BusCard.Message::words)
                .containsSubsequence(
                        "Where do you stand?",
                        "My application is running",
                        "Start your bootloader",
                        "Give me a challenge",
                        "Correct, I am unlocked",
                        "Here is the next chunk",
                        "Got it",
                        "Check the new image",
                        "Restart");
    }

    @Test
    void ofTwoBanksTheOneInUseIsNeverTouchedAndThenTheySwap() {
        Recording recording = play(Scenarios.of(
                Scenarios.DEFAULT.withText(Settings.ECU, "stm32g4").with(Settings.INSTALL, Install.DUAL_BANK),
                Method.WIDE_BLOCK,
                5_000));
        List<EcuCard.Bank> last =
                recording.sceneAt(Long.MAX_VALUE).ecus().get(0).banks();

        assertThat(scenesBy(Stride.BLOCK, recording)).isNotEmpty().allSatisfy(scene -> {
            assertThat(states(scene)).isEqualTo(states(recording.sceneAt(0)));
            assertThat(scene.ecus().get(0).banks().get(1).blocks())
                    .extracting(EcuCard.Block::state)
                    .contains(BlockState.NEW);
            assertThat(scene.gateway().items()).extracting(Item::progress).doesNotContain(Item.Progress.FAILED);
        });
        assertThat(last).extracting(EcuCard.Bank::runs).containsExactly(false, true);
    }

    @Test
    void aBusThatIsWatchedWithoutEndKeepsOnlyItsLatestFrames() {
        FrameLog log = FrameLog.ofLatest();
        log.listenTo("bus", CanIds.DEFAULT, "");
        for (int i = 1; i <= 50_000; i++) {
            log.add(
                    "bus",
                    new BusEvent.FrameSent(
                            new CanFrame(0x7E0, false, false, new byte[] {2, 0x36, (byte) i}),
                            i,
                            1,
                            BusEvent.Fate.DELIVERED));
        }

        BusCard card = log.cardAt("bus", Long.MAX_VALUE);
        assertThat(log.size()).isLessThan(10_000);
        assertThat(card.frameCount()).isEqualTo(50_000);
        assertThat(card.frames()).last().extracting(BusCard.Frame::bytes).isEqualTo("02 36 50");
    }
}
