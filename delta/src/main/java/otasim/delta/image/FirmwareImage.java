package otasim.delta.image;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import otasim.delta.InvalidInputException;

/**
 * What an image file holds, at the addresses that it gives. A file that gives none is one segment at 0.
 *
 * @param name how messages refer to the file
 * @param segments at least one, ascending, with gaps between them
 */
public record FirmwareImage(
        String name,
        ImageFormat format,
        List<Segment> segments,
        OptionalLong entry,
        Optional<Machine> machine,
        boolean hasAddresses) {
    public FirmwareImage {
        if (segments.isEmpty()) {
            throw new InvalidInputException(name + ": the image is empty: this " + format.label()
                    + " file holds no bytes for flash. Check the build step that wrote it");
        }
        segments = List.copyOf(segments);
    }

    public FirmwareImage(
            String name, ImageFormat format, List<Segment> segments, OptionalLong entry, Optional<Machine> machine) {
        this(name, format, segments, entry, machine, format != ImageFormat.RAW);
    }

    /** The bytes held, gaps left out. */
    public long dataBytes() {
        return segments.stream().mapToLong(segment -> segment.bytes().length).sum();
    }

    /** From the first byte to the last. */
    public AddressRange span() {
        return new AddressRange(
                segments.get(0).address(),
                segments.get(segments.size() - 1).range().end());
    }

    /** Drops all bytes outside the range. A raw binary has no addresses, and stays whole. */
    public FirmwareImage keep(AddressRange range) {
        if (!hasAddresses) {
            return this;
        }
        List<Segment> kept = segments.stream()
                .flatMap(segment -> segment.within(range).stream())
                .toList();
        if (kept.isEmpty()) {
            throw new InvalidInputException(name + ": --keep " + range + " keeps nothing; the image lies at "
                    + Misplacement.list(segments.stream().map(Segment::range).toList())
                    + ". Give a range of the file's own addresses");
        }
        return new FirmwareImage(name, format, kept, entry, machine);
    }
}
