package otasim.ecu.inplace;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import otasim.delta.patch.RamBudget;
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
        staging = new StagingArea(code, memory.code().layout());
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
        return context.code().reader().read(entry().leadBytes(), image().bytes());
    }

    @Override
    public MemoryRange applicationArea() {
        long startAddress = context.profile().codeFlash().startAddress();
        return new MemoryRange(startAddress, context.application().totalBytes());
    }

    @Override
    public void erase(MemoryRange range, Runnable then) {
        plain.erase(offsetOf(range), (int) range.sizeBytes(), then);
    }

    @Override
    public Optional<Download> openPlain(MemoryRange range) {
        return plain.open(offsetOf(range), (int) range.sizeBytes());
    }

    @Override
    public Optional<Download> openPatch(PatchMode mode, int chunkBytes, int firstRecord) {
        if (new RamBudget(context.profile().ramBudgetBytes(), chunkBytes).decoderBytes() < 0) {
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
            Runnable failed = () -> then.accept(false);
            int crc = expectedCrc.getAsInt();
            context.code().check(entry().leadBytes(), contentBytes(), crc, () -> finishPatch(then), failed);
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
            case FINISH_STAGED_BLOCK -> finishStagedBlock(() -> recover(then));
            case WAIT_TO_RESUME, WAIT_FOR_WHOLE_BLOCK, WAIT_FOR_FULL_IMAGE -> then.accept(false);
        }
    }

    private void finishStagedBlock(Runnable then) {
        JournalEntry entry = entry();
        int bytes = context.application()
                .usedBytes(entry.targetBlock(), entry.image().bytes());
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

    private int offsetOf(MemoryRange range) {
        return (int) (range.address() - applicationArea().address());
    }
}
