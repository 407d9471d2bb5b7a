package otasim.ecu.journal;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import otasim.delta.decode.Operation;
import otasim.delta.layout.BlockLayout;
import otasim.ecu.flash.FlashMemory;
import otasim.ecu.flash.FlashOperation;
import otasim.ecu.flash.FlashReader;
import otasim.ecu.profile.EcuProfile;

/**
 * Reads the {@link Journal} at boot, and picks the record that counts: the sealed one with the highest sequence number.
 *
 * <p>It can happen that no record is sealed. Each boot writes its first record into the next block of the ring. If the
 * power fails during that record's seal at boot after boot, the ring comes round and erases the last good seal, and the
 * weak seals may all read as blank later. None of those boots got as far as changing code flash, so every record that
 * is left is still true. The oldest is taken: a later boot saw its seal, which proves that its body was finished.
 */
public class JournalScanner {
    /** How far the writing of a record got. */
    protected enum State {
        TORN,
        UNSEALED,
        SEALED
    }

    private record Found(byte[] body, int sequence, int block) {}

    private final EcuProfile profile;
    private final RecordFormat format;
    private final FlashReader reader;
    private final BlockLayout layout;
    private @Nullable Found newestSealed;
    private @Nullable Found oldestWhole;
    private int highestSequence;
    private int blankChecks;
    private int checksumBytes;

    public JournalScanner(EcuProfile profile, FlashMemory memory) {
        this.profile = profile;
        format = new RecordFormat(profile.dataFlash());
        reader = new FlashReader(memory.area(FlashOperation.Area.DATA));
        layout = memory.area(FlashOperation.Area.DATA).layout();
    }

    public final JournalScan scan() {
        for (int block = 0; block < layout.blockCount(); block++) {
            int lastSlot = layout.start(block + 1) - format.slotBytes();
            for (int slot = layout.start(block); slot <= lastSlot && !isBlank(slot); slot += format.slotBytes()) {
                read(block, slot);
            }
        }
        Optional<Found> counting = Optional.ofNullable(newestSealed == null ? oldestWhole : newestSealed);
        JournalEntry entry = counting.flatMap(found -> RecordFormat.decode(found.body()))
                .filter(found -> found.fits(
                        profile.applicationLayout(), profile.codeFlash().layout()))
                .orElse(JournalEntry.NONE);
        int block = counting.map(Found::block).orElse(layout.blockCount() - 1);
        return new JournalScan(entry, block, highestSequence + 1);
    }

    /** The time that the scan's blank checks and CRCs took. */
    public final long elapsedNanos() {
        return blankChecks * profile.dataFlash().blankCheckTime().typicalNanos()
                + profile.cpu().nanosOf(Operation.CHECKSUM_BYTE, checksumBytes);
    }

    protected State stateOf(byte[] body, int slot) {
        if (!RecordFormat.isIntact(body)) {
            return State.TORN;
        }
        return isBlank(slot + format.sealOffset()) ? State.UNSEALED : State.SEALED;
    }

    private void read(int block, int slot) {
        checksumBytes += RecordFormat.BODY_BYTES;
        Optional<byte[]> body = reader.read(slot, RecordFormat.BODY_BYTES);
        State state = body.map(bytes -> stateOf(bytes, slot)).orElse(State.TORN);
        if (state == State.TORN) {
            return;
        }
        Found found = new Found(body.get(), RecordFormat.sequence(body.get()), block);
        highestSequence = Math.max(highestSequence, found.sequence());
        if (oldestWhole == null || found.sequence() < oldestWhole.sequence()) {
            oldestWhole = found;
        }
        if (state == State.SEALED && (newestSealed == null || found.sequence() > newestSealed.sequence())) {
            newestSealed = found;
        }
    }

    private boolean isBlank(int offset) {
        blankChecks++;
        return reader.isBlank(offset);
    }
}
