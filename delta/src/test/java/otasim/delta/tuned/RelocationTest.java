package otasim.delta.tuned;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import otasim.delta.codec.DiffHints;
import otasim.delta.codec.DiffHints.InstructionSet;
import otasim.delta.patch.ImageId;
import otasim.delta.patch.InPlaceApplier;
import otasim.delta.patch.Patch;
import otasim.delta.patch.RamBudget;
import otasim.delta.tuned.relocation.Architecture;

class RelocationTest {
    private static final int LINK_ADDRESS = 0x0802_0000;

    @ParameterizedTest
    @EnumSource
    void detectsTheCpuAndPredictsWhatMoved(InstructionSet cpu) {
        Patch patch = program(cpu).patch(RamBudget.DEFAULT, DiffHints.NONE);

        Architecture found = architectureOf(patch);
        assertThat(found.cpu()).isEqualTo(cpu);
        assertThat(found.bigEndian()).isEqualTo(cpu == InstructionSet.POWERPC);
        // 60 bytes are new and the container takes about 70; some 500 calls and pointers have changed.
        assertThat(patch.bytes().length).isLessThan(340);
    }

    @ParameterizedTest
    @CsvSource({"none,0", "v850,1", "thumb,2", "a32,3", "riscv,4", "xtensa,5", "avr,6", "powerpc,7", "tricore,8"})
    void aHintedCpuIsWrittenToThePatchWhateverTheCode(String typedName, int id) {
        InstructionSet cpu = InstructionSet.valueOf(typedName.toUpperCase(Locale.ROOT));

        assertThat(architectureOf(hinted(LINK_ADDRESS, cpu)).cpu().id()).isEqualTo(id);
    }

    @Test
    void findsTheLinkAddress() {
        Patch patch = program(InstructionSet.THUMB).patch(RamBudget.DEFAULT, DiffHints.NONE);

        assertThat(architectureOf(patch).linkAddress()).isEqualTo(LINK_ADDRESS);
    }

    @Test
    void rightHintsAndAWrongLinkAddressCostNothing() {
        byte[] unhinted = program(InstructionSet.THUMB)
                .patch(RamBudget.DEFAULT, DiffHints.NONE)
                .bytes();

        assertThat(hinted(LINK_ADDRESS, InstructionSet.THUMB).bytes()).isEqualTo(unhinted);
        assertThat(hinted(0x4000_0001, InstructionSet.THUMB).bytes()).isEqualTo(unhinted);
    }

    @Test
    void aHintCanTurnCallPredictionOff() {
        Patch patch = hinted(LINK_ADDRESS, InstructionSet.NONE);

        assertThat(architectureOf(patch).cpu()).isEqualTo(InstructionSet.NONE);
        assertThat(patch.bytes().length)
                .isGreaterThan(2 * hinted(LINK_ADDRESS, InstructionSet.THUMB).bytes().length);
    }

    /** The stored patches pin the format, each CPU's table included. They must never be made again. */
    @ParameterizedTest
    @EnumSource
    void appliesAPatchOfFormatVersion1(InstructionSet cpu) throws IOException {
        String name = cpu == InstructionSet.NONE ? "unknown" : cpu.name().toLowerCase(Locale.ROOT);
        Patch patch = Patch.parse(resource("v1-" + name + ".patch"));

        assertThat(InPlaceApplier.apply(program(cpu).oldImage(), patch, RamBudget.DEFAULT)
                        .image())
                .isEqualTo(program(cpu).newImage());
    }

    /** Edited code, which takes far more of the model's paths. */
    @Test
    void appliesAVersion1PatchOfTheSampleFirmware() throws IOException {
        Patch patch = Patch.parse(resource("v1-sample.patch"));

        byte[] image = InPlaceApplier.apply(resource("v1-sample-old.bin"), patch, RamBudget.DEFAULT)
                .image();

        assertThat(ImageId.format1(image)).isEqualTo(patch.header().newImage());
    }

    static LinkedProgram program(InstructionSet cpu) {
        return new LinkedProgram(cpu, cpu == InstructionSet.AVR ? 0 : LINK_ADDRESS);
    }

    private static byte[] resource(String name) throws IOException {
        try (InputStream in = RelocationTest.class.getResourceAsStream(name)) {
            return Objects.requireNonNull(in).readAllBytes();
        }
    }

    private static Patch hinted(long linkAddress, InstructionSet instructions) {
        return program(InstructionSet.THUMB)
                .patch(
                        RamBudget.DEFAULT,
                        new DiffHints(
                                OptionalLong.of(linkAddress),
                                Optional.of(instructions),
                                OptionalInt.empty(),
                                OptionalInt.empty()));
    }

    private static Architecture architectureOf(Patch patch) {
        return Setup.read(new ByteArrayInputStream(patch.parameters())::read).architecture();
    }
}
