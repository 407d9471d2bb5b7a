package otasim.delta.tuned.isa;

import java.util.Arrays;
import java.util.Comparator;
import otasim.delta.codec.DiffHints.InstructionSet;

/** The table of each CPU. A CPU without one does not compile. */
public final class InstructionTables {
    private static final InstructionTable[] BY_ID = Arrays.stream(InstructionSet.values())
            .sorted(Comparator.comparingInt(InstructionSet::id))
            .map(cpu -> switch (cpu) {
                case NONE -> new InstructionTable(0);
                case V850 -> new Renesas850();
                case THUMB -> new Thumb();
                case A32 -> new Arm32();
                case RISCV -> new RiscV();
                case XTENSA -> new Xtensa();
                case AVR -> new Avr();
                case POWERPC -> new PowerPc();
                case TRICORE -> new TriCore();
            })
            .toArray(InstructionTable[]::new);

    private InstructionTables() {}

    public static InstructionTable of(InstructionSet cpu) {
        return BY_ID[cpu.id()];
    }
}
