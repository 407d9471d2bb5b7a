package otasim.console.lesson;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import otasim.console.flow.FlowStep;
import otasim.console.scene.BusCard;
import otasim.console.scene.EcuCard;
import otasim.console.scene.EcuSummary;
import otasim.console.scene.Item;
import otasim.console.scene.Moment;
import otasim.console.scene.Recording;
import otasim.console.scene.Scene;
import otasim.console.show.Recordings;
import otasim.console.show.Show;
import otasim.ecu.event.EcuEvent;
import otasim.gateway.ota.PackageCheck;
import otasim.gateway.update.UpdateEvent;
import otasim.sim.fault.Cut;
import otasim.sim.result.Verdict;
import otasim.sim.text.Figures;

/** Each lesson's guide makes a claim, which the real run must bear out. */
class LessonsTest {
    private static final List<Lesson> SMALL = Lessons.of(20_000);

    /** These take seconds whatever the size of the lessons' firmware. */
    private static final Set<String> LARGE = Set.of("full-2mb", "interleaved", "sequential", "rollback-group");

    private static Stream<Lesson.Part> parts(List<Lesson> lessons) {
        return lessons.stream().flatMap(lesson -> lesson.parts().stream());
    }

    private static Show show(List<Lesson> lessons, String id) {
        return parts(lessons)
                .filter(part -> part.id().equals(id))
                .findFirst()
                .orElseThrow()
                .show()
                .get();
    }

    private static Recording play(List<Lesson> lessons, String id) {
        Show show = show(lessons, id);
        return show.play(show.opening().cuts());
    }

    private static Scene end(List<Lesson> lessons, String id) {
        return play(lessons, id).sceneAt(Long.MAX_VALUE);
    }

    private static List<FlowStep> flow(String id) {
        return show(SMALL, id).flow(play(SMALL, id));
    }

    private static List<EcuSummary> ecusOf(Scene scene) {
        return scene.buses().stream().flatMap(bus -> bus.ecus().stream()).toList();
    }

    private static Stream<Scene> scenesOf(Recording recording) {
        return LongStream.concat(
                        LongStream.rangeClosed(0, 60).map(i -> recording.endNanos() * i / 60),
                        recording.moments().stream().mapToLong(Moment::atNanos))
                .sorted()
                .mapToObj(recording::sceneAt);
    }

    static Stream<String> smallParts() {
        return parts(SMALL).map(Lesson.Part::id).filter(id -> !LARGE.contains(id));
    }

    @Test
    void theAddressesOfTheFirstReleaseStillOpenALesson() {
        assertThat(parts(SMALL).map(Lesson.Part::id))
                .doesNotHaveDuplicates()
                .contains(
                        "update",
                        "update-ram",
                        "full",
                        "delta",
                        "full-2mb",
                        "order-none",
                        "order-chosen",
                        "order-reversed",
                        "journal",
                        "no-journal",
                        "journal-ram",
                        "genuine",
                        "tampered",
                        "stranger",
                        "rolled-back",
                        "sequential",
                        "interleaved");
    }

    @ParameterizedTest
    @MethodSource("smallParts")
    void noLessonGivesAdviceForTheCommandLine(String id) {
        Stream<String> words = Stream.concat(
                        scenesOf(play(SMALL, id)).map(Scene::caption),
                        flow(id).stream().map(FlowStep::caption))
                .map(caption -> caption.what() + ". " + caption.why());

        assertThat(words)
                .isNotEmpty()
                .noneMatch(Pattern.compile("--|`|\\. (Pack|Send|Check|Make|Get|Sign) ")
                        .asPredicate());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"flow", "update", "update-ram", "journal", "journal-ram", "genuine", "dual-bank", "background"})
    void theseEndWithTheNewImage(String id) {
        assertThat(end(SMALL, id).caption().what()).startsWith("Updated in");
    }

    @Test
    void theFirstLessonGoesThroughEveryPhaseInOrderAndAsksBeforeTheBus() {
        List<FlowStep> flow = flow("flow");
        Recording recording = play(SMALL, "flow");

        assertThat(flow.stream().map(FlowStep::phase).distinct()).containsExactly(FlowStep.Phase.values());
        assertThat(flow).extracting(FlowStep::atNanos).isSorted().endsWith(recording.endNanos());
        assertThat(flow)
                .filteredOn(step -> step.phase() == FlowStep.Phase.GATEWAY)
                .hasSameSizeAs(PackageCheck.values());
        assertThat(flow)
                .filteredOn(step -> step.kind() == FlowStep.Kind.QUESTION)
                .singleElement()
                .satisfies(question -> {
                    assertThat(question.atNanos()).isZero();
                    assertThat(question.facts())
                            .extracting(FlowStep.Fact::value)
                            .contains(Figures.seconds(recording.endNanos()));
                });
        assertThat(recording
                        .sceneAt(flow.get(flow.size() - 2).atNanos())
                        .caption()
                        .what())
                .contains("on trial");
    }

    @Test
    void theRaceShowsEachSideAsItRunsAlone() {
        List<EcuSummary> sides = ecusOf(end(SMALL, "race"));
        long deltaNanos = play(SMALL, "delta").endNanos();

        assertThat(sides)
                .extracting(EcuSummary::elapsedNanos)
                .containsExactly(play(SMALL, "full").endNanos(), deltaNanos);
        assertThat(deltaNanos).isLessThan(sides.get(0).elapsedNanos() / 3);
        assertThat(ecusOf(play(SMALL, "race").sceneAt(deltaNanos)))
                .extracting(EcuSummary::progress)
                .containsExactly(EcuSummary.Progress.WORKING, EcuSummary.Progress.UPDATED);
    }

    @Test
    void twoBanksAreOutOfServiceForAResetOnly() {
        List<EcuSummary> sides = ecusOf(end(SMALL, "banks"));

        assertThat(sides.get(1).outOfServiceNanos())
                .isPositive()
                .isLessThan(sides.get(0).outOfServiceNanos() / 10);
    }

    @ParameterizedTest
    @CsvSource({
        "rollback-swap, go back to the other bank, OLD_APPLICATION",
        "rollback-patch, wait for the way back, OLD_APPLICATION",
        "no-way-back, wait for the way back, BOOTLOADER"
    })
    void aFaultyReleaseIsSeenToFailAndWhatBootMakesOfIt(String id, String decision, EcuCard.Mode mode) {
        Recording recording = play(SMALL, id);

        assertThat(recording.moments())
                .extracting(
                        moment -> recording.sceneAt(moment.atNanos()).caption().what())
                .containsExactly(
                        "The application runs on trial",
                        "The new application fails its self-test",
                        "Boot decision: " + decision);
        assertThat(end(SMALL, id).ecus().get(0).mode()).isEqualTo(mode);
    }

    @Test
    @Tag("long")
    void neighboursShrinkThePatchAndTheWrongOrderEndsAtItsFirstRefusal() {
        List<Lesson> classroom = Lessons.of(Lessons.CLASSROOM_IMAGE_BYTES);
        Recording reversed = play(classroom, "order-reversed");

        assertThat(end(classroom, "order-chosen").parcel().orElseThrow().patchBytes())
                .isLessThan(end(classroom, "order-none").parcel().orElseThrow().patchBytes() / 2);
        assertThat(reversed.moments()).containsExactly(new Moment(reversed.endNanos(), Moment.Kind.REFUSAL));
        Scene refusal = reversed.sceneAt(Long.MAX_VALUE);
        assertThat(refusal.caption().why()).contains("(new)", "fails its checksum", "Trying again cannot help");
        assertThat(refusal.ecus().get(0).blocks())
                .contains(new EcuCard.Block(EcuCard.BlockState.NEW, 0, EcuCard.Role.SOURCE));
        assertThat(reversed.verdict().outcome()).isEqualTo(Verdict.Outcome.UNRECOVERABLE);
    }

    @Test
    void theWayBackIsToldAsOneAndOnlyWhereThereIsOne() {
        Recording recording = play(SMALL, "rollback-patch");
        long backNanos =
                recording.firstNanos(UpdateEvent.GoingBack.class::isInstance).orElseThrow();

        assertThat(scenesOf(recording)
                        .filter(scene -> scene.atNanos() > backNanos)
                        .map(scene -> scene.caption().what()))
                .anyMatch(what -> what.startsWith("The reverse patch rebuilds the old image"))
                .noneMatch(what -> what.contains("new image") || what.contains("rebuilds block"));
        assertThat(flow("rollback-patch"))
                .extracting(FlowStep::summary)
                .endsWith("tests itself", "fails", "rolled back", "failed");
        assertThat(flow("no-way-back")).extracting(FlowStep::summary).endsWith("tests itself", "fails", "failed");
        assertThat(flow("no-way-back")).noneMatch(step -> step.caption().why().contains("rollback"));
    }

    @Test
    void aPatchThatIsOnlyStoredIsNotSaidToBeACheckedImage() {
        Recording recording = play(SMALL, "background");
        long storedNanos = recording
                .firstNanos(new UpdateEvent.StepStarted(UpdateEvent.Step.CHECKING)::equals)
                .orElseThrow();

        assertThat(recording.firstNanos(EcuEvent.BlockStarted.class::isInstance).orElseThrow())
                .isGreaterThan(storedNanos);
        assertThat(recording.sceneAt(storedNanos).caption().what()).isEqualTo("The patch is in the ECU's store");
    }

    @Test
    void aBootloaderWithoutAJournalIsNotSaidToKeepOne() {
        Recording recording = show(SMALL, "no-journal").play(List.of());
        long lastBlockNanos = recording.before(recording.endNanos(), Recording.Stride.BLOCK);

        assertThat(recording.sceneAt(lastBlockNanos).caption().what()).contains("makes no note");
        assertThat(flow("no-journal"))
                .filteredOn(step -> step.phase() == FlowStep.Phase.ECU)
                .singleElement()
                .satisfies(step -> assertThat(step.caption().why()).contains("keeps no journal"));
    }

    @Test
    void withoutAJournalTheSameCutBricksTheEcu() {
        assertThat(end(SMALL, "no-journal").ecus().get(0).mode()).isEqualTo(EcuCard.Mode.CORRUPT_APPLICATION);
    }

    @ParameterizedTest
    @CsvSource({
        "forged, Signature, Its signature",
        "stranger, Signer, Key named in the package",
        "tampered, Contents, Hash of the patch",
        "rolled-back, Release, The package holds",
        "expired, Release, Its expiry date"
    })
    void anAttackPlaysUpToItsOwnCheckAndNoFrameIsSent(String id, String check, String evidence) {
        List<FlowStep> flow = flow(id);
        FlowStep refusal = flow.get(flow.size() - 2);
        Scene scene = end(SMALL, id);

        assertThat(flow).filteredOn(step -> step.kind() == FlowStep.Kind.ATTACK).hasSize(1);
        assertThat(refusal.checks())
                .contains(new Item(check, Item.Progress.FAILED))
                .isEqualTo(scene.parcel().orElseThrow().checks());
        assertThat(refusal.facts())
                .filteredOn(FlowStep.Fact::isWrong)
                .extracting(FlowStep.Fact::label)
                .containsExactly(evidence);
        assertThat(scene.bus().frameCount()).isZero();
    }

    @Test
    void onlyTheEcusOwnCheckStopsAHijackedGateway() {
        Recording checking = play(SMALL, "checking-ecu");

        assertThat(end(SMALL, "trusting-ecu").ecus().get(0).mode()).isEqualTo(EcuCard.Mode.FORGED_APPLICATION);
        assertThat(checking.verdict().outcome()).isEqualTo(Verdict.Outcome.FAILED);
        assertThat(checking.firstNanos(EcuEvent.FlashStarted.class::isInstance)).isEmpty();
        assertThat(checking.sceneAt(Long.MAX_VALUE).bus().messages())
                .extracting(BusCard.Message::words)
                .containsSubsequence("No, I refuse that", "What went wrong?", "Here is why I refused");
        assertThat(flow("checking-ecu")).extracting(FlowStep::summary).containsSubsequence("taken over", "refuses it");
    }

    @Test
    @Tag("long")
    void ecusSideBySideEndSoonerAndAllSurviveACut() {
        long togetherNanos = play(SMALL, "interleaved").endNanos();
        Scene afterCut = show(SMALL, "interleaved")
                .play(List.of(Cut.at(togetherNanos / 4)))
                .sceneAt(Long.MAX_VALUE);

        assertThat(togetherNanos).isLessThan(play(SMALL, "sequential").endNanos());
        assertThat(afterCut.buses()).hasSize(2);
        assertThat(ecusOf(afterCut))
                .hasSize(6)
                .extracting(EcuSummary::progress)
                .containsOnly(EcuSummary.Progress.UPDATED);
    }

    @Test
    @Tag("long")
    void aGroupGoesBackTogetherAndTheOthersStay() {
        Scene end = end(SMALL, "rollback-group");

        assertThat(end.caption().what()).isEqualTo("Rolled back: engine, gearbox");
        assertThat(end.caption().why()).contains("whole group", "4 of 6 ECUs");
        assertThat(ecusOf(end))
                .allMatch(ecu -> ecu.progress()
                        == (ecu.group().isEmpty() ? EcuSummary.Progress.UPDATED : EcuSummary.Progress.ROLLED_BACK))
                .filteredOn(ecu -> !ecu.group().isEmpty())
                .extracting(EcuSummary::id)
                .containsExactly("engine", "gearbox");
    }

    @Test
    @Tag("long")
    void onlyOneFullUpdateOfTwoMegabytesIsKeptAndItsScenesStaySmall() {
        Show show = show(SMALL, "full-2mb");
        Recordings recordings = new Recordings();

        Recording first = recordings.of("one", show, List.of());
        BusCard bus = first.sceneAt(Long.MAX_VALUE).bus();

        assertThat(bus.frameCount()).isGreaterThan(590_000);
        assertThat(bus.frames()).hasSize(BusCard.FRAMES_SHOWN);
        assertThat(bus.messages()).hasSize(BusCard.FRAMES_SHOWN);
        assertThat(recordings.of("one", show, List.of())).isSameAs(first);
        recordings.of("other", show, List.of());
        assertThat(recordings.of("one", show, List.of())).isNotSameAs(first);
    }
}
