package otasim.delta.image;

import java.util.Arrays;
import java.util.Optional;

/** Bytes at consecutive addresses; never empty. */
public record Segment(long address, byte[] bytes) {
    public AddressRange range() {
        return new AddressRange(address, address + bytes.length);
    }

    public Optional<Segment> within(AddressRange limits) {
        return range().intersect(limits)
                .map(part -> part.bytes() == bytes.length
                        ? this
                        : new Segment(part.start(), Arrays.copyOfRange(bytes, (int) (part.start() - address), (int)
                                (part.end() - address))));
    }
}
