package otasim.delta.tuned.isa;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import otasim.delta.bytes.Words;
import otasim.delta.codec.DiffHints.InstructionSet;
import otasim.delta.tuned.relocation.Architecture;
import otasim.delta.tuned.relocation.InstructionTracker;
import otasim.delta.tuned.relocation.Reference;

/** Instructions are given as their bytes in memory. Most are read at address 0x1000. */
class InstructionSetTest {
    @ParameterizedTest(name = "{0} {1}")
    @CsvSource(textBlock = """
        # cpu, instruction, kind, bytes, target, the same instruction with another target
        THUMB, bl, FAR, 01f000f8, 0x2004, fff76aff, 0x0ED8
        THUMB, beq.w, NEAR, 3ef43cae, -0x384, 00f09680, 0x1130
        THUMB, bne, NEAR, f6d1, 0x0FF0, 14d1, 0x102C
        THUMB, b, NEAR, 2ce1, 0x125C, fde7, 0x0FFE
        THUMB, cbz, NEAR, 1ab3, 0x104A, 32b1, 0x1010
        THUMB, ldr, NEAR, 644b, 0x1194, 024b, 0x100C
        THUMB, adr, NEAR, 04a1, 0x1014, c8a1, 0x1324
        THUMB, ldr.w, NEAR, dff8e883, 0x13EC, dff81480, 0x1018
        THUMB, vldr, NEAR, 9fed100a, 0x1044, 9fedfa0a, 0x13EC
        THUMB, movw, FAR, 4af6cd31, 0x7F10ABCD, 41f23421, 0x7F101234
        A32, bl, FAR, 000400eb, 0x2008, b5ffffeb, 0x0EDC
        A32, bne, NEAR, 0a00001a, 0x1030, fbffff1a, 0x0FF4
        A32, ldr ahead, NEAR, 90319fe5, 0x1198, 08309fe5, 0x1010
        A32, ldr behind, NEAR, 90311fe5, 0x0E78, 08301fe5, 0x1000
        A32, movw, FAR, cd1b0ae3, 0x7F10ABCD, 341201e3, 0x7F101234
        V850, jarl, FAR, 81ff3412, 0x12234, bfffacfe, 0x0EAC
        V850, jr, FAR, 80073001, 0x1130, bf07f0ff, 0x0FF0
        V850, ld.w from gp, FAR, 24571180, 0x7F120011, 24570500, 0x7F128005
        V850, be, NEAR, b205, 0x1006, e2fd, 0x0FFC
        RISCV, jal, FAR, ef100117, 0x12170, eff08fc4, 0x0448
        RISCV, beq, NEAR, 6304b5c4, 0x0448, 630fb57e, 0x17FE
        RISCV, c.j, NEAR, 99ab, 0x1556, 91bb, 0x0D54
        RISCV, c.beqz, NEAR, 4dc5, 0x10AA, 4dd5, 0x0FAA
        RISCV, lw from gp, FAR, 03a501b5, 0x7F127B50, 03a5c112, 0x7F12812C
        XTENSA, call8, FAR, e5ccff, 0x0CD0, 250300, 0x1034
        XTENSA, l32r, FAR, a1f0ff, 0x0FC0, a100fe, 0x0800
        XTENSA, j, NEAR, 460200, 0x100D, c6f0ff, 0x0FC7
        XTENSA, beqz, NEAR, 16d317, 0x1181, 1683ff, 0x0FFC
        XTENSA, beq, NEAR, 371802, 0x1006, 3718f0, 0x0FF4
        XTENSA, bnez.n, NEAR, ec7a, 0x102B, cc1a, 0x1005
        AVR, call, FAR, 0e941a09, 0x1234, 0e940138, 0x7002
        AVR, lds, FAR, 80912805, 0x7F100528, 80910001, 0x7F100100
        AVR, ldi ldi, FAR, 8fe796e0, 0x7F10067F, 80e897e1, 0x7F101780
        AVR, subi sbci, FAR, e65dfa4f, 0x7F10052A, e050ff4f, 0x7F100100
        AVR, rjmp, NEAR, 2bc0, 0x1058, f6cf, 0x0FEE
        POWERPC, bl, FAR, 48011171, 0x12170, 4bfff449, 0x0448
        POWERPC, beq, NEAR, 41820190, 0x1190, 4182ffec, 0x0FEC
        POWERPC, lwz from r13, FAR, 806dfb50, 0x7F127B50, 806d012c, 0x7F12812C
        TRICORE, call, FAR, 6d013412, 0x23468, 6dfff0ff, 0x0FE0
        TRICORE, jeq, NEAR, df021000, 0x1020, df02fc7f, 0x0FF8
        TRICORE, j16, NEAR, 3c05, 0x100A, 3cfe, 0x0FFC
        """)
    void readsAndRewritesATarget(
            InstructionSet cpu,
            String name,
            Form.Kind kind,
            String bytes,
            int target,
            String otherBytes,
            int otherTarget) {
        Reference reference = referenceAtEnd(cpu, 0x1000, "", bytes).orElseThrow();

        assertThat(reference.form().kind()).isEqualTo(kind);
        assertThat(reference.form().bytes()).isEqualTo(bytes.length() / 2);
        assertThat(reference.target()).isEqualTo(target);
        assertThat(reference.wordFor(otherTarget - target)).isEqualTo(word(otherBytes));
        assertThat(reference.wordFor(reference.shiftOf(word(otherBytes)))).isEqualTo(word(otherBytes));
    }

    @ParameterizedTest(name = "{0} {1}")
    @CsvSource(textBlock = """
        # cpu, instructions, upper part, lower part, target, the lower part for another target
        V850, movhi movea, 4056dffe, 2a56f0ff, 0xFEDEFFF0, 2a561000, 0xFEDF0010
        RISCV, lui lw, b7170020, 03a507b5, 0x20000B50, 03a54751, 0x20001514
        RISCV, lui sw, b7170020, 23a8a7b4, 0x20000B50, a3aaa750, 0x20001515
        RISCV, auipc jalr, 97200100, e78080ff, 0x12FF8, e780c02b, 0x132BC
        POWERPC, lis addi, 3d204001, 3869fb50, 0x4000FB50, 3869012c, 0x4001012C
        TRICORE, movh.a lea, 91100027, d9223481, 0x70011234, d9220410, 0x70010044
        """)
    void joinsTheHalvesOfAnAddress(
            InstructionSet cpu,
            String name,
            String upper,
            String lower,
            String target,
            String otherLower,
            String otherTarget) {
        Reference reference = referenceAtEnd(cpu, 0x1000, upper, lower).orElseThrow();
        int address = Long.decode(target).intValue();

        assertThat(reference.target()).isEqualTo(address);
        assertThat(reference.wordFor(Long.decode(otherTarget).intValue() - address))
                .isEqualTo(word(otherLower));
        assertThat(referenceAtEnd(cpu, 0x1000, "", lower)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"THUMB, 0x1002, 024b, 0x100C", "XTENSA, 0x1001, a1f0ff, 0x0FC4", "XTENSA, 0x1003, 250300, 0x1034"})
    void roundsTheOriginWhereTheCpuDoes(InstructionSet cpu, int address, String bytes, int target) {
        assertThat(referenceAtEnd(cpu, address, "", bytes).orElseThrow().target())
                .isEqualTo(target);
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
        THUMB, 2046 01f000f8 2de9f041 7047
        A32, 0400a0e1 000400eb
        V850, 0a60 81ff3412 26066f3f1000 63ff0900 7f00
        RISCV, 99ab ef100117 8280
        XTENSA, 364100 0c12 a1f0ff 1df0 00 00 364100 460200 00 ad02
        AVR, 0e941a09 8fe7 80912805 0895
        POWERPC, 3d204001 4e800020
        TRICORE, 3c05 6d013412 0090
        """)
    void findsWhereInstructionsStart(InstructionSet cpu, String instructions) {
        InstructionTracker tracker = tracker(cpu, 0x1000);
        StringBuilder found = new StringBuilder();
        for (byte value : HexFormat.of().parseHex(instructions.replace(" ", ""))) {
            tracker.accept(value & 0xFF);
            found.append(HexFormat.of().toHexDigits(value)).append(tracker.atInstruction() ? " " : "");
        }
        assertThat(found.toString().strip()).isEqualTo(instructions);
    }

    @ParameterizedTest
    @EnumSource(names = {"V850", "XTENSA"})
    void takesALongStretchWithoutLandmarksForData(InstructionSet cpu) {
        InstructionTracker tracker = tracker(cpu, 0);
        for (int i = 0; i < 1_200; i++) {
            tracker.accept(0);
        }
        assertThat(tracker.phase()).isZero();
        assertThat(tracker.atInstruction()).isFalse();
        assertThat(tracker.mayBeAtPointer()).isTrue();
    }

    private static Optional<Reference> referenceAtEnd(InstructionSet cpu, int address, String before, String bytes) {
        InstructionTracker tracker = tracker(cpu, address);
        Reference reference = new Reference(new Architecture(cpu, 0, false, false));
        if (!before.isEmpty()) {
            assertThat(tracker.recognise(word(before), 0, reference)).isTrue();
        }
        for (byte value : HexFormat.of().parseHex(before)) {
            tracker.accept(value & 0xFF);
        }
        return tracker.recognise(word(bytes), 0, reference) ? Optional.of(reference) : Optional.empty();
    }

    private static InstructionTracker tracker(InstructionSet cpu, int address) {
        InstructionTracker tracker = new InstructionTracker(new Architecture(cpu, 0, false, false));
        tracker.begin(address);
        return tracker;
    }

    private static int word(String bytes) {
        return Words.at(Arrays.copyOf(HexFormat.of().parseHex(bytes), Integer.BYTES), 0);
    }
}
