package otasim.sim.result;

import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import otasim.delta.bytes.Checksums;
import otasim.delta.image.FirmwareImage;
import otasim.delta.image.Machine;

/** An image file, for {@code inspect}. Its SHA-256 is that of the segments' bytes in order, without the gaps. */
public record ImageResult(
        String kind,
        String format,
        boolean hasAddresses,
        Optional<String> machine,
        OptionalLong entryAddress,
        long dataBytes,
        String dataSha256,
        List<Part> segments) {
    /** Bytes at consecutive addresses. */
    public record Part(long address, int bytes) {}

    public static ImageResult of(FirmwareImage image) {
        ByteArrayOutputStream data = new ByteArrayOutputStream();
        image.segments().forEach(segment -> data.writeBytes(segment.bytes()));
        return new ImageResult(
                "image",
                image.format().label(),
                image.hasAddresses(),
                image.machine().map(Machine::label),
                image.entry(),
                image.dataBytes(),
                Checksums.sha256Hex(data.toByteArray()),
                image.segments().stream()
                        .map(segment -> new Part(segment.address(), segment.bytes().length))
                        .toList());
    }
}
