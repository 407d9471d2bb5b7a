package otasim.ecu.inplace;

import java.util.function.Consumer;
import otasim.delta.bytes.Checksums;
import otasim.delta.decode.ByteSource;
import otasim.delta.decode.Operation;
import otasim.delta.patch.BlockHeader;
import otasim.delta.patch.PatchDecoder;
import otasim.ecu.flash.Activity;
import otasim.ecu.journal.JournalEntry;
import otasim.link.uds.Fault;

/** Takes one block's decoded bytes to their place, by one of the three routes. */
abstract sealed class BlockWriter implements ByteSource {
    final BootContext context;
    final BlockHeader block;
    /** The journal entry that says that the update has come as far as this block. */
    final JournalEntry progress;

    final int blockBytes;
    /** Where in code flash the decoded bytes go, unless they go to RAM. */
    int offset;

    private BlockWriter(BootContext context, PatchDecoder decoder, JournalEntry progress) {
        this.context = context;
        this.progress = progress;
        block = decoder.block();
        blockBytes = decoder.blockBytes();
    }

    /** Prepares the place that the bytes are written to, if it needs that. */
    void open(Runnable then) {
        then.run();
    }

    abstract void write(int position, byte[] bytes, Runnable done, Consumer<Fault> failed);

    /** Checks the block, puts it in place and records that. {@code then} gets a fault, or none. */
    abstract void commit(Consumer<Fault> then);

    @Override
    public int read(int position) {
        return context.code().reader().read(offset + position);
    }

    final void check(Runnable passed, Consumer<Fault> failed) {
        Fault fault = new Fault(Fault.Cause.BLOCK_CHECKSUM, block.index());
        context.code().check(offset, blockBytes, block.crc(), passed, () -> failed.accept(fault));
    }

    /** For a block that needs none of its old bytes: after a cut it is simply decoded again. */
    static final class Direct extends BlockWriter {
        Direct(BootContext context, PatchDecoder decoder, JournalEntry progress) {
            super(context, decoder, progress);
        }

        @Override
        void open(Runnable then) {
            offset = context.application().start(block.index());
            Runnable erase = () -> context.code().erase(block.index(), Activity.Purpose.APPLICATION, then);
            context.journal().appendIfChanged(progress, erase);
        }

        @Override
        void write(int position, byte[] bytes, Runnable done, Consumer<Fault> failed) {
            context.code().write(offset + position, bytes, Activity.Purpose.APPLICATION, done, failed);
        }

        @Override
        void commit(Consumer<Fault> then) {
            check(() -> BlockRewrite.recordDone(context, block.index(), then), then);
        }
    }

    /** Through a spare block, from which a boot can finish. */
    static final class ViaFlash extends BlockWriter {
        private final StagingArea staging;

        ViaFlash(BootContext context, PatchDecoder decoder, JournalEntry progress, StagingArea staging) {
            super(context, decoder, progress);
            this.staging = staging;
        }

        @Override
        void open(Runnable then) {
            staging.allocate(blockBytes, allocated -> {
                offset = allocated;
                then.run();
            });
        }

        @Override
        void write(int position, byte[] bytes, Runnable done, Consumer<Fault> failed) {
            context.code().write(offset + position, bytes, Activity.Purpose.STAGING, done, fault -> {
                staging.skipRestOfBlock();
                failed.accept(fault);
            });
        }

        @Override
        void commit(Consumer<Fault> then) {
            JournalEntry staged = progress.staged(offset, block.index(), block.crc());
            check(() -> context.journal().appendIfChanged(staged, () -> BlockRewrite.fromStaging(context, then)), then);
        }
    }

    /** Through RAM. The journal says beforehand that a cut will lose the block. */
    static final class ViaRam extends BlockWriter {
        private final byte[] ram = new byte[blockBytes];

        ViaRam(BootContext context, PatchDecoder decoder, JournalEntry progress) {
            super(context, decoder, progress);
        }

        @Override
        void write(int position, byte[] bytes, Runnable done, Consumer<Fault> failed) {
            System.arraycopy(bytes, 0, ram, position, bytes.length);
            done.run();
        }

        @Override
        public int read(int position) {
            return ram[position] & 0xFF;
        }

        @Override
        void commit(Consumer<Fault> then) {
            context.cpu().verify(Operation.CHECKSUM_BYTE, ram.length, () -> {
                if (Checksums.crc32(ram) == block.crc()) {
                    JournalEntry atRisk = context.variant().whileOnlyInRam(progress);
                    context.journal().appendIfChanged(atRisk, () -> BlockRewrite.fromRam(context, block, ram, then));
                } else {
                    then.accept(new Fault(Fault.Cause.BLOCK_CHECKSUM, block.index()));
                }
            });
        }
    }
}
