package otasim.ecu.uds;

import java.util.zip.CRC32;

/** The CRCs of what has crossed the bus, for a tester that sums what it sent: the last download, or all since the last check. */
final class BytesSent {
    /** Where a download goes. */
    enum Kind {
        NONE,
        DRIVER,
        IMAGE,
        PATCH
    }

    private final CRC32 last = new CRC32();
    private final CRC32 sinceCheck = new CRC32();
    private Kind kind = Kind.NONE;
    private boolean checked;

    Kind kind() {
        return kind;
    }

    void begin(Kind next) {
        if (checked || next != kind) {
            sinceCheck.reset();
        }
        last.reset();
        kind = next;
        checked = false;
    }

    void add(byte[] chunk) {
        last.update(chunk);
        sinceCheck.update(chunk);
    }

    boolean check(int crc) {
        checked = true;
        return kind != Kind.NONE && (crc == (int) last.getValue() || crc == (int) sinceCheck.getValue());
    }
}
