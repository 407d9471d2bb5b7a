package otasim.console.show;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import otasim.console.scene.BusCard;
import otasim.console.scene.EcuCard;
import otasim.console.scene.Item;
import otasim.console.scene.Recording;
import otasim.console.scene.Scene;
import otasim.sim.fault.Cut;

/** Each lesson's guide makes a claim, which the real run must bear out. */
class LessonsTest {
    private static final List<Lesson> SMALL = Lessons.of(40_000);

    private static Show show(List<Lesson> lessons, String id) {
        return lessons.stream()
                .flatMap(lesson -> lesson.parts().stream())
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

    @ParameterizedTest
    @ValueSource(strings = {"update", "update-ram", "journal", "journal-ram", "genuine"})
    void theseEndWithTheNewImage(String id) {
        assertThat(end(SMALL, id).caption().what()).startsWith("Updated in");
    }

    @Test
    void theDeltaIsQuickerThanTheFullImage() {
        assertThat(play(SMALL, "delta").endNanos())
                .isLessThan(play(SMALL, "full").endNanos() / 3);
    }

    @Test
    void neighboursShrinkThePatchAndTheWrongOrderCopiesFromARewrittenOne() {
        List<Lesson> classroom = Lessons.of(Lessons.CLASSROOM_IMAGE_BYTES);
        Recording reversed = play(classroom, "order-reversed");

        assertThat(end(classroom, "order-chosen").parcel().orElseThrow().patchBytes())
                .isLessThan(end(classroom, "order-none").parcel().orElseThrow().patchBytes() / 2);
        Scene refusal = reversed.sceneAt(reversed.moments().get(0).atNanos());
        assertThat(refusal.caption().why()).contains("(new)", "fails its checksum");
        assertThat(refusal.ecus().get(0).blocks())
                .contains(new EcuCard.Block(EcuCard.BlockState.NEW, 0, EcuCard.Role.SOURCE));
        assertThat(reversed.sceneAt(Long.MAX_VALUE).caption().what()).contains("cannot finish");
    }

    @Test
    void withoutAJournalTheSameCutBricksTheEcu() {
        assertThat(end(SMALL, "no-journal").ecus().get(0).mode()).isEqualTo(EcuCard.Mode.CORRUPT_APPLICATION);
    }

    @ParameterizedTest
    @CsvSource({
        "tampered, Contents, changed after it was signed",
        "stranger, Signer, does not trust key",
        "rolled-back, Release, not newer than release 2"
    })
    void aBadPackageFailsItsOwnCheckBeforeAnyFrame(String id, String check, String reason) {
        Scene scene = end(SMALL, id);

        assertThat(scene.parcel().orElseThrow().checks()).contains(new Item(check, Item.Progress.FAILED));
        assertThat(scene.caption().why()).contains(reason);
        assertThat(scene.bus().frameCount()).isZero();
    }

    @Test
    void ecusSideBySideEndSoonerAndAllSurviveACut() {
        long togetherNanos = play(SMALL, "interleaved").endNanos();
        Scene afterCut = show(SMALL, "interleaved")
                .play(List.of(Cut.at(togetherNanos / 4)))
                .sceneAt(Long.MAX_VALUE);

        assertThat(togetherNanos).isLessThan(play(SMALL, "sequential").endNanos());
        assertThat(afterCut.ecus())
                .hasSizeGreaterThan(1)
                .extracting(EcuCard::mode)
                .containsOnly(EcuCard.Mode.NEW_APPLICATION);
    }

    @Test
    void onlyOneFullUpdateOfTwoMegabytesIsKeptAndItsScenesStaySmall() {
        Show show = show(SMALL, "full-2mb");
        Recordings recordings = new Recordings();

        Recording first = recordings.of("one", show, List.of());
        BusCard bus = first.sceneAt(Long.MAX_VALUE).bus();
        assertThat(bus.frameCount()).isGreaterThan(590_000);
        assertThat(bus.frames()).hasSize(BusCard.FRAMES_SHOWN);
        assertThat(recordings.of("one", show, List.of())).isSameAs(first);

        Recording second = recordings.of("other", show, List.of());
        assertThat(recordings.entryCount()).isEqualTo(second.entryCount());
    }
}
