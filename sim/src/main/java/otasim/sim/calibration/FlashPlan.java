package otasim.sim.calibration;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import otasim.delta.image.AddressRange;
import otasim.delta.layout.BlockLayout;
import otasim.delta.layout.Extents;
import otasim.ecu.profile.FlashSpec;

/**
 * The erase time of a recorded ECU, and a flash to simulate it with. A recording shows only the addresses that were used, so
 * the flash starts there, and has room for much larger images.
 *
 * @param eraseNanosPerKib empty if nothing was erased
 * @param isEraseBySize whether the requests gave their ranges. If not, the erase takes the same time for any image, and the
 *     time for each KiB is only an upper bound, which patches use.
 * @param logicalBlocks present if the tester erases more than its image needs
 */
record FlashPlan(
        int blockBytes,
        boolean isBlockSeen,
        List<AddressRange> regions,
        OptionalDouble eraseNanosPerKib,
        boolean isEraseBySize,
        List<AddressRange> logicalBlocks) {
    private static final int MIN_BLOCK_BYTES = 256;
    private static final int USUAL_BLOCK_BYTES = 4 << 10;
    private static final int MAX_BLOCK_BYTES = 256 << 10;
    private static final int MAX_BLOCKS = 8_192;
    private static final int ROOM_FACTOR = 16;
    private static final long MIN_FLASH_BYTES = 2 << 20;

    /** Blocks of an unknown size are so small that rounding to them changes an erase by no more than this. */
    private static final double MAX_ROUNDING = 1.01;

    /** Where the journal goes, which a recording never shows. */
    static final long JOURNAL_ADDRESS = 0xFFFF_0000L;

    /** With {@code known}, its blocks decide how much an erase covers. */
    static FlashPlan of(List<Sample> samples, List<RecordedSteps> steps, Stopwatch watch, Optional<FlashSpec> known) {
        Sample main = samples.get(0);
        List<AddressRange> used = samples.stream()
                .flatMap(sample ->
                        Stream.concat(sample.imageRanges().stream(), sample.erasedRanges().orElse(List.of()).stream()))
                .toList();
        long flashBytes =
                Math.min(BlockLayout.MAX_BYTES, Math.max(MIN_FLASH_BYTES, ROOM_FACTOR * bytesOf(joined(used, 1))));
        int leastBytes = (int) Math.max(MIN_BLOCK_BYTES, Long.highestOneBit(2 * flashBytes / MAX_BLOCKS - 1));
        List<AddressRange> image = main.imageRanges();
        List<AddressRange> erased = joined(main.erasedRanges().orElse(image), 1);
        boolean erasesMore = bytesOf(erased) > MAX_ROUNDING * bytesOf(image);
        OptionalInt seen = sizes(leastBytes, MAX_BLOCK_BYTES)
                .filter(bytes -> erasesMore
                        && bytes <= bytesOf(erased) / 2
                        && joined(image, bytes).equals(erased))
                .max();
        int blockBytes = seen.orElseGet(() -> sizes(leastBytes, USUAL_BLOCK_BYTES)
                .filter(bytes -> bytesOf(joined(erased, bytes)) <= MAX_ROUNDING * bytesOf(erased))
                .max()
                .orElse(leastBytes));

        boolean isBySize = main.erasedRanges().isPresent();
        List<Line.Point> erases = new ArrayList<>();
        for (int i = 0; i < samples.size(); i++) {
            Sample sample = samples.get(i);
            List<AddressRange> ranges = sample.erasedRanges().orElse(sample.imageRanges());
            long bytes = known.map(flash -> (long) ranges.stream()
                            .map(flash.addresses()::offsetsOf)
                            .reduce(Extents.NONE, Extents::union)
                            .wholeBlocks(flash.layout())
                            .bytes())
                    // The erase may reach beyond the known flash.
                    .map(inside -> Math.max(inside, bytesOf(joined(ranges, 1))))
                    .orElseGet(() -> bytesOf(joined(ranges, blockBytes)));
            steps.get(i).eraseNanos().ifPresent(nanos -> erases.add(new Line.Point((double) bytes, nanos)));
        }
        Line line = Line.through(erases)
                .filter(fit -> isBySize && fit.fixedNanos() >= 0)
                .orElseGet(() -> Line.withFixed(watch.quickAnswerNanos(samples), erases));
        return new FlashPlan(
                blockBytes,
                seen.isPresent(),
                regionsFor(joined(used, blockBytes), blockBytes, flashBytes),
                erases.isEmpty() ? OptionalDouble.empty() : OptionalDouble.of(line.nanosPerByte() * 1024),
                isBySize,
                erasesMore && seen.isEmpty() ? erased : List.of());
    }

    /** The ranges widened to multiples of a size, in order, and joined where they meet. */
    static List<AddressRange> joined(List<AddressRange> ranges, int multiple) {
        Deque<AddressRange> runs = new ArrayDeque<>();
        for (AddressRange range : ranges.stream()
                .sorted(Comparator.comparingLong(AddressRange::start))
                .toList()) {
            long start = range.start() / multiple * multiple;
            long end = (range.end() + multiple - 1) / multiple * multiple;
            AddressRange before =
                    runs.isEmpty() || runs.getLast().end() < start ? new AddressRange(start, end) : runs.removeLast();
            runs.add(new AddressRange(before.start(), Math.max(end, before.end())));
        }
        return List.copyOf(runs);
    }

    /** Near ranges share a region. The largest region gets the spare room, as far as the next one allows. */
    private static List<AddressRange> regionsFor(List<AddressRange> used, int blockBytes, long flashBytes) {
        List<AddressRange> regions = new ArrayList<>();
        long spareBytes = flashBytes - bytesOf(used);
        for (AddressRange range : used) {
            long gapBytes = regions.isEmpty()
                    ? Long.MAX_VALUE
                    : range.start() - regions.get(regions.size() - 1).end();
            boolean joins = gapBytes <= spareBytes / 4;
            spareBytes -= joins ? gapBytes : 0;
            regions.add(
                    new AddressRange(joins ? regions.remove(regions.size() - 1).start() : range.start(), range.end()));
        }
        int largest = regions.indexOf(Collections.max(regions, Comparator.comparingLong(AddressRange::bytes)));
        AddressRange grown = regions.get(largest);
        long limit = largest + 1 < regions.size() ? regions.get(largest + 1).start() : JOURNAL_ADDRESS;
        regions.set(
                largest,
                new AddressRange(
                        grown.start(),
                        Math.max(grown.end(), Math.min(limit, grown.end() + spareBytes) / blockBytes * blockBytes)));
        return regions;
    }

    private static IntStream sizes(int least, int most) {
        return IntStream.iterate(least, bytes -> bytes <= most, bytes -> 2 * bytes);
    }

    private static long bytesOf(List<AddressRange> ranges) {
        return ranges.stream().mapToLong(AddressRange::bytes).sum();
    }
}
