package otasim.delta.compose;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import otasim.delta.block.BlockDelta;
import otasim.delta.match.Segment;
import otasim.delta.method.Method;
import otasim.delta.patch.BlockRecord;
import otasim.delta.patch.ImageId;
import otasim.delta.patch.Patch;
import otasim.delta.patch.PatchHeader;

/**
 * Merges {@code block} and {@code wide-block} patches with no image at hand. The result applies in place because in each
 * step a block reads only itself and those below, and so it does through all the steps.
 */
final class BlindMerge {
    private final Chain chain;
    private final ImageId oldImage;
    private final ImageDelta delta;
    /** The latest step that rewrites a block knows the CRC that it ends with. */
    private final Map<Integer, Integer> crcByBlock = new HashMap<>();

    BlindMerge(Chain chain) {
        this.chain = chain;
        oldImage = chain.first().patch().header().oldImage();
        delta = chain.steps().stream()
                .map(step -> step.naming(() -> DeltaReader.read(step.patch())))
                .reduce(ImageDelta::then)
                .orElseThrow();
        for (NamedPatch step : chain.steps()) {
            step.patch()
                    .blocks()
                    .forEach(block ->
                            crcByBlock.put(block.index(), block.header().crc()));
        }
    }

    static boolean canRead(NamedPatch step) {
        return (step.patch().method() == Method.BLOCK || step.patch().method() == Method.WIDE_BLOCK)
                && step.patch().header().surroundings().spareBlock().isEmpty();
    }

    Patch toPatch() {
        PatchHeader last = chain.last().header();

        List<BlockRecord> records = crcByBlock.keySet().parallelStream()
                .filter(block -> last.newImage().covers(chain.layout(), block))
                .map(this::recordOf)
                .flatMap(Optional::stream)
                .sorted(Comparator.comparingInt(BlockRecord::index).reversed())
                .toList();
        boolean isNarrow = chain.steps().stream().allMatch(step -> step.patch().method() == Method.BLOCK);
        Method method = isNarrow ? Method.BLOCK : Method.WIDE_BLOCK;
        return new Patch(
                new PatchHeader(method, oldImage, last.newImage(), last.leadBytes(), last.surroundings()),
                chain.layout(),
                new byte[0],
                records);
    }

    /** Empty if the steps undo each other in this block. */
    private Optional<BlockRecord> recordOf(int block) {
        int start = chain.layout().start(block);
        int bytes = chain.layout().usedBytes(block, delta.residue().length);
        BlockDelta slice = delta.slice(start, start + bytes);
        if (chain.layout().usedBytes(block, oldImage.bytes()) == bytes
                && slice.segments().equals(List.of(new Segment(start, bytes, 0)))
                && Arrays.equals(slice.residue(), new byte[bytes])) {
            return Optional.empty();
        }
        List<Segment> copying = slice.segments().stream()
                .filter(segment -> segment.diffBytes() > 0)
                .toList();
        byte[] payload = slice.toPayload(start);
        if (copying.isEmpty() && payload.length >= bytes) {
            payload = slice.residue();
        } else if (payload.length == bytes) {
            // This length would mean a stored block, whose bytes we do not know. A decoder reads zeros past the end
            // anyway.
            payload = Arrays.copyOf(payload, bytes + 1);
        }
        boolean readsOwnBlock = copying.stream().anyMatch(segment -> segment.oldOffset() + segment.diffBytes() > start);
        return Optional.of(
                BlockRecord.of(block, readsOwnBlock, Objects.requireNonNull(crcByBlock.get(block)), payload));
    }
}
