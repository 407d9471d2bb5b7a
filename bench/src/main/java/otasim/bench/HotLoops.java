package otasim.bench;

import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import otasim.delta.image.PlacedImage;
import otasim.delta.method.Method;
import otasim.delta.patch.InPlaceApplier;
import otasim.delta.patch.Patch;
import otasim.delta.patch.RamBudget;
import otasim.delta.sample.SampleFirmware;
import otasim.sim.result.EcuResult;
import otasim.sim.rig.Simulation;
import otasim.sim.scenario.Scenario;
import otasim.sim.setting.Setup;

/** JMH for the loops that diffs and sweeps spend their time in, on the synthetic firmware. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(1)
@SuppressWarnings("NullAway.Init") // JMH sets the fields.
public class HotLoops {
    @Param({"wide-block", "tuned", "tiny"})
    public String method;

    private Scenario scenario;

    public HotLoops() {}

    public static void main(String[] arguments) throws RunnerException {
        new Runner(new OptionsBuilder().include(HotLoops.class.getName()).build()).run();
    }

    @org.openjdk.jmh.annotations.Setup
    public void makePatch() {
        List<byte[]> releases = SampleFirmware.releases(Setup.DEFAULT_SEED, SampleFirmware.DEFAULT_BYTES);
        scenario = Scenario.of(
                Setup.DEFAULT,
                Method.named(method).orElseThrow(),
                PlacedImage.raw(releases.get(1)),
                PlacedImage.raw(releases.get(2)));
    }

    @Benchmark
    public Patch diff() {
        return Scenario.differ(scenario.setup(), scenario.oldImage(), scenario.newImage())
                .diff(scenario.patch().method());
    }

    @Benchmark
    public InPlaceApplier.Applied decode() {
        return InPlaceApplier.apply(scenario.oldImage().flat(), scenario.patch(), RamBudget.DEFAULT);
    }

    @Benchmark
    public EcuResult simulate() {
        return Simulation.run(scenario);
    }
}
