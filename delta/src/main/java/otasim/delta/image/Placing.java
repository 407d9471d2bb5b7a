package otasim.delta.image;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import otasim.delta.InvalidInputException;
import otasim.delta.layout.Extents;
import otasim.delta.layout.Extents.Extent;

/** Lays one image file's segments into a flash. */
final class Placing {
    private record Piece(Segment segment, Extent offsets) {}

    private final FlashMap map;
    private final FirmwareImage image;
    private final int flashBytes;

    Placing(FlashMap map, FirmwareImage image) {
        this.map = map;
        this.image = image;
        flashBytes = map.layout().totalBytes();
    }

    PlacedImage place(boolean rebase) {
        int start =
                rebase ? Extents.of(0, flashBytes).minus(map.protectedBlocks()).start() : 0;
        if (!image.hasAddresses()) {
            Segment whole = withoutPaddingPast(flashBytes - start);
            return assemble(List.of(new Piece(whole, new Extent(start, start + whole.bytes().length))));
        }
        if (!rebase) {
            return assemble(piecesIn(map.addresses().views(), false));
        }
        long first = image.span().start();
        return assemble(piecesIn(
                List.of(new AddressMap.View(new AddressRange(first, first + flashBytes - start), start)), true));
    }

    /** A binary that is padded to the size of the part may run over blocks that hold the journal. */
    private Segment withoutPaddingPast(int roomBytes) {
        byte[] bytes = image.segments().get(0).bytes();
        if (IntStream.range(roomBytes, bytes.length).anyMatch(at -> bytes[at] != (byte) map.erasedValue())) {
            throw Misplacement.tooLarge(image, roomBytes);
        }
        return new Segment(0, bytes.length > roomBytes ? Arrays.copyOf(bytes, roomBytes) : bytes);
    }

    private List<Piece> piecesIn(List<AddressMap.View> views, boolean rebase) {
        List<Piece> pieces = new ArrayList<>();
        List<AddressRange> used = new ArrayList<>();
        for (AddressMap.View view : views) {
            List<Segment> inside = image.segments().stream()
                    .flatMap(segment -> segment.within(view.range()).stream())
                    .toList();
            inside.forEach(part -> pieces.add(new Piece(part, view.offsetsOf(part.range()))));
            if (!inside.isEmpty()) {
                used.add(view.range());
            }
        }
        if (pieces.stream().mapToLong(piece -> piece.offsets().bytes()).sum() == image.dataBytes()) {
            return pieces;
        }
        AddressRange first = map.addresses().regions().get(0);
        if (rebase) {
            throw Misplacement.of(
                    image,
                    new AddressRange(
                            first.start(), first.start() + views.get(0).range().bytes()),
                    true);
        }
        if (used.size() > 1 || map.addresses().regions().size() > 1) {
            throw Misplacement.outsideRegions(
                    image, used.isEmpty() ? map.addresses().regions() : used);
        }
        throw Misplacement.of(image, used.isEmpty() ? first : used.get(0), false);
    }

    private PlacedImage assemble(List<Piece> pieces) {
        Extents data = Extents.of(pieces.stream().map(Piece::offsets).toList());
        Piece first = Collections.min(
                pieces, Comparator.comparingInt(piece -> piece.offsets().start()));
        OptionalLong linkAddress = image.hasAddresses()
                ? OptionalLong.of(
                        Math.max(0, first.segment().address() - first.offsets().start()))
                : OptionalLong.empty();
        if (pieces.size() == 1 && data.start() == 0) {
            return new PlacedImage(first.segment().bytes(), data, linkAddress, image.format());
        }
        byte[] flat = Extents.of(0, data.end()).fill(new byte[data.end()], 0, map.erasedValue());
        pieces.forEach(piece -> System.arraycopy(
                piece.segment().bytes(),
                0,
                flat,
                piece.offsets().start(),
                piece.offsets().bytes()));
        pieces.forEach(piece -> requireIntact(piece, flat));
        return new PlacedImage(flat, data, linkAddress, image.format());
    }

    /** Through an alias, a file can give one byte of flash twice. */
    private void requireIntact(Piece piece, byte[] flat) {
        byte[] bytes = piece.segment().bytes();
        int differing = Arrays.mismatch(
                bytes,
                0,
                bytes.length,
                flat,
                piece.offsets().start(),
                piece.offsets().end());
        if (differing >= 0) {
            throw new InvalidInputException(
                    image.name() + ": address "
                            + AddressRange.format(piece.segment().address() + differing)
                            + " is given another value through an alias of the same flash. Link the two parts to separate places");
        }
    }
}
