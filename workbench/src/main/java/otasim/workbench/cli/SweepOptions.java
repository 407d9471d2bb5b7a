package otasim.workbench.cli;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import otasim.delta.InvalidInputException;
import otasim.sim.sweep.SweepPlan;
import otasim.sim.text.Quoted;
import picocli.CommandLine.Option;

/** What a sweep covers. */
final class SweepOptions {
    @Option(
            names = "--depth",
            paramLabel = "N",
            converter = Converters.Count.class,
            description = "1 cuts before, inside and after every flash operation, and at every chunk; 2 and 3 also cut"
                    + " during recovery. Default: 1, or 0 (storms alone) with --random.")
    private @Nullable Integer depth;

    @Option(
            names = "--random",
            paramLabel = "N",
            converter = Converters.Count.class,
            description = "Run so many seeded storms of 2 to 24 cuts each.")
    private int storms;

    @Option(
            names = "--shard",
            paramLabel = "I/N",
            converter = ShardArgument.class,
            description = "Run only the I-th of N parts, counted from 1.")
    private SweepPlan.Shard shard = SweepPlan.Shard.WHOLE;

    @Option(
            names = "--threads",
            paramLabel = "N",
            converter = Converters.Count.class,
            description = "Default: one for each core.")
    private int threads = SweepPlan.of(1, 0).threads();

    @Option(
            names = "--no-shortcut",
            description = "Follow every run to its end, even once it has reached a state whose future is known.")
    private boolean noShortcut;

    SweepPlan plan() {
        return new SweepPlan(
                Objects.requireNonNullElse(depth, storms > 0 ? 0 : 1), storms, shard, threads, !noShortcut);
    }

    static final class ShardArgument extends Converters.Parsing<SweepPlan.Shard> {
        ShardArgument() {
            super(text -> {
                String[] parts = text.split("/", -1);
                if (parts.length != 2) {
                    throw new InvalidInputException(Quoted.of(text) + " is no shard. Write it as I/N, such as 1/4");
                }
                return new SweepPlan.Shard(Converters.count(parts[0]), Converters.count(parts[1]));
            });
        }
    }
}
