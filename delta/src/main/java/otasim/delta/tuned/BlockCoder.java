package otasim.delta.tuned;

import java.util.function.IntConsumer;
import otasim.delta.decode.Arena;
import otasim.delta.decode.Work;
import otasim.delta.tuned.model.BlockHistory;
import otasim.delta.tuned.model.ByteModel;
import otasim.delta.tuned.model.FlagModel;
import otasim.delta.tuned.model.Mixer;
import otasim.delta.tuned.model.RetargetModel;
import otasim.delta.tuned.model.SourceModel;
import otasim.delta.tuned.relocation.Predictor;
import otasim.delta.tuned.relocation.Relocator;

/** The grammar of a block's payload. Encoder and decoder both run it, so they cannot disagree. */
final class BlockCoder {
    /** After this many predicted bytes in a row, one decision covers a whole span. */
    private static final int SPAN_AFTER_BYTES = 16;

    private static final int MIN_SPAN_BYTES = 16;
    private static final int MAX_SPAN_BYTES = 64;

    /** What the next step codes. Each is short, so that it stays within the input that a step may read. */
    private enum Stage {
        START_OR_LITERAL,
        SOURCE,
        COPY,
        REFERENCE,
        CORRECTION,
        RETARGETED_BYTES
    }

    private final Mixer mixer;
    private final Predictor predictor;
    private final Script script;
    private final IntConsumer output;
    private final BlockHistory history;
    private final FlagModel flags;
    private final ByteModel bytes;
    private final SourceModel sources;
    private final RetargetModel references;
    private Stage stage = Stage.START_OR_LITERAL;
    /** What is left of a span that is known to be as predicted. */
    private short cleanBytes;
    /** What is left of a span that is known to hold a miss. */
    private short missSpanBytes;

    private byte predicted;
    private int retargeted;

    BlockCoder(Arena arena, Work work, Mixer mixer, Predictor predictor, Script script, IntConsumer output) {
        arena.scalars("block state", BlockCoder.class);
        this.mixer = mixer;
        this.predictor = predictor;
        this.script = script;
        this.output = output;
        history = new BlockHistory(arena);
        flags = new FlagModel(mixer, predictor, history);
        bytes = new ByteModel(arena, mixer, predictor, history);
        sources = new SourceModel(arena, work, mixer, predictor.relocation(), history);
        references = new RetargetModel(arena, mixer, predictor, history);
    }

    void begin(int start, int end) {
        predictor.beginBlock(start, end);
        mixer.reset();
        history.reset();
        bytes.reset();
        sources.reset(start);
        references.reset();
        stage = Stage.START_OR_LITERAL;
        cleanBytes = 0;
        missSpanBytes = 0;
    }

    /** Codes a little more, producing at most {@code roomBytes}. */
    void step(int roomBytes) {
        stage = switch (stage) {
            case START_OR_LITERAL -> codeStartOrLiteral();
            case SOURCE -> codeSource();
            case COPY -> continueCopy(roomBytes);
            case REFERENCE -> codeReference();
            case CORRECTION -> codeCorrection();
            case RETARGETED_BYTES -> continueReference();
        };
    }

    private Stage codeStartOrLiteral() {
        int position = predictor.position();
        if (flags.codeStart(script.startsCopy(position))) {
            return Stage.SOURCE;
        }
        int value = bytes.codeLiteral(script.byteAt(position));
        history.addLiteral();
        predictor.acceptLiteral(value);
        output.accept(value);
        return Stage.START_OR_LITERAL;
    }

    private Stage codeSource() {
        predictor.beginCopy(sources.codeSource(script.beginCopy()));
        return Stage.COPY;
    }

    private Stage continueCopy(int roomBytes) {
        if (cleanBytes == 0 && missSpanBytes == 0 && history.run() >= SPAN_AFTER_BYTES) {
            codeSpan();
        }
        if (cleanBytes == 0) {
            return codeCopiedByte();
        }
        int count = Math.min(cleanBytes, roomBytes);
        for (int i = 0; i < count; i++) {
            putCopied(predictor.predict());
        }
        history.addHits(count);
        cleanBytes -= (short) count;
        return Stage.COPY;
    }

    private void codeSpan() {
        int wanted = Math.max(MIN_SPAN_BYTES, Math.min(MAX_SPAN_BYTES, Integer.highestOneBit(history.run()) / 4));
        short length = (short) Math.min(wanted, predictor.remainingBytes());
        if (flags.codeClean(length, script.isClean(predictor.position(), length))) {
            cleanBytes = length;
        } else {
            missSpanBytes = length;
        }
    }

    private Stage codeCopiedByte() {
        int position = predictor.position();
        predicted = (byte) predictor.predict();
        if (missSpanBytes != 1 && !flags.codeMiss(missSpanBytes, !script.isClean(position, 1))) {
            missSpanBytes = (short) Math.max(0, missSpanBytes - 1);
            history.addHits(1);
            putCopied(predicted & 0xFF);
            return Stage.COPY;
        }
        missSpanBytes = 0;
        if (flags.codeEnd(script.copyEnd() == position)) {
            sources.endCopy(position);
            predictor.endCopy();
            return Stage.START_OR_LITERAL;
        }
        return predictor.isInIntactReference() ? Stage.REFERENCE : Stage.CORRECTION;
    }

    private Stage codeReference() {
        Relocator relocator = predictor.relocator();
        int start = predictor.position() - predictor.referenceBytesDone();
        int length = relocator.form().bytes();
        int word = references.codeReference(
                start + length <= script.copyEnd() ? script.wordAt(start, length) : relocator.expected());
        if (word == relocator.expected()) {
            return Stage.CORRECTION;
        }
        retargeted = word;
        history.addMiss();
        return putRetargetedByte();
    }

    private Stage continueReference() {
        predictor.predict();
        history.addHits(1);
        return putRetargetedByte();
    }

    private Stage putRetargetedByte() {
        putCopied(retargeted >>> (Byte.SIZE * predictor.referenceBytesDone()) & 0xFF);
        return predictor.referenceBytesDone() == 0 ? Stage.COPY : Stage.RETARGETED_BYTES;
    }

    private Stage codeCorrection() {
        int value = bytes.codeCorrection(predicted & 0xFF, script.byteAt(predictor.position()));
        history.addMiss();
        putCopied(value);
        return Stage.COPY;
    }

    private void putCopied(int value) {
        predictor.acceptCopied(value);
        output.accept(value);
    }
}
