package otasim.bench;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import otasim.delta.image.PlacedImage;
import otasim.delta.method.Method;
import otasim.delta.patch.Patch;
import otasim.delta.sample.SampleFirmware;
import otasim.link.bus.BusEvent;
import otasim.sim.fault.FaultPlan;
import otasim.sim.rig.Rig;
import otasim.sim.rig.RigListener;
import otasim.sim.rig.Simulation;
import otasim.sim.scenario.Scenario;
import otasim.sim.scenario.VehicleScenario;
import otasim.sim.setting.Setup;

/**
 * What it costs to simulate 25 to 200 ECUs of 1 MiB of synthetic firmware on one bus, once their patches exist. The optional
 * argument is a method. Run it with JAVA_OPTS=-Xmx2g.
 */
public final class VehicleScale {
    private static final int IMAGE_BYTES = 1 << 20;
    private static final List<Integer> CAR_SIZES = List.of(25, 50, 100, 200);

    private VehicleScale() {}

    public static void main(String[] args) {
        Method method = args.length > 0 ? Method.named(args[0]).orElseThrow() : Method.TUNED;
        List<PlacedImage> releases = SampleFirmware.releases(1, IMAGE_BYTES).stream()
                .map(PlacedImage::raw)
                .toList();
        List<Scenario> steps = IntStream.range(1, releases.size())
                .mapToObj(i -> Scenario.of(Setup.DEFAULT, method, releases.get(i - 1), releases.get(i)))
                .toList();
        // Lets the JIT compiler finish, so that the first row is not charged for it.
        BenchCar.checked(Simulation.run(BenchCar.of(steps)));
        System.out.println("| ECUs | simulated s | bus load % | wall s | CPU s | CPU ms per ECU | live heap MiB |\n"
                + "|--:|--:|--:|--:|--:|--:|--:|");
        CAR_SIZES.forEach(ecus -> measure(BenchCar.of(IntStream.range(0, ecus)
                .mapToObj(i -> copyOf(steps.get(i % steps.size())))
                .toList())));
    }

    /** Real ECUs share no images, so these must not either. */
    private static Scenario copyOf(Scenario step) {
        return new Scenario(
                step.setup(),
                PlacedImage.raw(step.oldImage().flat().clone()),
                PlacedImage.raw(step.newImage().flat().clone()),
                Patch.parse(step.patch().bytes()));
    }

    private static void measure(VehicleScenario car) {
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        long wallNanos = -System.nanoTime();
        long cpuNanos = -threads.getCurrentThreadCpuTime();
        long[] busNanos = {0};
        Rig rig = Rig.start(car, Rig.devicesOf(car, FaultPlan.NONE), RigListener.ofEcus(id -> (nanos, event) -> {
            busNanos[0] += event instanceof BusEvent.FrameSent sent ? sent.durationNanos() : 0;
        }));
        if (!rig.runToEnd().isUpdated()) {
            throw new IllegalStateException(rig.runToEnd().reason());
        }
        wallNanos += System.nanoTime();
        cpuNanos += threads.getCurrentThreadCpuTime();
        ManagementFactory.getMemoryMXBean().gc();
        long heapBytes =
                ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
        // The rig is used after the collection, so every ECU's flash counts as live.
        long simulatedNanos = rig.nowNanos();
        int ecus = car.ecus().size();
        System.out.printf(
                Locale.ROOT,
                "| %d | %.0f | %.1f | %.1f | %.1f | %.0f | %d |%n",
                ecus,
                simulatedNanos / 1e9,
                100.0 * busNanos[0] / simulatedNanos,
                wallNanos / 1e9,
                cpuNanos / 1e9,
                cpuNanos / 1e6 / ecus,
                heapBytes >> 20);
    }
}
