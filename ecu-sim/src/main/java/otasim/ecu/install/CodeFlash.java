package otasim.ecu.install;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import otasim.delta.bytes.Checksums;
import otasim.delta.decode.Operation;
import otasim.delta.layout.BlockLayout;
import otasim.delta.patch.ImageId;
import otasim.ecu.event.EcuEvent;
import otasim.ecu.flash.Activity;
import otasim.ecu.flash.FlashController;
import otasim.ecu.flash.FlashOperation;
import otasim.ecu.flash.FlashReader;
import otasim.ecu.profile.FlashSpec;
import otasim.link.uds.Fault;

/** The bootloader's driver for code flash. */
public final class CodeFlash {
    private static final FlashOperation.Area CODE = FlashOperation.Area.CODE;

    private final FlashController controller;
    private final FlashSpec spec;
    private final Cpu cpu;

    public CodeFlash(FlashController controller, FlashSpec spec, Cpu cpu) {
        this.controller = controller;
        this.spec = spec;
        this.cpu = cpu;
    }

    public BlockLayout layout() {
        return controller.layout(CODE);
    }

    public FlashReader reader() {
        return controller.reader(CODE);
    }

    void erase(int block, Activity.Purpose purpose, Runnable then) {
        controller.erase(CODE, block, purpose, then);
    }

    /** Programs bytes from the start of a unit, padding the last one. Units that would stay erased are left alone. */
    void write(int offset, byte[] bytes, Activity.Purpose purpose, Consumer<Boolean> then) {
        byte[] units = padded(spec, bytes);
        if (spec.erasedReads() == FlashSpec.ErasedReads.ERASED_VALUE && isAllErased(units)) {
            cpu.spend(EcuEvent.Task.DECODE, 0, () -> then.accept(true));
        } else {
            controller.program(CODE, offset, units, purpose, then);
        }
    }

    void writeApplication(int offset, byte[] bytes, Runnable done, Consumer<Fault> failed) {
        write(offset, bytes, Activity.Purpose.APPLICATION, succeeded -> {
            if (succeeded) {
                done.run();
            } else {
                failed.accept(new Fault(Fault.Cause.PROGRAMMING_FAILED, layout().blockAt(offset)));
            }
        });
    }

    byte[] erasedBytes(int length) {
        byte[] bytes = new byte[length];
        Arrays.fill(bytes, (byte) spec.erasedValue());
        return bytes;
    }

    /** Tells whether a range has this CRC. One that cannot be read has not. */
    public void check(int offset, int length, int crc, Consumer<Boolean> then) {
        checksum(offset, length, found -> then.accept(found.equals(Optional.of(crc))));
    }

    /** Identifies the image in the first so many bytes; empty if they cannot be read. */
    void identify(int length, Consumer<Optional<ImageId>> then) {
        cpu.verify(
                Operation.CHECKSUM_BYTE,
                length,
                () -> then.accept(reader().read(0, length).map(ImageId::of)));
    }

    void holds(ImageId image, Consumer<Boolean> then) {
        identify(image.bytes(), found -> then.accept(found.equals(Optional.of(image))));
    }

    private void checksum(int offset, int length, Consumer<Optional<Integer>> then) {
        cpu.verify(
                Operation.CHECKSUM_BYTE,
                length,
                () -> then.accept(reader().read(offset, length).map(Checksums::crc32)));
    }

    /** Fills the last program unit up with the erased value. */
    public static byte[] padded(FlashSpec spec, byte[] bytes) {
        byte[] units = Arrays.copyOf(bytes, spec.units(bytes.length) * spec.programUnitBytes());
        Arrays.fill(units, bytes.length, units.length, (byte) spec.erasedValue());
        return units;
    }

    private boolean isAllErased(byte[] bytes) {
        for (byte value : bytes) {
            if (value != (byte) spec.erasedValue()) {
                return false;
            }
        }
        return true;
    }
}
