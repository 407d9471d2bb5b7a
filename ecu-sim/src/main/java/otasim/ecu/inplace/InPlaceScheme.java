package otasim.ecu.inplace;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import otasim.delta.bytes.Checksums;
import otasim.delta.decode.Operation;
import otasim.delta.image.AddressRange;
import otasim.delta.layout.Extents;
import otasim.ecu.event.BootAction;
import otasim.ecu.event.EcuEvent;
import otasim.ecu.flash.FlashController;
import otasim.ecu.flash.FlashMemory;
import otasim.ecu.install.Cpu;
import otasim.ecu.install.Download;
import otasim.ecu.install.InstallScheme;
import otasim.ecu.install.MemoryRange;
import otasim.ecu.journal.Journal;
import otasim.ecu.journal.JournalEntry;
import otasim.ecu.journal.JournalScan;
import otasim.ecu.journal.JournalScanner;
import otasim.ecu.profile.EcuProfile;
import otasim.ecu.profile.Reservations;
import otasim.link.event.EventSink;
import otasim.link.uds.PatchMode;
import otasim.link.uds.UpdateStatus;

/**
 * Updates the only image where it lies. From the first rewritten block to the last there is no application, and the
 * journal records how far the update has come. Each boot makes a new instance, which knows only what the journal says.
 */
public final class InPlaceScheme implements InstallScheme {
    private final JournalScanner scanner;
    private final JournalScan scan;
    private final BootContext context;
    private final StagingArea staging;
    private PlainLoader plain;

    public InPlaceScheme(EcuProfile profile, FlashMemory memory, FlashController flash, Cpu cpu, EventSink events) {
        Variant variant = Variant.of(profile);
        scanner = variant.scanner(profile, memory);
        scan = scanner.scan();
        Journal journal =
                variant.journal(profile, flash, scan, entry -> events.emit(new EcuEvent.JournalWritten(entry)));
        CodeFlash code = new CodeFlash(flash, profile.codeFlash(), cpu);
        context = new BootContext(profile, profile.applicationLayout(), cpu, code, journal, variant, events);
        staging = new StagingArea(code, memory.code().layout(), profile.programBufferBytes());
        plain = new PlainLoader(context);
    }

    /** The boot decision, which depends on the journal's entry alone. */
    public static BootAction decide(JournalEntry entry) {
        return switch (entry.phase()) {
            case INSTALLED -> BootAction.START_APPLICATION;
            case STAGED -> BootAction.FINISH_STAGED_BLOCK;
            case UPDATING -> entry.awaitsFinalCheck() ? BootAction.CHECK_IMAGE : BootAction.WAIT_TO_RESUME;
            case BLOCK_LOST -> BootAction.WAIT_FOR_WHOLE_BLOCK;
            case NO_IMAGE -> BootAction.WAIT_FOR_FULL_IMAGE;
        };
    }

    @Override
    public long bootNanos() {
        return context.profile().bootNanos() + scanner.elapsedNanos();
    }

    @Override
    public void boot(Consumer<Boolean> then) {
        context.events().emit(new EcuEvent.BootDecided(decide(entry()), scan));
        recover(applicationMayStart -> {
            staging.continueAfter(entry().stagingOffset());
            then.accept(applicationMayStart);
        });
    }

    @Override
    public UpdateStatus status() {
        UpdateStatus.State state = switch (entry().phase()) {
            case INSTALLED -> UpdateStatus.State.INSTALLED;
            case UPDATING -> UpdateStatus.State.UPDATING;
            case STAGED, BLOCK_LOST -> UpdateStatus.State.NEEDS_WHOLE_BLOCK;
            case NO_IMAGE -> UpdateStatus.State.NO_IMAGE;
        };
        return new UpdateStatus(state, entry().blocksDone(), entry().patchId());
    }

    @Override
    public Image image() {
        boolean installed = entry().phase() == JournalEntry.Phase.INSTALLED && contentBytes() > 0;
        return installed ? new Image(entry().image().hashHex(), contentBytes()) : Image.NONE;
    }

    @Override
    public Optional<byte[]> readImage() {
        return image().equals(Image.NONE) ? Optional.of(new byte[0]) : readContent();
    }

    @Override
    public long startAddress() {
        return context.profile().codeFlash().startAddress();
    }

    @Override
    public List<MemoryRange> applicationArea() {
        return context.profile().codeFlash().addresses().addressesOf(writable()).stream()
                .map(range -> new MemoryRange(range.start(), range.bytes()))
                .toList();
    }

    @Override
    public boolean isWritable(MemoryRange range) {
        Extents offsets = offsetsOf(range);
        return offsets.count() == 1
                && offsets.bytes() == range.sizeBytes()
                && offsets.minus(writable()).isEmpty();
    }

    @Override
    public void erase(List<MemoryRange> ranges, Runnable then) {
        plain.erase(ranges.stream().map(this::offsetsOf).reduce(Extents.NONE, Extents::union), then);
    }

    @Override
    public Optional<Download> openPlain(MemoryRange range) {
        return plain.open(offsetsOf(range).start(), (int) range.sizeBytes());
    }

    @Override
    public Optional<Download> openPatch(PatchMode mode, int chunkBytes, int firstRecord) {
        if (context.profile().ramBudget(chunkBytes).decoderBytes() < 0) {
            return Optional.empty();
        }
        plain = new PlainLoader(context);
        return Optional.of(new PatchDownload(context, staging, mode, chunkBytes, firstRecord));
    }

    @Override
    public boolean canCheck() {
        return plain.hasImage() || entry().awaitsFinalCheck() || entry().phase() == JournalEntry.Phase.INSTALLED;
    }

    @Override
    public void check(OptionalInt expectedCrc, Consumer<Boolean> then) {
        if (plain.hasImage()) {
            plain.check(expectedCrc, then);
        } else if (expectedCrc.isEmpty()) {
            finishPatch(then);
        } else {
            context.cpu().verify(Operation.CHECKSUM_BYTE, contentBytes(), () -> {
                if (readContent().map(Checksums::crc32).equals(Optional.of(expectedCrc.getAsInt()))) {
                    finishPatch(then);
                } else {
                    then.accept(false);
                }
            });
        }
    }

    @Override
    public void checkAndConclude(Consumer<Boolean> then) {
        if (plain.isChecked()) {
            conclude(then);
        } else {
            InstallScheme.super.checkAndConclude(then);
        }
    }

    @Override
    public void conclude(Consumer<Boolean> then) {
        PlainLoader concluded = plain;
        plain = new PlainLoader(context);
        if (concluded.isChecked()) {
            concluded.install(then);
        } else {
            then.accept(true);
        }
    }

    private void recover(Consumer<Boolean> then) {
        switch (decide(entry())) {
            case START_APPLICATION -> then.accept(true);
            case CHECK_IMAGE -> finishPatch(then);
            case FINISH_STAGED_BLOCK ->
                finishStagedBlock(() -> {
                    if (entry().phase() == JournalEntry.Phase.STAGED) {
                        then.accept(false);
                    } else {
                        recover(then);
                    }
                });
            case WAIT_TO_RESUME, WAIT_FOR_WHOLE_BLOCK, WAIT_FOR_FULL_IMAGE -> then.accept(false);
        }
    }

    private void finishStagedBlock(Runnable then) {
        JournalEntry entry = entry();
        int bytes = entry.image().keptBytes(context.application(), entry.targetBlock());
        Runnable copy = () -> context.journal().confirm(() -> BlockRewrite.fromStaging(context, fault -> then.run()));
        Runnable giveUp = () -> context.journal().append(entry.in(JournalEntry.Phase.BLOCK_LOST), then);
        context.code().check(entry.stagingOffset(), bytes, entry.targetCrc(), copy, giveUp);
    }

    /** Checks the image that a patch has made, and records it as installed. */
    private void finishPatch(Consumer<Boolean> then) {
        JournalEntry entry = entry();
        if (entry.phase() == JournalEntry.Phase.INSTALLED) {
            then.accept(true);
            return;
        }
        Journal journal = context.journal();
        Runnable install = () -> journal.append(entry.in(JournalEntry.Phase.INSTALLED), () -> then.accept(true));
        // After a failed check the update is forgotten, so that even the same full image starts from its first block.
        Runnable forget = () -> journal.append(entry.withoutImage(), () -> then.accept(false));
        context.code().holds(entry.image(), install, forget);
    }

    private JournalEntry entry() {
        return context.journal().entry();
    }

    private int contentBytes() {
        return entry().image().bytes() - entry().leadBytes();
    }

    private Optional<byte[]> readContent() {
        return CodeFlash.readFlat(
                        context.code().reader(),
                        entry().image(),
                        context.profile().codeFlash())
                .map(flat -> Arrays.copyOfRange(flat, entry().leadBytes(), flat.length));
    }

    /** A tester's erase would leave preserved bytes in RAM alone, so their blocks take only patches. */
    private Extents writable() {
        Reservations reserved = context.profile().reserved();
        return Extents.of(0, context.application().totalBytes())
                .minus(reserved.protectedBytes().union(reserved.preserved()).wholeBlocks(context.application()));
    }

    private Extents offsetsOf(MemoryRange range) {
        boolean isEmpty = range.address() < 0 || range.address() + range.sizeBytes() <= range.address();
        return isEmpty
                ? Extents.NONE
                : context.profile()
                        .codeFlash()
                        .addresses()
                        .offsetsOf(new AddressRange(range.address(), range.address() + range.sizeBytes()));
    }
}
