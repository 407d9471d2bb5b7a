package otasim.ecu.journal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Optional;
import otasim.delta.bytes.Checksums;
import otasim.delta.patch.ImageId;
import otasim.ecu.profile.FlashSpec;

/** A journal record's bytes: a little-endian body that ends in its CRC, then one program unit as a seal. */
final class RecordFormat {
    static final int BODY_BYTES = 44;
    private static final int CRC_OFFSET = BODY_BYTES - Integer.BYTES;
    private static final short MAGIC = 'O' | 'J' << 8;
    private static final byte VERSION = 1;
    private static final byte SEAL = 0x5A;

    private final int unitBytes;

    RecordFormat(FlashSpec dataFlash) {
        unitBytes = dataFlash.programUnitBytes();
    }

    int sealOffset() {
        return (BODY_BYTES + unitBytes - 1) / unitBytes * unitBytes;
    }

    int slotBytes() {
        return sealOffset() + unitBytes;
    }

    byte[] encode(int sequence, JournalEntry entry) {
        ByteBuffer out = ByteBuffer.allocate(slotBytes()).order(ByteOrder.LITTLE_ENDIAN);
        out.putShort(MAGIC)
                .put(VERSION)
                .put((byte) entry.phase().code)
                .putInt(sequence)
                .putInt(entry.patchId());
        out.putInt(entry.image().bytes()).putInt(entry.image().hash()).putInt(entry.leadBytes());

        out.putInt(entry.stagingOffset()).putInt(entry.targetCrc());
        out.putShort((short) entry.blocksDone())
                .putShort((short) entry.blockCount())
                .putShort((short) entry.targetBlock());
        out.putInt(CRC_OFFSET, Checksums.crc32(out.array(), 0, CRC_OFFSET));
        Arrays.fill(out.array(), sealOffset(), slotBytes(), SEAL);
        return out.array();
    }

    static boolean isIntact(byte[] body) {
        ByteBuffer in = wrap(body);
        return in.getShort() == MAGIC
                && in.get() == VERSION
                && in.getInt(CRC_OFFSET) == Checksums.crc32(body, 0, CRC_OFFSET);
    }

    static int sequence(byte[] body) {
        return wrap(body).getInt(4);
    }

    static Optional<JournalEntry> decode(byte[] body) {
        ByteBuffer in = wrap(body);
        return Arrays.stream(JournalEntry.Phase.values())
                .filter(phase -> phase.code == body[3])
                .findFirst()
                .map(phase -> new JournalEntry(
                        phase,
                        in.getInt(8),
                        new ImageId(in.getInt(12), in.getInt(16)),
                        in.getInt(20),
                        in.getChar(32),
                        in.getChar(34),
                        in.getInt(24),
                        in.getChar(36),
                        in.getInt(28)));
    }

    private static ByteBuffer wrap(byte[] body) {
        return ByteBuffer.wrap(body).order(ByteOrder.LITTLE_ENDIAN);
    }
}
