package otasim.ecu.install;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import otasim.link.uds.PatchMode;
import otasim.link.uds.UpdateStatus;

/**
 * How an ECU gets from one image to the next. It is all that the UDS server knows of flash, journal and staging. Work
 * takes simulated time, so a method that does any reports through {@code then}, which a power cut may keep from running.
 * The defaults are those of a scheme that takes only patches.
 */
public interface InstallScheme {
    /** An installed image. Its size leaves out the erased gap before its first address. */
    record Image(String version, int bytes) {
        public static final Image NONE = new Image("no image", 0);
    }

    /** The time from power or reset until {@link #boot}, which includes reading the scheme's stored state. */
    long bootNanos();

    /** Finishes whatever needs no gateway, then tells whether the application may start. */
    void boot(Consumer<Boolean> then);

    /** Never {@code RUNNING}, since only the server knows whether a tester has stopped the application. */
    UpdateStatus status();

    Image image();

    /** The bytes of {@link #image}, for its digest. Empty if they cannot be read. */
    Optional<byte[]> readImage();

    /** The first address of the code flash, to which patches are addressed. */
    long startAddress();

    /** All that a tester may erase and write, at the flash's own addresses. */
    default List<MemoryRange> applicationArea() {
        return List.of();
    }

    /** Whether the range lies in that area, at any of its addresses. The server passes on no other. */
    default boolean isWritable(MemoryRange range) {
        return false;
    }

    /** Whether the range lies in the code flash, outside its protected bytes. */
    default boolean isReadable(MemoryRange range) {
        return false;
    }

    /** Whether any of these addresses is flash. */
    default boolean touchesFlash(MemoryRange range) {
        return false;
    }

    /** The bytes of a readable range. Empty if its cells cannot be read. */
    default Optional<byte[]> read(MemoryRange range) {
        return Optional.empty();
    }

    /** What a tester has written under this data identifier. */
    default Optional<byte[]> fingerprint(int identifier) {
        return Optional.empty();
    }

    /** Keeps the value across power cuts. False if there is no room for it. */
    default void writeFingerprint(int identifier, byte[] value, Consumer<Boolean> then) {
        then.accept(true);
    }

    /** The server has refused a request to erase or download, so the tester had more in mind than it has done. */
    default void noteRefusal() {}

    /** Erases every block that the ranges touch. */
    default void erase(List<MemoryRange> ranges, Runnable then) {
        throw new IllegalStateException("nothing is writable");
    }

    /** Opens the download of one segment of a plain image. Empty unless the range is erased and ready for it. */
    default Optional<Download> openPlain(MemoryRange range) {
        return Optional.empty();
    }

    /** Opens the download of a patch's preamble and its records from one on. Empty if the buffers do not fit in RAM. */
    Optional<Download> openPatch(PatchMode mode, int chunkBytes, int firstRecord);

    /** Whether {@link #check} has something to check. */
    boolean canCheck();

    /** Checks what was downloaded, against the tester's CRC if there is one. A patch that passes is installed. */
    void check(Checksum expected, Consumer<Boolean> then);

    /** The tester says that nothing more will come: checks the image, and lets it start. */
    default void checkAndConclude(Consumer<Boolean> then) {
        check(Checksum.NONE, passed -> {
            if (passed) {
                conclude(then);
            } else {
                then.accept(false);
            }
        });
    }

    /** The tester begins anew, so whatever it has loaded of a plain image is given up. */
    default void startOver(Runnable then) {
        then.run();
    }

    /** The tester leaves: installs a checked plain image, and gives any other up. False if installing fails. */
    default void conclude(Consumer<Boolean> then) {
        then.accept(true);
    }
}
