package otasim.delta.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import otasim.delta.codec.DiffHints;
import otasim.delta.decode.PatchException;
import otasim.delta.patch.Differ;
import otasim.delta.patch.InPlaceApplier;
import otasim.delta.patch.Patch;
import otasim.delta.patch.RamBudget;
import otasim.delta.patch.RamUse;

class EveryMethodRefusalTest {
    private final Update update = Update.small();

    @ParameterizedTest
    @EnumSource(
            value = Method.class,
            names = {"FULL", "COMPRESSED"},
            mode = EnumSource.Mode.EXCLUDE)
    void aWrongBaseIsRefused(Method method) {
        Patch patch = update.patch(method);
        byte[] oneBitOff = update.oldImage().clone();
        oneBitOff[700] ^= 1;
        for (byte[] base : List.of(oneBitOff, update.newImage(), new byte[0])) {
            assertThatThrownBy(() -> InPlaceApplier.apply(base, patch, RamBudget.DEFAULT))
                    .isInstanceOfSatisfying(
                            PatchException.class, e -> assertThat(e.kind()).isEqualTo(PatchException.Kind.WRONG_BASE))
                    .hasMessageContaining("another base image");
            assertNeverAWrongImage(new Update(base, update.newImage(), update.layout()), patch.bytes(), "a wrong base");
        }
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void everyTruncationIsRefused(Method method) {
        byte[] bytes = update.patch(method).bytes();
        for (int length = 0; length < bytes.length; length++) {
            byte[] cut = Arrays.copyOf(bytes, length);
            assertThrows(PatchException.class, () -> Patch.parse(cut), "parsing " + length + " bytes");
            assertThrows(
                    PatchException.class,
                    () -> new StreamedFlash(update).install(cut),
                    "streaming " + length + " bytes");
        }
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void damageToAnyByteNeverGivesAWrongImage(Method method) {
        byte[] bytes = update.patch(method).bytes();
        for (int offset = 0; offset < bytes.length; offset++) {
            for (int mask : new int[] {1 << (offset % Byte.SIZE), 0xFF}) {
                byte[] damaged = bytes.clone();
                damaged[offset] ^= (byte) mask;
                String what = "byte " + offset + " XOR " + mask;
                assertThrows(PatchException.class, () -> Patch.parse(damaged), what);
                assertNeverAWrongImage(update, damaged, what);
            }
        }
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void aBudgetOneByteShortIsRefused(Method method) {
        Patch patch = update.patch(method);
        RamUse ram = InPlaceApplier.apply(update.oldImage(), patch, RamBudget.DEFAULT)
                .ram();
        int neededBytes = ram.decoderBytes() + ram.bufferBytes();

        assertThat(new StreamedFlash(update)
                        .withBudget(new RamBudget(neededBytes, 256))
                        .install(patch.bytes()))
                .isEqualTo(update.newImage());
        assertExceedsRam(() -> InPlaceApplier.apply(update.oldImage(), patch, new RamBudget(neededBytes - 1, 256)));
        RamBudget buffersOnly = new RamBudget(ram.bufferBytes(), 256);
        assertExceedsRam(() -> Differ.diff(
                method, update.oldImage(), update.newImage(), update.layout(), buffersOnly, DiffHints.NONE));
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void anUnknownVersionOrMethodIsNamed(Method method) {
        Map.of(3, "format version 200", 4, "method 200").forEach((offset, name) -> {
            byte[] bytes = update.patch(method).bytes().clone();
            bytes[offset] = (byte) 200;
            for (Runnable reader :
                    List.<Runnable>of(() -> Patch.parse(bytes), () -> new StreamedFlash(update).install(bytes))) {
                PatchException refusal = assertThrows(PatchException.class, reader::run);
                assertThat(refusal.kind()).isEqualTo(PatchException.Kind.UNSUPPORTED);
                assertThat(refusal).hasMessageContainingAll(name, "newer otasim");
            }
        });
    }

    /** Some damage is harmless to a stream, such as to the last bits of a range code. */
    private static void assertNeverAWrongImage(Update update, byte[] stream, String what) {
        try {
            assertThat(new StreamedFlash(update).install(stream)).as(what).isEqualTo(update.newImage());
        } catch (RuntimeException e) {
            assertThat(e).as(what).isInstanceOf(PatchException.class);
        }
    }

    private static void assertExceedsRam(Runnable action) {
        PatchException refusal = assertThrows(PatchException.class, action::run);
        assertThat(refusal.kind()).isEqualTo(PatchException.Kind.EXCEEDS_RAM);
        assertThat(refusal).hasMessageContaining("RAM budget");
    }
}
