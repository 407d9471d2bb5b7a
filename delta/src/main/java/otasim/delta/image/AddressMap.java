package otasim.delta.image;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import otasim.delta.layout.Extents;
import otasim.delta.layout.Extents.Extent;

/**
 * Where a flash lies among a CPU's addresses. Offsets run through all its regions without a break.
 *
 * @param regions ascending
 * @param aliases other addresses at which the first region starts, such as a cached view; the rest follows it
 */
public record AddressMap(List<AddressRange> regions, List<Long> aliases) {
    /** One region, at its own address or at an alias. */
    record View(AddressRange range, int offset) {
        Extent offsetsOf(AddressRange part) {
            return new Extent(
                    offset + (int) (part.start() - range.start()), offset + (int) (part.end() - range.start()));
        }
    }

    public AddressMap {
        regions = List.copyOf(regions);
        aliases = List.copyOf(aliases);
        if (regions.isEmpty()) {
            throw new IllegalArgumentException("a flash needs at least one region");
        }
    }

    /** The first addresses that two of the ranges share, if any. */
    public static Optional<AddressRange> overlapOf(List<AddressRange> ranges) {
        List<AddressRange> sorted = ranges.stream()
                .sorted(Comparator.comparingLong(AddressRange::start))
                .toList();
        return IntStream.range(1, sorted.size())
                .mapToObj(i -> sorted.get(i - 1).intersect(sorted.get(i)))
                .flatMap(Optional::stream)
                .findFirst();
    }

    public static AddressMap of(long startAddress, int bytes) {
        return new AddressMap(List.of(new AddressRange(startAddress, startAddress + bytes)), List.of());
    }

    /** Every region at every one of its addresses. */
    public List<AddressRange> ranges() {
        return views().stream().map(View::range).toList();
    }

    /** The offsets of those addresses of the range that are in this flash. */
    public Extents offsetsOf(AddressRange range) {
        return Extents.of(views().stream()
                .flatMap(view -> view.range().intersect(range).map(view::offsetsOf).stream())
                .toList());
    }

    /** The regions' own addresses of these offsets. */
    public List<AddressRange> addressesOf(Extents offsets) {
        List<AddressRange> ranges = new ArrayList<>();
        for (View view : views().subList(0, regions.size())) {
            long origin = view.range().start() - view.offset();
            for (Extent part : offsets.intersect(Extents.of(List.of(view.offsetsOf(view.range()))))
                    .list()) {
                ranges.add(new AddressRange(origin + part.start(), origin + part.end()));
            }
        }
        return ranges;
    }

    /** The map of a flash that has only these offsets. */
    public AddressMap only(Extents offsets) {
        List<AddressRange> kept = addressesOf(offsets);
        long moved = kept.get(0).start() - regions.get(0).start();
        return new AddressMap(kept, aliases.stream().map(alias -> alias + moved).toList());
    }

    public long addressOf(int offset) {
        return addressesOf(Extents.of(offset, offset + 1)).get(0).start();
    }

    /** The addresses with their sizes, for a message. */
    public String describe(Extents offsets) {
        return Misplacement.list(addressesOf(offsets));
    }

    /** The image's bytes for a file, in the view at which it is linked. */
    public List<Segment> segmentsOf(PlacedImage image) {
        long start = regions.get(0).start();
        long shift = aliases.contains(image.linkAddress().orElse(start))
                ? image.linkAddress().orElse(start) - start
                : 0;
        return addressesOf(image.data()).stream()
                .map(range -> {
                    Extents offsets = offsetsOf(range);
                    return new Segment(
                            range.start() + shift, Arrays.copyOfRange(image.flat(), offsets.start(), offsets.end()));
                })
                .toList();
    }

    /** The regions from an offset on, all moved by the same distance so that this offset lies at the address. */
    List<View> movedTo(long address, int offset) {
        long distance = address - addressOf(offset);
        return addressesOf(Extents.of(offset, Integer.MAX_VALUE)).stream()
                .map(part -> new View(
                        new AddressRange(part.start() + distance, part.end() + distance),
                        offsetsOf(part).start()))
                .toList();
    }

    List<View> views() {
        List<View> views = new ArrayList<>();
        long first = regions.get(0).start();
        for (long start : Stream.concat(Stream.of(first), aliases.stream()).toList()) {
            int offset = 0;
            for (AddressRange region : regions) {
                views.add(new View(
                        new AddressRange(region.start() - first + start, region.end() - first + start), offset));
                offset += (int) region.bytes();
            }
        }
        return views;
    }
}
