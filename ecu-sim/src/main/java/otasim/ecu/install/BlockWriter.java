package otasim.ecu.install;

import java.util.function.Consumer;
import otasim.delta.bytes.Checksums;
import otasim.delta.decode.ByteSource;
import otasim.delta.decode.Operation;
import otasim.delta.patch.BlockHeader;
import otasim.ecu.event.EcuEvent;
import otasim.ecu.flash.Activity;
import otasim.ecu.journal.JournalEntry;
import otasim.ecu.profile.Bootloader;
import otasim.link.uds.Fault;

/** Takes one block's decoded bytes to their place, by one of the three routes. Each callback gets a fault, or none. */
sealed interface BlockWriter extends ByteSource {
    EcuEvent.Route route();

    void open(Runnable then);

    void write(int position, byte[] bytes, Consumer<Fault> then);

    /** Checks the block, puts it in place and records that. */
    void commit(Consumer<Fault> then);

    /** The block being written, with the journal entry that says that its update has begun. */
    record Target(Board board, BlockHeader header, int bytes, JournalEntry progress) {
        int index() {
            return header.index();
        }

        Consumer<Boolean> orFault(Fault.Cause cause, int block, Consumer<Fault> then) {
            return succeeded -> then.accept(succeeded ? Fault.NONE : new Fault(cause, block));
        }

        void write(int offset, byte[] piece, Activity.Purpose purpose, Consumer<Fault> then) {
            board.code()
                    .write(
                            offset,
                            piece,
                            purpose,
                            orFault(
                                    Fault.Cause.PROGRAMMING_FAILED,
                                    board.code().layout().blockAt(offset),
                                    then));
        }

        void check(int offset, Runnable passed, Consumer<Fault> failed) {
            board.code().check(offset, bytes, header.crc(), matches -> proceedIf(matches, passed, failed));
        }

        void proceedIf(boolean checksumMatches, Runnable passed, Consumer<Fault> failed) {
            if (checksumMatches) {
                passed.run();
            } else {
                failed.accept(new Fault(Fault.Cause.BLOCK_CHECKSUM, index()));
            }
        }

        void record(JournalEntry entry, Runnable then) {
            if (board.journal().entry().equals(entry)) {
                then.run();
            } else {
                board.journal().append(entry, then);
            }
        }
    }

    /** For a block that needs none of its old bytes: after a cut it is simply decoded again. */
    record Direct(Target target) implements BlockWriter {
        @Override
        public EcuEvent.Route route() {
            return EcuEvent.Route.DIRECT;
        }

        @Override
        public void open(Runnable then) {
            target.record(
                    target.progress(),
                    () -> target.board().code().erase(target.index(), Activity.Purpose.APPLICATION, then));
        }

        @Override
        public void write(int position, byte[] bytes, Consumer<Fault> then) {
            target.write(start() + position, bytes, Activity.Purpose.APPLICATION, then);
        }

        @Override
        public int read(int position) {
            return target.board().code().reader().read(start() + position);
        }

        @Override
        public void commit(Consumer<Fault> then) {
            target.check(
                    start(),
                    () -> BlockRewrite.recordDone(target.board(), target.index(), () -> then.accept(Fault.NONE)),
                    then);
        }

        private int start() {
            return target.board().application().start(target.index());
        }
    }

    /** Through a spare block, from which a boot can finish. */
    final class ViaFlash implements BlockWriter {
        private final Target target;
        private final StagingArea staging;
        private int offset;

        ViaFlash(Target target, StagingArea staging) {
            this.target = target;
            this.staging = staging;
        }

        @Override
        public EcuEvent.Route route() {
            return EcuEvent.Route.VIA_FLASH;
        }

        @Override
        public void open(Runnable then) {
            staging.claim(target.bytes(), claimed -> {
                offset = claimed;
                then.run();
            });
        }

        @Override
        public void write(int position, byte[] bytes, Consumer<Fault> then) {
            target.write(offset + position, bytes, Activity.Purpose.STAGING, fault -> {
                if (!fault.equals(Fault.NONE)) {
                    staging.leaveBlock();
                }
                then.accept(fault);
            });
        }

        @Override
        public int read(int position) {
            return target.board().code().reader().read(offset + position);
        }

        @Override
        public void commit(Consumer<Fault> then) {
            JournalEntry staged = target.progress()
                    .staged(offset, target.index(), target.header().crc());
            Consumer<Boolean> rewritten = target.orFault(Fault.Cause.PROGRAMMING_FAILED, target.index(), then);
            target.check(
                    offset,
                    () -> target.record(staged, () -> BlockRewrite.fromStaging(target.board(), rewritten)),
                    then);
        }
    }

    /** Through RAM. The journal says beforehand that a cut will lose the block. */
    record ViaRam(Target target, byte[] ram) implements BlockWriter {
        @Override
        public EcuEvent.Route route() {
            return EcuEvent.Route.VIA_RAM;
        }

        @Override
        public void open(Runnable then) {
            then.run();
        }

        @Override
        public void write(int position, byte[] bytes, Consumer<Fault> then) {
            System.arraycopy(bytes, 0, ram, position, bytes.length);
            then.accept(Fault.NONE);
        }

        @Override
        public int read(int position) {
            return ram[position] & 0xFF;
        }

        @Override
        public void commit(Consumer<Fault> then) {
            Board board = target.board();
            JournalEntry atRisk = board.profile().bootloader() == Bootloader.NO_STAGING
                    ? target.progress()
                    : target.progress().in(JournalEntry.Phase.BLOCK_LOST);
            Consumer<Boolean> rewritten = target.orFault(Fault.Cause.PROGRAMMING_FAILED, target.index(), then);
            Runnable rewrite =
                    () -> target.record(atRisk, () -> BlockRewrite.fromRam(board, target.header(), ram, rewritten));
            board.cpu()
                    .verify(
                            Operation.CHECKSUM_BYTE,
                            ram.length,
                            () -> target.proceedIf(
                                    Checksums.crc32(ram) == target.header().crc(), rewrite, then));
        }
    }
}
