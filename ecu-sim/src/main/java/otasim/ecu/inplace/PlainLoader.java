package otasim.ecu.inplace;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import otasim.delta.bytes.Checksums;
import otasim.delta.decode.Operation;
import otasim.delta.layout.BlockLayout;
import otasim.delta.layout.Extents;
import otasim.delta.patch.ImageId;
import otasim.ecu.event.EcuEvent;
import otasim.ecu.flash.Activity;
import otasim.ecu.install.Download;
import otasim.ecu.journal.Journal;
import otasim.ecu.journal.JournalEntry;
import otasim.ecu.profile.FlashSpec;
import otasim.link.uds.Fault;

/**
 * Loads an image as ordinary testers do: erases, downloads and checks, in any number. Some check each segment, so a check
 * does not show that the image is whole. There is no application until {@link #install}.
 */
final class PlainLoader {
    private final BootContext context;
    private final BitSet erasedBlocks = new BitSet();
    /** Promised to a download, or programmed. */
    private final BitSet takenBytes = new BitSet();

    private final BitSet unfinishedBytes = new BitSet();
    private final BitSet imageBytes = new BitSet();
    /** What has arrived since the check that passed before it. */
    private final BitSet latestBytes = new BitSet();

    private final PartialUnits partialUnits;
    private boolean checked;
    private boolean crcWasWrong;
    private boolean programmingFailed;

    PlainLoader(BootContext context) {
        this.context = context;
        partialUnits = new PartialUnits(context, takenBytes);
    }

    /** Erases every block that holds one of these offsets. */
    void erase(Extents offsets, Runnable then) {
        expectMore();
        context.journal()
                .append(
                        context.journal().entry().withoutImage(),
                        () -> eraseFrom(offsets.wholeBlocks(context.application()), then));
    }

    /** Empty unless the range has been erased in this session, and not written since. */
    Optional<Download> open(int offset, int length) {
        int end = offset + length;
        int firstUnerased = erasedBlocks.nextClearBit(context.application().blockAt(offset));
        if (firstUnerased <= context.application().blockAt(end - 1)
                || !takenBytes.get(offset, end).isEmpty()) {
            return Optional.empty();
        }
        expectMore();
        takenBytes.set(offset, end);
        unfinishedBytes.set(offset, end);
        return Optional.of(new PlainDownload(context, partialUnits, offset, length, fault -> {
            if (fault.equals(Fault.NONE)) {
                unfinishedBytes.clear(offset, end);
                imageBytes.set(offset, end);
                latestBytes.set(offset, end);
            } else {
                noteFailure(fault);
            }
        }));
    }

    boolean hasImage() {
        return !imageBytes.isEmpty() && unfinishedBytes.isEmpty();
    }

    /** Whether a check has passed, and nothing has changed since. */
    boolean isChecked() {
        return checked;
    }

    /** Reads back what was downloaded. A wrong CRC stands until a right one is given, or those bytes are erased. */
    void check(OptionalInt expectedCrc, Consumer<Boolean> then) {
        context.cpu().verify(Operation.CHECKSUM_BYTE, imageBytes.cardinality(), () -> {
            Optional<byte[]> flat = readBack();
            if (flat.isPresent() && expectedCrc.isPresent()) {
                crcWasWrong = !hasCrc(flat.get(), expectedCrc.getAsInt());
            }
            checked = flat.isPresent() && !crcWasWrong && !programmingFailed;
            then.accept(checked);
        });
    }

    /** Makes the checked image the application. The gaps inside its blocks come to hold the erased value. */
    void install(Consumer<Boolean> then) {
        Consumer<Fault> failed = fault -> {
            noteFailure(fault);
            then.accept(false);
        };
        List<Extents.Extent> segments = new ArrayList<>();
        for (int start = imageBytes.nextSetBit(0);
                start >= 0;
                start = imageBytes.nextSetBit(imageBytes.nextClearBit(start))) {
            segments.add(new Extents.Extent(start, imageBytes.nextClearBit(start)));
        }
        Extents gaps = context.profile().flashMap().gapsOf(Extents.of(segments));
        ImageId unhashed = new ImageId(imageBytes.length(), gaps, "");
        Runnable record = () -> context.code().identify(unhashed, image -> record(image, then));
        Extents unerased = erasedBlocks.stream()
                .mapToObj(block -> Extents.ofBlock(context.application(), block))
                .reduce(unhashed.checked().wholeBlocks(context.application()), Extents::minus);
        partialUnits.programAllBut(
                0, () -> eraseFrom(unerased, () -> fillGaps(unhashed.checked(), record, failed)), failed);
    }

    private void expectMore() {
        if (checked) {
            latestBytes.clear();
        }
        checked = false;
    }

    private void noteFailure(Fault fault) {
        checked = false;
        programmingFailed = true;
        context.events().emit(new EcuEvent.DownloadFailed(fault));
    }

    private Optional<byte[]> readBack() {
        byte[] flat = context.code().erasedBytes(imageBytes.length());
        BitSet inFlash = (BitSet) imageBytes.clone();
        partialUnits.forEach((offset, unit) -> {
            inFlash.clear(offset, offset + unit.length);
            System.arraycopy(unit, 0, flat, offset, Math.min(unit.length, flat.length - offset));
        });
        for (int start = inFlash.nextSetBit(0); start >= 0; start = inFlash.nextSetBit(inFlash.nextClearBit(start))) {
            Optional<byte[]> run = context.code().reader().read(start, inFlash.nextClearBit(start) - start);
            if (run.isEmpty()) {
                return Optional.empty();
            }
            System.arraycopy(run.get(), 0, flat, start, run.get().length);
        }
        return Optional.of(flat);
    }

    /** Testers differ in what they sum: the image with its gaps, its segments alone, or those since the last check. */
    private boolean hasCrc(byte[] flat, int crc) {
        int start = imageBytes.nextSetBit(0);
        return crc == Checksums.crc32(flat, start, flat.length - start)
                || crc == crcOf(flat, imageBytes)
                || (!latestBytes.isEmpty() && crc == crcOf(flat, latestBytes));
    }

    private static int crcOf(byte[] flat, BitSet chosen) {
        CRC32 crc = new CRC32();
        chosen.stream().forEach(offset -> crc.update(flat[offset]));
        return (int) crc.getValue();
    }

    private void record(Optional<ImageId> image, Consumer<Boolean> then) {
        image.map(id -> context.journal().entry().plain(JournalEntry.Phase.INSTALLED, id, imageBytes.nextSetBit(0)))
                .filter(installed -> Journal.hasRoomFor(context.profile(), installed))
                .ifPresentOrElse(
                        installed -> context.journal().append(installed, () -> then.accept(true)),
                        () -> then.accept(false));
    }

    /** On some parts, erased cells cannot be read. */
    private void fillGaps(Extents blocks, Runnable done, Consumer<Fault> failed) {
        BlockLayout layout = context.application();
        int gap = takenBytes.nextClearBit(blocks.start());
        if (blocks.isEmpty() || context.profile().codeFlash().erasedReads() == FlashSpec.ErasedReads.ERASED_VALUE) {
            done.run();
        } else if (!blocks.contains(gap)) {
            fillGaps(blocks.minus(Extents.of(0, gap + 1)), done, failed);
        } else {
            int taken = takenBytes.nextSetBit(gap);
            int end = Math.min(
                    Math.min(gap + context.profile().programBufferBytes(), taken),
                    layout.start(layout.blockAt(gap) + 1));
            takenBytes.set(gap, end);
            context.code()
                    .write(
                            gap,
                            context.code().erasedBytes(end - gap),
                            Activity.Purpose.APPLICATION,
                            () -> fillGaps(blocks.minus(Extents.of(0, end)), done, failed),
                            failed);
        }
    }

    private void eraseFrom(Extents blocks, Runnable then) {
        if (blocks.isEmpty()) {
            then.run();
            return;
        }
        int block = context.application().blockAt(blocks.start());
        context.code().erase(block, Activity.Purpose.APPLICATION, () -> {
            forget(context.application().start(block), context.application().start(block + 1));
            erasedBlocks.set(block);
            eraseFrom(blocks.minus(Extents.ofBlock(context.application(), block)), then);
        });
    }

    private void forget(int start, int end) {
        for (BitSet bytes : List.of(takenBytes, unfinishedBytes, imageBytes, latestBytes)) {
            bytes.clear(start, end);
        }
        partialUnits.discard(start, end);
        crcWasWrong &= !latestBytes.isEmpty();
        programmingFailed &= !takenBytes.isEmpty();
    }
}
