package otasim.delta.match;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The copies of a partial parse, latest first, and the sources that they leave cheap. Parses share their earlier parts. */
final class PartialParse {
    private final @Nullable PartialParse earlier;
    private final Copy latest;
    private final RecentSources recents;

    private PartialParse(@Nullable PartialParse earlier, Copy latest, RecentSources recents) {
        this.earlier = earlier;
        this.latest = latest;
        this.recents = recents;
    }

    static PartialParse startingAt(int start, SourceGuess guess) {
        return new PartialParse(null, new Copy(start, start, Source.IN_PLACE), RecentSources.atStart(guess, start));
    }

    PartialParse plus(Copy copy) {
        RecentSources next = recents.copy();
        next.remember(copy.source(), copy.length(), copy.end());
        return new PartialParse(this, copy, next);
    }

    RecentSources recents() {
        return recents;
    }

    /** Where the latest copy ended. */
    int end() {
        return latest.end();
    }

    List<Copy> copies() {
        List<Copy> copies = new ArrayList<>();
        for (PartialParse parse = this; parse.earlier != null; parse = parse.earlier) {
            copies.add(parse.latest);
        }
        Collections.reverse(copies);
        return copies;
    }
}
