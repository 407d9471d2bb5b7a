package otasim.workbench.cli;

import java.util.Iterator;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import otasim.delta.codec.DiffHints;
import otasim.link.uds.PatchMode;
import otasim.link.uds.Staging;
import otasim.sim.profile.Profiles;
import otasim.sim.rig.Setup;
import picocli.CommandLine.Option;

/** The options that describe ECU, link and schedule. */
final class SetupOptions {
    @Option(
            names = "--ecu",
            paramLabel = "PROFILE",
            completionCandidates = EcuNames.class,
            description = "A YAML file, or one of ${COMPLETION-CANDIDATES}. Default: ${DEFAULT-VALUE}.")
    private String ecu = Profiles.DEFAULT_ECU;

    @Option(
            names = "--link",
            paramLabel = "PROFILE",
            completionCandidates = LinkNames.class,
            description = "A YAML file, or one of ${COMPLETION-CANDIDATES}. Default: ${DEFAULT-VALUE}.")
    private String link = Profiles.DEFAULT_LINK;

    @Option(
            names = "--staging",
            paramLabel = "flash|ram",
            converter = Converters.StagingName.class,
            description = "Where a block is rebuilt before it replaces the old one. Default: flash.")
    private Staging staging = Staging.FLASH;

    @Option(names = "--no-overlap", description = "Bus and ECU take turns, as in the published model.")
    private boolean noOverlap;

    @Option(
            names = "--link-address",
            paramLabel = "ADDRESS",
            converter = Converters.Address.class,
            description = "Where a raw binary is linked to run; a hint for tuned. Default: inferred.")
    private @Nullable Long linkAddress;

    @Option(
            names = "--isa",
            paramLabel = "NAME",
            converter = Converters.InstructionSetName.class,
            description = "The instruction set; a hint for tuned: v850, thumb, a32, riscv, xtensa or none. Default:"
                    + " inferred.")
    private DiffHints.@Nullable InstructionSet instructionSet;

    @Option(
            names = "--record-length",
            paramLabel = "BYTES",
            converter = Converters.Count.class,
            description = "The length of a table's records, for columnar. Default: inferred.")
    private @Nullable Integer recordBytes;

    @Option(
            names = "--patterns",
            paramLabel = "N",
            converter = Converters.Count.class,
            description = "How many sequences substituted replaces. Default: the best number found.")
    private @Nullable Integer patternCount;

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "The source of every random choice. Default: ${DEFAULT-VALUE}.")
    private long seed = Setup.DEFAULT_SEED;

    Setup setup() {
        DiffHints hints = new DiffHints(
                linkAddress == null ? OptionalLong.empty() : OptionalLong.of(linkAddress),
                Optional.ofNullable(instructionSet),
                recordBytes == null ? OptionalInt.empty() : OptionalInt.of(recordBytes),
                patternCount == null ? OptionalInt.empty() : OptionalInt.of(patternCount));
        return new Setup(Profiles.ecu(ecu), Profiles.link(link), new PatchMode(staging, !noOverlap), hints, seed);
    }

    static final class EcuNames implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Profiles.ecuNames().iterator();
        }
    }

    static final class LinkNames implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Profiles.linkNames().iterator();
        }
    }
}
