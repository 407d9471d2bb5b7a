package otasim.delta.tuned.model;

import otasim.delta.decode.Arena;
import otasim.delta.decode.Operation;
import otasim.delta.decode.Work;
import otasim.delta.match.RecentSources;
import otasim.delta.match.Source;
import otasim.delta.tuned.relocation.Relocation;

/** Codes where a copy reads. */
public final class SourceModel {
    private static final int CLOSE_BYTES = 256;

    private static final int RECENT_LENGTH_PRIORS = 8;
    private static final int RANK_LENGTH_PRIORS = 16;

    private final Work work;
    private final Mixer mixer;
    private final NumberModel numbers;
    private final BlockHistory history;
    private final RecentSources recents;
    private int source;

    public SourceModel(Arena arena, Work work, Mixer mixer, Relocation relocation, BlockHistory history) {
        arena.scalars("current source", SourceModel.class);
        this.work = work;
        this.mixer = mixer;
        this.history = history;
        numbers = new NumberModel(mixer);
        recents = new RecentSources(arena, relocation);
    }

    public void reset(int blockStart) {
        recents.reset(blockStart);
        source = Source.IN_PLACE;
    }

    public int codeSource(int known) {
        int knownRank = recents.rankOf(known);
        int literals = Math.min(history.literals(), 3);
        int away = source == recents.anchor() ? 0 : 1;
        mixer.begin(Decision.RECENT, literals * 2 + away);
        mixer.addPrior(RECENT_LENGTH_PRIORS + Math.min(11, NumberModel.lengthOf(history.copyBytes())));
        mixer.add(literals << 2 | history.copyState());
        if (mixer.code(knownRank < RecentSources.COUNT)) {
            source = recents.get(codeRank(knownRank));
            history.beginCopy(BlockHistory.RECENT_SOURCE);
            return source;
        }
        int size = Math.min(7, NumberModel.lengthOf(history.copyBytes()) / 2);
        mixer.begin(Decision.IS_NEW, size * 2 + (source & 1));
        mixer.add(history.copyState() << 1 | (source & 1));
        boolean isNew = mixer.code(Source.isNew(known));
        int origin = recents.originOf(isNew);
        int change = numbers.codeSigned(
                isNew ? NumberModel.Use.NEW_OFFSET : NumberModel.Use.OLD_OFFSET,
                history.copyState() << 1 | away,
                Source.offset(known) - origin);
        source = Source.of(origin + change, isNew);
        history.beginCopy(Math.abs(change) < CLOSE_BYTES ? BlockHistory.CLOSE_SOURCE : BlockHistory.DISTANT_SOURCE);
        return source;
    }

    public void endCopy(int position) {
        work.add(Operation.SCAN, RecentSources.COUNT);
        work.add(Operation.RAM_MOVE, RecentSources.COUNT);
        recents.remember(source, history.copyBytes(), position);
    }

    private int codeRank(int known) {
        int lastCopyClass = history.copyBytes() == 0 ? 0 : history.copyBytes() < RecentSources.SUGGESTING_BYTES ? 1 : 2;
        for (int rank = 0; rank < RecentSources.COUNT - 1; rank++) {
            int isAnchor = recents.get(rank) == recents.anchor() ? 1 : 0;
            int situation = (Math.min(rank, 3) * 2 + isAnchor) * 2 + Math.min(history.literals(), 1);
            mixer.begin(Decision.RANK, situation);
            mixer.addPrior(RANK_LENGTH_PRIORS + Math.min(rank, 3) * 3 + lastCopyClass);
            mixer.add(situation);
            if (mixer.code(rank == known)) {
                return rank;
            }
        }
        return RecentSources.COUNT - 1;
    }
}
