package otasim.sim.result;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import otasim.sim.text.ShellWords;

/**
 * What a sweep was of.
 *
 * @param expected what must run in the end, such as "the new image"
 * @param sha256 equal for the shards of one sweep, and for no others
 * @param covers what was swept and what was not, in plain sentences, where the coverage cannot tell
 * @param images empty for a car
 * @param simulate the words of the command that runs this update without a cut
 */
public record SweepSubject(
        String title,
        String expected,
        String sha256,
        long uncutNanos,
        List<String> covers,
        Optional<ImageNotes> images,
        List<String> simulate) {
    static final String NEW_IMAGE = "the new image";

    /** The command that repeats a run. */
    public String replayOf(SweepRun run) {
        List<String> words = new ArrayList<>(simulate);
        if (!words.contains("--only")) {
            run.alone().ifPresent(id -> words.add("--only=" + id));
        }
        if (run.aged()) {
            words.add("--aged");
        }
        run.cuts().forEach(cut -> words.addAll(List.of("--cut-at", cut.argument())));
        return ShellWords.join(words);
    }
}
