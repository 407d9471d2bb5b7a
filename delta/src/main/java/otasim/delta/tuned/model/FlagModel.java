package otasim.delta.tuned.model;

import otasim.delta.tuned.relocation.Predictor;
import otasim.delta.tuned.relocation.Relocator;

/** Codes the flags that say where copies start, miss and end. */
public final class FlagModel {
    private static final int RUN_CLASSES = 12;

    private static final int CLEAN_LAST_RUN_PRIORS = 16;
    private static final int MISS_SPAN_PRIORS = 4 * RUN_CLASSES;
    private static final int MISS_PLACE_PRIORS = MISS_SPAN_PRIORS + RUN_CLASSES;
    private static final int MISS_BASIS_PRIORS = MISS_PLACE_PRIORS + Predictor.PLACES;
    private static final int END_PLACE_PRIORS = 4 * (RUN_CLASSES / 2 + 1);

    private final Mixer mixer;
    private final Predictor predictor;
    private final BlockHistory history;

    public FlagModel(Mixer mixer, Predictor predictor, BlockHistory history) {
        this.mixer = mixer;
        this.predictor = predictor;
        this.history = history;
    }

    /** Whether a copy starts, instead of a literal. */
    public boolean codeStart(boolean known) {
        int count = BlockHistory.classOf(history.literals());
        mixer.begin(Decision.START, count);
        mixer.add(count << 2 | history.copyState());
        mixer.add(predictor.place() << 2 | (predictor.position() & 3));
        return mixer.code(known);
    }

    /** Whether a whole span is as predicted. */
    public boolean codeClean(int spanBytes, boolean known) {
        int size = Math.min(16, NumberModel.lengthOf(history.run())) - 1;
        mixer.begin(Decision.CLEAN, size);
        mixer.addPrior(CLEAN_LAST_RUN_PRIORS + Math.min(12, NumberModel.lengthOf(history.lastRun())));
        mixer.add(0);
        mixer.add(history.lastRun() < history.run() ? 0 : history.lastRun() < history.run() + spanBytes ? 1 : 2);
        return mixer.code(known);
    }

    /** Whether the next byte is not as predicted. {@code missSpanBytes} is what is left of a span that holds a miss. */
    public boolean codeMiss(int missSpanBytes, boolean known) {
        int place = predictor.place();
        int window = predictor.window();
        int misses = history.misses();
        int established = history.copyState() == BlockHistory.ESTABLISHED ? 1 : 0;
        int situation = missSpanBytes > 0
                ? MISS_SPAN_PRIORS + BlockHistory.classOf(missSpanBytes - 1)
                : history.copyState() * RUN_CLASSES + BlockHistory.classOf(history.run());
        mixer.begin(Decision.MISS, situation);
        mixer.addPrior(MISS_PLACE_PRIORS + place);
        mixer.addPrior(MISS_BASIS_PRIORS + (place >> 2) * Relocator.BASES + predictor.basis());
        mixer.add((place * Relocator.BASES + predictor.basis()) << 1 | established);
        mixer.add((window & 0xFF) << 5 | place);
        mixer.add((predictor.recent() >>> 24) << 5 | place);
        mixer.add(history.repeatsRun() ? 1 + Math.min(history.run(), 4) : 0);
        mixer.add((window >> 8 & 0xFF) << 5 | place);
        mixer.add((window >> 12 & 0xF) << 5 | place);
        mixer.add((misses & 3) << 5 | place);
        return mixer.code(known);
    }

    /** Whether a miss ends the copy, instead of being corrected. */
    public boolean codeEnd(boolean known) {
        int place = predictor.place();
        int runClass = (BlockHistory.classOf(history.run()) + 1) / 2;
        mixer.begin(Decision.END, runClass * 4 + history.copyState());
        mixer.addPrior(END_PLACE_PRIORS + place);
        mixer.add(place);
        mixer.add((predictor.window() >> 8 & 0xFF) << 5 | place);
        return mixer.code(known);
    }
}
