package otasim.ecu.inplace;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.zip.CRC32;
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
 * does not show that the image is whole. There is no application until {@link #install}. What is loaded
 * after that, such as a second logical block, is added to the image.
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

    /** What a check has found wrong, and none has found right since. */
    private final BitSet wrongBytes = new BitSet();

    private final PartialUnits partialUnits;
    private Extents requestedErases = Extents.NONE;
    private boolean checked;
    private boolean installed;
    private boolean lacksRefusedPart;
    private boolean programmingFailed;

    PlainLoader(BootContext context) {
        this.context = context;
        partialUnits = new PartialUnits(context, takenBytes);
    }

    /** Erases every block that holds one of these offsets. */
    void erase(Extents offsets, Runnable then) {
        expectMore();
        requestedErases = requestedErases.union(offsets);
        context.journal()
                .append(
                        context.journal().entry().withoutImage(),
                        () -> eraseFrom(offsets.wholeBlocks(context.application()), then));
    }

    /** Empty unless the range has been erased in this session, and not written since. */
    Optional<Download> open(int offset, int length) {
        int end = offset + length;
        int firstUnerased = erasedBlocks.nextClearBit(context.application().blockAt(offset));
        if ((firstUnerased <= context.application().blockAt(end - 1) && !isLenient())
                || !takenBytes.get(offset, end).isEmpty()) {
            return Optional.empty();
        }
        expectMore();
        takenBytes.set(offset, end);
        unfinishedBytes.set(offset, end);
        return Optional.of(new PlainDownload(
                context, partialUnits, offset, length, next -> eraseUnasked(offset, end, next), fault -> {
                    if (fault.equals(Fault.NONE)) {
                        lacksRefusedPart = false;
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

    /** An erase at the start of the installed image begins a new one. Any other adds to it. */
    boolean isReplacedByErasing(Extents offsets) {
        return installed && offsets.wholeBlocks(context.application()).contains(imageBytes.nextSetBit(0));
    }

    /**
     * If erased flash is still waiting for bytes, no check passes until another download has ended. If none is, an image that
     * is installed already stays so.
     */
    void noteRefusal() {
        lacksRefusedPart =
                requestedErases.list().stream().anyMatch(part -> imageBytes.nextClearBit(part.start()) < part.end());
        checked &= installed && !lacksRefusedPart;
    }

    /** Takes back what {@link #install} has done, if anything. */
    void withdraw(Runnable then) {
        installed = false;
        if (imageBytes.isEmpty()) {
            then.run();
        } else {
            context.journal().appendIfChanged(context.journal().entry().withoutImage(), then);
        }
    }

    /** Reads back what was downloaded. A wrong CRC stands until a right one covers those bytes, or they are erased. */
    void check(OptionalInt expectedCrc, Optional<Extents> range, Consumer<Boolean> then) {
        context.cpu()
                .verify(Operation.CHECKSUM_BYTE, range.map(Extents::bytes).orElse(imageBytes.cardinality()), () -> {
                    Optional<byte[]> flat = readBack(range.map(Extents::end).orElse(0));
                    if (flat.isPresent() && expectedCrc.isPresent()) {
                        compare(flat.get(), expectedCrc.getAsInt(), range);
                    }
                    checked = flat.isPresent() && wrongBytes.isEmpty() && !programmingFailed && !lacksRefusedPart;
                    if (checked) {
                        then.accept(true);
                    } else {
                        withdraw(() -> then.accept(false));
                    }
                });
    }

    /** Makes the checked image the application. The gaps inside its blocks come to hold the erased value. */
    void install(Consumer<Boolean> then) {
        if (installed) {
            then.accept(true);
            return;
        }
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
        ImageId unhashed = context.profile().flashMap().recordsOnlyShortHash() && gaps.isEmpty()
                ? ImageId.format1(imageBytes.length(), 0)
                : new ImageId(imageBytes.length(), gaps, "");
        // Another maker's checks are steps of its sequence, so this hash is only the model's bookkeeping.
        Runnable record = isLenient()
                ? () -> record(context.code().identifyInNoTime(unhashed), then)
                : () -> context.code().identify(unhashed, image -> record(image, then));
        Extents unerased = erasedBlocks.stream()
                .mapToObj(block -> Extents.ofBlock(context.application(), block))
                .reduce(unhashed.checked().wholeBlocks(context.application()), Extents::minus);
        partialUnits.programAllBut(
                0, () -> eraseFrom(unerased, () -> fillGaps(unhashed.checked(), record, failed)), failed);
    }

    private boolean isLenient() {
        return context.profile().diagnostics().lenient();
    }

    /** A lenient ECU erases for a download whatever no request has. The real one's time for that lies in its other steps. */
    private void eraseUnasked(int offset, int end, Runnable then) {
        int block = erasedBlocks.nextClearBit(context.application().blockAt(offset));
        if (block > context.application().blockAt(end - 1)) {
            then.run();
        } else {
            erasedBlocks.set(block);
            context.code().eraseInNoTime(block, () -> eraseUnasked(offset, end, then));
        }
    }

    private void expectMore() {
        if (checked) {
            latestBytes.clear();
        }
        checked = false;
        installed = false;
    }

    private void noteFailure(Fault fault) {
        checked = false;
        programmingFailed = true;
        context.events().emit(new EcuEvent.DownloadFailed(fault));
    }

    private Optional<byte[]> readBack(int leastBytes) {
        byte[] flat = context.code().erasedBytes(Math.max(leastBytes, imageBytes.length()));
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

    /** Without a range, testers differ in what they sum: the image with its gaps, its segments, or those since the last check. */
    private void compare(byte[] flat, int crc, Optional<Extents> range) {
        List<BitSet> meanings = range.map(given -> List.of(span(given.start(), given.end())))
                .orElseGet(() -> List.of(
                        span(imageBytes.nextSetBit(0), imageBytes.length()),
                        imageBytes,
                        latestBytes.isEmpty() ? imageBytes : latestBytes));
        meanings.stream()
                .filter(summed -> crcOf(flat, summed) == crc)
                .findFirst()
                .ifPresentOrElse(wrongBytes::andNot, () -> wrongBytes.or(meanings.get(meanings.size() - 1)));
    }

    private static BitSet span(int start, int end) {
        BitSet bytes = new BitSet();
        bytes.set(start, end);
        return bytes;
    }

    private static int crcOf(byte[] flat, BitSet chosen) {
        CRC32 crc = new CRC32();
        chosen.stream().forEach(offset -> crc.update(flat[offset]));
        return (int) crc.getValue();
    }

    private void record(Optional<ImageId> image, Consumer<Boolean> then) {
        Optional<JournalEntry> entry = image.map(id ->
                        context.journal().entry().plain(JournalEntry.Phase.INSTALLED, id, imageBytes.nextSetBit(0)))
                .filter(next -> Journal.hasRoomFor(context.profile(), next));
        installed = entry.isPresent();
        checked = installed;
        entry.ifPresentOrElse(
                next -> context.journal().append(next, () -> then.accept(true)), () -> then.accept(false));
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
        for (BitSet bytes : List.of(takenBytes, unfinishedBytes, imageBytes, latestBytes, wrongBytes)) {
            bytes.clear(start, end);
        }
        partialUnits.discard(start, end);

        programmingFailed &= !takenBytes.isEmpty();
    }
}
