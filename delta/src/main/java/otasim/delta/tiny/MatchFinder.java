package otasim.delta.tiny;

import java.util.ArrayList;
import java.util.List;
import otasim.delta.match.SeedIndex;

/** Finds sources for the bytes of the new image. Short seeds find the near ones, and long seeds the long ones. */
final class MatchFinder {
    /** A source in flash ({@code isBack} false), or earlier in the new image. */
    record Match(int source, int length, boolean isBack) {}

    private static final int MIN_BYTES = 3;
    private static final int PROBES = 12;
    private static final int ENOUGH_BYTES = 512;

    private final byte[] oldImage;
    private final byte[] newImage;
    private final List<SeedIndex> oldIndexes;
    private final List<SeedIndex> newIndexes;

    MatchFinder(byte[] oldImage, byte[] newImage) {
        this.oldImage = oldImage;
        this.newImage = newImage;
        oldIndexes = List.of(SeedIndex.complete(oldImage, 4), SeedIndex.complete(oldImage, 8));
        newIndexes = List.of(SeedIndex.complete(newImage, MIN_BYTES), SeedIndex.complete(newImage, 6));
    }

    /** Of each kind, ever longer matches at ever greater cost. Those in flash are sought around {@code shift}. */
    List<Match> find(FlashView flash, int target, int shift) {
        Search search = new Search(flash, target);
        int backBytes = search.probe(newIndexes.get(0), newImage, target, true, MIN_BYTES - 1);
        backBytes = search.probe(newIndexes.get(1), newImage, target, true, backBytes);
        int oldBytes = search.probe(oldIndexes.get(0), oldImage, target + shift, false, MIN_BYTES - 1);
        oldBytes = search.probe(oldIndexes.get(1), oldImage, target + shift, false, oldBytes);
        if (oldImage.length > 0) {
            // Blocks above this one may already be rewritten, and a distance does not reach them.
            search.probe(newIndexes.get(1), newImage, flash.end(), false, Math.max(backBytes, oldBytes));
        }
        return search.matches;
    }

    private final class Search {
        private final FlashView flash;
        private final int target;
        private final int[] sources = new int[PROBES];
        private final List<Match> matches = new ArrayList<>(0);

        Search(FlashView flash, int target) {
            this.flash = flash;
            this.target = target;
        }

        /** Adds ever longer matches that exceed {@code knownBytes}, and returns the length to exceed next. */
        int probe(SeedIndex index, byte[] image, int centre, boolean isBack, int knownBytes) {
            int bestBytes = knownBytes;
            int enoughBytes = Math.min(ENOUGH_BYTES, flash.end() - target);
            int count = index.nearest(newImage, target, centre, isBack ? target : image.length, sources);
            for (int i = 0; i < count && bestBytes < enoughBytes; i++) {
                int source = sources[i];
                if (source + bestBytes < image.length && image[source + bestBytes] == newImage[target + bestBytes]) {
                    int length = flash.matchBytes(source, target, isBack);
                    if (length > bestBytes) {
                        bestBytes = length;
                        matches.add(new Match(source, length, isBack));
                    }
                }
            }
            return bestBytes;
        }
    }
}
