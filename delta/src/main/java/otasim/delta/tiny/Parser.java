package otasim.delta.tiny;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the tokens that spell a block in the fewest bits, under given Huffman tables. That is a shortest path: the
 * nodes are positions in the block, and every token that could start at a position is an edge to where it would end.
 * Edges only lead forward, so one pass from the first position to the last finds the path, which is then read
 * backwards.
 *
 * <p>Each position has two nodes, one reached by literals and one by a copy, because the next token costs differently
 * after each. A token's cost also depends on the {@link History} of recent shifts and corrections. A node keeps only
 * the history of the cheapest path to it, so the result is very good but not always the best.
 */
final class Parser {
    /** Inside a match this long, nothing is tried but to follow the copies that are already under way. */
    private static final int LONG_MATCH_BYTES = 40;
    /** A copy is tried at its shortest lengths and at its longest, which is where the next token may gain. */
    private static final int TRIED_LENGTHS = 8;

    private static final int MAX_EXCESS_BITS = 4;
    private static final int UNREACHED = Integer.MAX_VALUE;

    private final MatchFinder finder;
    private final FlashView flash;
    private final byte[] block;
    /** Kept from pass to pass, by position. */
    private final List<@Nullable List<MatchFinder.Match>> found;

    // By node, whose number is twice the position, plus 1 for a copy.
    private final int[] bits;
    private final int[] origins;
    private final byte[] actions;
    private final int[] operands;
    private final History[] histories;

    private final BitSet copyEnds = new BitSet();
    private Tables tables = Tables.FIRST_GUESS;
    private int longMatchEnd;

    Parser(MatchFinder finder, FlashView flash, byte[] block) {
        this.finder = finder;
        this.flash = flash;
        this.block = block;
        found = new ArrayList<>(Collections.nCopies(block.length, null));
        bits = new int[2 * block.length + 2];
        origins = new int[bits.length];
        actions = new byte[bits.length];
        operands = new int[bits.length];
        histories = new History[bits.length];
    }

    List<Token> parse(Tables prices) {
        tables = prices;
        longMatchEnd = 0;
        copyEnds.clear();
        Arrays.fill(bits, UNREACHED);
        bits[1] = 0;
        actions[1] = Slot.ACTION_BEFORE_BLOCK;
        histories[1] = History.atBlockStart();
        for (int position = 0; position < block.length; position++) {
            if (position >= longMatchEnd - TRIED_LENGTHS / 2) {
                expand(position);
            } else if (copyEnds.get(position)) {
                tryCorrection(withHistory(2 * position + 1));
            }
        }
        return trace(cheaperNode(block.length));
    }

    private void expand(int position) {
        int cheapest = bits[cheaperNode(position)];
        for (int node = 2 * position; node < 2 * position + 2; node++) {
            if (bits[node] != UNREACHED) {
                tryLiteral(withHistory(node));
                if (bits[node] - cheapest <= MAX_EXCESS_BITS) {
                    tryRecentSources(node);
                    tryCorrection(node);
                    tryNewSources(node);
                }
            }
        }
    }

    private int withHistory(int node) {
        if (node > 1) {
            histories[node] = histories[origins[node]].after(actions[node], operands[node]);
        }
        return node;
    }

    /** A run's price grows with it, so that the run needs no end to be priced. */
    private void tryLiteral(int node) {
        int position = node / 2;
        boolean extendsRun = node % 2 == 0;
        int origin = extendsRun ? origins[node] : node;
        int run = position - origin / 2;
        int total = bits[node]
                + tables.symbolBits(Slot.literalAt(position), block[position] & 0xFF)
                + tables.numberBits(Slot.LITERALS_LENGTH, run + 1)
                + (extendsRun ? -tables.numberBits(Slot.LITERALS_LENGTH, run) : actionBits(node, Action.LITERALS));
        relax(2 * position + 2, total, origin, Action.LITERALS, 0);
    }

    private void tryRecentSources(int node) {
        History history = histories[node];
        int target = flash.start() + node / 2;
        tryCopy(node, Action.BACK_AGAIN, 0, 1, flash.matchBytes(target - history.distance(), target, true));
        for (int age = 0; age < Action.RECENT_SHIFTS; age++) {
            if (age == 0 || history.shift(age) != history.shift(age - 1)) {
                int length = flash.matchBytes(target + history.shift(age), target, false);
                tryCopy(node, Action.RECENT_SHIFT + age, 0, 1, length);
            }
        }
    }

    private void tryCorrection(int node) {
        History history = histories[node];
        int position = node / 2;
        int target = flash.start() + position;
        int source = target + history.shift(0);
        int low = flash.read(source);
        int high = flash.read(source + 1);
        if (position + 1 == block.length
                || Math.min(low, high) == FlashView.UNDEFINED
                || (byte) low == block[position]) {
            return;
        }
        short correction = (short) ((block[position] & 0xFF) - low + ((block[position + 1] - high) << Byte.SIZE));
        int action = correction == (byte) correction ? Action.SMALL_CORRECTION : Action.WIDE_CORRECTION;
        for (int age = Action.RECENT_CORRECTIONS - 1; age >= 0; age--) {
            action = history.correction(age) == correction ? Action.RECENT_CORRECTION + age : action;
        }
        tryCopy(node, action, correction, 2, 2 + flash.matchBytes(source + 2, target + 2, false));
    }

    private void tryNewSources(int node) {
        int position = node / 2;
        int target = flash.start() + position;
        int shift = histories[node].shift(0);
        List<MatchFinder.Match> matches = found.get(position);
        if (matches == null) {
            matches = finder.find(flash, target, shift);
            found.set(position, matches);
        }
        for (MatchFinder.Match match : matches) {
            if (match.isBack()) {
                tryCopy(node, Action.BACK, target - match.source(), 2, match.length());
            } else {
                tryCopy(node, Action.NEW_SHIFT, match.source() - target - shift, 2, match.length());
            }
        }
    }

    private void tryCopy(int node, int action, int operand, int shortest, int longest) {
        if (longest < shortest) {
            return;
        }
        int position = node / 2;
        int opening = bits[node] + actionBits(node, action) + tables.operandBits(action, operand);
        Slot slot = Slot.lengthOf(action);
        for (int length = shortest; length <= longest; length++) {
            if (length == shortest + TRIED_LENGTHS) {
                length = Math.max(length, longest - TRIED_LENGTHS);
            }
            relax(2 * (position + length) + 1, opening + tables.numberBits(slot, length), node, action, operand);
        }
        copyEnds.set(position + longest);
        if (longest >= LONG_MATCH_BYTES) {
            longMatchEnd = Math.max(longMatchEnd, position + longest);
        }
    }

    private void relax(int node, int totalBits, int origin, int action, int operand) {
        if (totalBits < bits[node]) {
            bits[node] = totalBits;
            origins[node] = origin;
            actions[node] = (byte) action;
            operands[node] = operand;
        }
    }

    private int actionBits(int node, int action) {
        return tables.symbolBits(Slot.actionAfter(actions[node]), action);
    }

    private int cheaperNode(int position) {
        return bits[2 * position] < bits[2 * position + 1] ? 2 * position : 2 * position + 1;
    }

    private List<Token> trace(int last) {
        List<Token> tokens = new ArrayList<>();
        for (int node = last; node > 1; node = origins[node]) {
            tokens.add(new Token(actions[node], operands[node], node / 2 - origins[node] / 2));
        }
        Collections.reverse(tokens);
        return tokens;
    }
}
