package otasim.ecu.flash;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import otasim.delta.decode.Operation;
import otasim.ecu.profile.Bootloader;
import otasim.ecu.profile.CpuSpec;
import otasim.ecu.profile.Diagnostics;
import otasim.ecu.profile.EcuProfile;
import otasim.ecu.profile.FlashSpec;
import otasim.ecu.profile.Reservations;
import otasim.ecu.profile.Timing;

/** A made-up ECU that is small enough to check by eye: 6 code blocks of 1 KiB, the last for staging. */
public final class SmallPart {
    public static final int BLOCK_BYTES = 1_024;
    public static final int UNIT_BYTES = 64;

    private SmallPart() {}

    /** With a journal of so many blocks of that size. */
    public static EcuProfile profile(int journalBlocks, int journalBlockBytes) {
        Timing millisecond = Timing.fixed(1_000_000);
        FlashSpec code = new FlashSpec(
                0x1000,
                List.of(new FlashSpec.BlockGroup(6, BLOCK_BYTES, millisecond)),
                UNIT_BYTES,
                millisecond,
                Timing.fixed(0),
                0xFF,
                FlashSpec.ErasedReads.ERASED_VALUE,
                1_000);
        FlashSpec data = new FlashSpec(
                0,
                List.of(new FlashSpec.BlockGroup(journalBlocks, journalBlockBytes, millisecond)),
                4,
                millisecond,
                Timing.fixed(0),
                0xFF,
                FlashSpec.ErasedReads.UNDEFINED,
                100_000);
        CpuSpec cpu = new CpuSpec(
                1_000_000,
                Arrays.stream(Operation.values()).collect(Collectors.toMap(operation -> operation, operation -> 1)));
        return new EcuProfile(
                "small",
                "small",
                code,
                Reservations.ofStaging(1),
                data,
                7_680,
                BLOCK_BYTES,
                cpu,
                1_000_000,
                true,
                Bootloader.SAFE,
                Diagnostics.USUAL);
    }

    public static Cell cellAt(FlashArray array, int offset) {
        int block = array.layout().blockAt(offset);
        return array.block(block)
                .cells[(offset - array.layout().start(block)) / array.spec().programUnitBytes()];
    }

    public static EcuProfile profile() {
        return profile(4, 64);
    }

    public static byte[] randomBytes(long seed, int count) {
        byte[] bytes = new byte[count];
        new SplittableRandom(seed).nextBytes(bytes);
        return bytes;
    }
}
