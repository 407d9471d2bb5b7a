package otasim.delta.image;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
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
        List<AddressMap.View> views = rebase || !image.hasAddresses()
                ? map.addresses().movedTo(image.span().start(), start)
                : map.addresses().views();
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
        if (!image.hasAddresses()) {
            requireOnlyPaddingOutside(pieces, start);
        } else if (pieces.stream().mapToLong(piece -> piece.offsets().bytes()).sum() < image.dataBytes()) {
            throw rebase ? misfitWhenMoved(views) : misfit(used);
        }
        return assemble(pieces);
    }

    /** A binary has no gaps, so it runs over the journal's blocks and the addresses between regions. */
    private void requireOnlyPaddingOutside(List<Piece> pieces, int startOffset) {
        byte[] bytes = image.segments().get(0).bytes();
        int position = 0;
        for (Piece piece : pieces) {
            requirePadding(bytes, position, (int) piece.segment().address(), startOffset);
            position = (int) piece.segment().range().end();
        }
        if (map.addresses().regions().size() > 1) {
            requirePadding(bytes, position, bytes.length, startOffset);
        } else if (firstUnerased(bytes, position, bytes.length).isPresent()) {
            throw Misplacement.tooLarge(image, flashBytes - startOffset);
        }
    }

    private void requirePadding(byte[] bytes, int from, int to, int startOffset) {
        firstUnerased(bytes, from, to).ifPresent(stray -> {
            throw new InvalidInputException(image.name() + ": this file has no addresses, and would put a byte at "
                    + AddressRange.format(map.addresses().addressOf(startOffset) + stray)
                    + ", outside the code flash " + map.addresses().describe(Extents.of(0, flashBytes))
                    + ". Fill its gaps with the erased value, or give a file with addresses");
        });
    }

    private OptionalInt firstUnerased(byte[] bytes, int from, int to) {
        return IntStream.range(from, to)
                .filter(at -> bytes[at] != (byte) map.erasedValue())
                .findFirst();
    }

    private InvalidInputException misfitWhenMoved(List<AddressMap.View> views) {
        AddressMap.View first = views.get(0);
        if (views.size() > 1) {
            return Misplacement.outsideMovedRegions(
                    image, views.stream().map(AddressMap.View::range).toList());
        }
        long start = map.addresses().addressOf(first.offset());
        return Misplacement.of(
                image, new AddressRange(start, start + first.range().bytes()), true);
    }

    /** {@code used} are the regions, at any of their addresses, in which the image has bytes. */
    private InvalidInputException misfit(List<AddressRange> used) {
        List<AddressRange> regions = used.isEmpty() ? map.addresses().regions() : used;
        return regions.size() > 1 || map.addresses().regions().size() > 1
                ? Misplacement.outsideRegions(image, regions)
                : Misplacement.of(image, regions.get(0), false);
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
