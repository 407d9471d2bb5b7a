package otasim.ecu.inplace;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import otasim.delta.bytes.Checksums;
import otasim.ecu.event.EcuEvent;
import otasim.ecu.flash.Activity;
import otasim.ecu.journal.JournalEntry;
import otasim.link.uds.Fault;

/** Replaces an application block by a checked copy, and records that. Both an update and a boot end a block this way. */
final class BlockRewrite {
    private static final int MAX_ATTEMPTS = 3;

    /** Where the copy lies. */
    @FunctionalInterface
    private interface Copy {
        Optional<byte[]> read(int position, int length);
    }

    private final BootContext context;
    private final int block;
    private final int bytes;
    private final int crc;
    private final Copy copy;
    private final Consumer<Fault> then;
    private int attempts;

    private BlockRewrite(BootContext context, int block, int crc, Copy copy, Consumer<Fault> then) {
        this.context = context;
        this.block = block;
        this.crc = crc;
        this.copy = copy;
        this.then = then;
        bytes = context.journal().entry().image().keptBytes(context.application(), block);
    }

    /** Finishes the block that the journal says is staged. */
    static void fromStaging(BootContext context, Consumer<Fault> then) {
        JournalEntry entry = context.journal().entry();
        Copy staged = (position, length) -> context.code().reader().read(entry.stagingOffset() + position, length);
        new BlockRewrite(context, entry.targetBlock(), entry.targetCrc(), staged, then).attempt();
    }

    static void fromRam(BootContext context, int block, byte[] ram, Consumer<Fault> then) {
        Copy inRam = (position, length) -> Optional.of(Arrays.copyOfRange(ram, position, position + length));
        new BlockRewrite(context, block, Checksums.crc32(ram), inRam, then).attempt();
    }

    static void recordDone(BootContext context, int block, Consumer<Fault> then) {
        JournalEntry entry = context.journal().entry();
        int bytes = entry.image().keptBytes(context.application(), block);
        context.journal().append(entry.blockDone(bytes), () -> {
            context.events().emit(new EcuEvent.BlockInstalled(block));
            then.accept(Fault.NONE);
        });
    }

    private void attempt() {
        if (attempts++ == MAX_ATTEMPTS) {
            // The block is now useless in place. Should the fault pass, it can still be sent whole. But nobody can
            // send preserved bytes, so their copy in staging has to go on counting.
            JournalEntry entry = context.journal().entry();
            boolean keepsCopy = entry.phase() == JournalEntry.Phase.STAGED
                    && entry.image().holes().overlaps(context.application(), block);
            context.journal()
                    .appendIfChanged(
                            keepsCopy ? entry : entry.in(JournalEntry.Phase.BLOCK_LOST),
                            () -> then.accept(new Fault(Fault.Cause.PROGRAMMING_FAILED, block)));
        } else {
            context.code().erase(block, Activity.Purpose.APPLICATION, () -> copyFrom(0));
        }
    }

    private void copyFrom(int position) {
        int start = context.application().start(block);
        if (position >= bytes) {
            context.code().check(start, bytes, crc, () -> recordDone(context, block, then), this::attempt);
            return;
        }
        Optional<byte[]> piece =
                copy.read(position, Math.min(context.profile().programBufferBytes(), bytes - position));
        if (piece.isEmpty()) {
            attempt();
            return;
        }
        Runnable next = () -> copyFrom(position + piece.get().length);
        context.code().write(start + position, piece.get(), Activity.Purpose.APPLICATION, next, fault -> attempt());
    }
}
