package otasim.ecu.inplace;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import otasim.delta.bytes.Checksums;
import otasim.delta.decode.Operation;
import otasim.delta.patch.ImageId;
import otasim.ecu.event.EcuEvent;
import otasim.ecu.flash.Activity;
import otasim.ecu.flash.FlashController;
import otasim.ecu.flash.FlashOperation;
import otasim.ecu.flash.FlashReader;
import otasim.ecu.install.Cpu;
import otasim.ecu.profile.FlashSpec;
import otasim.link.uds.Fault;

/** The bootloader's driver for code flash. */
public final class CodeFlash {
    private static final FlashOperation.Area CODE = FlashOperation.Area.CODE;

    private final FlashController controller;
    private final FlashSpec spec;
    private final Cpu cpu;

    CodeFlash(FlashController controller, FlashSpec spec, Cpu cpu) {
        this.controller = controller;
        this.spec = spec;
        this.cpu = cpu;
    }

    FlashReader reader() {
        return controller.reader(CODE);
    }

    void erase(int block, Activity.Purpose purpose, Runnable then) {
        controller.erase(CODE, block, purpose, then);
    }

    /** Programs bytes from the start of a unit, padding the last one. Units that would stay erased are left alone. */
    void write(int offset, byte[] bytes, Activity.Purpose purpose, Runnable done, Consumer<Fault> failed) {
        byte[] units = padded(spec, bytes);
        if (spec.erasedReads() == FlashSpec.ErasedReads.ERASED_VALUE
                && Arrays.equals(units, erasedBytes(units.length))) {
            cpu.spend(EcuEvent.Task.DECODE, 0, done);
            return;
        }
        controller.program(CODE, offset, units, purpose, succeeded -> {
            if (succeeded) {
                done.run();
            } else {
                failed.accept(
                        new Fault(Fault.Cause.PROGRAMMING_FAILED, spec.layout().blockAt(offset)));
            }
        });
    }

    byte[] erasedBytes(int length) {
        byte[] bytes = new byte[length];
        Arrays.fill(bytes, (byte) spec.erasedValue());
        return bytes;
    }

    /** Checks that a range has this CRC. One that cannot be read fails. */
    void check(int offset, int length, int crc, Runnable passed, Runnable failed) {
        cpu.verify(Operation.CHECKSUM_BYTE, length, () -> {
            Optional<Integer> found = reader().read(offset, length).map(Checksums::crc32);
            (found.equals(Optional.of(crc)) ? passed : failed).run();
        });
    }

    /** Identifies the image in the first so many bytes; empty if they cannot be read. */
    void identify(int length, Consumer<Optional<ImageId>> then) {
        Runnable hash = () -> then.accept(reader().read(0, length).map(ImageId::of));
        cpu.verify(Operation.CHECKSUM_BYTE, length, hash);
    }

    void holds(ImageId image, Runnable passed, Runnable failed) {
        identify(image.bytes(), found -> (found.equals(Optional.of(image)) ? passed : failed).run());
    }

    /** Fills the last program unit up with the erased value. */
    public static byte[] padded(FlashSpec spec, byte[] bytes) {
        byte[] units = Arrays.copyOf(bytes, spec.units(bytes.length) * spec.programUnitBytes());
        Arrays.fill(units, bytes.length, units.length, (byte) spec.erasedValue());
        return units;
    }
}
