package otasim.sim.rig;

import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import otasim.delta.bytes.Checksums;
import otasim.delta.codec.DiffHints;
import otasim.delta.image.PlacedImage;
import otasim.delta.layout.BlockLayout;
import otasim.delta.method.Method;
import otasim.delta.patch.Patch;
import otasim.delta.patch.RamBudget;
import otasim.ecu.profile.EcuProfile;
import otasim.sim.estimate.FormulaEstimate;
import otasim.sim.parallel.InParallel;
import otasim.sim.vehicle.ImageSource;
import otasim.sim.vehicle.Vehicle;
import otasim.sim.vehicle.VehicleEcu;

/** Makes a car's patches in parallel, and remembers them: no image is read twice, and no pair is diffed twice alike. */
public final class PatchShop {
    /** The most that an encoder takes for each byte of the two images. */
    private static final int DIFF_HEAP_PER_IMAGE_BYTE = 40;

    /** Hears of progress, from any thread. */
    @FunctionalInterface
    public interface Progress {
        void on(int done, int total);
    }

    private record Placement(ImageSource source, long startAddress, int areaBytes, int erasedValue) {}

    private record Content(String sha256, int leadBytes, OptionalLong linkAddress) {}

    private record Image(PlacedImage placed, Content content) {}

    /** All that decides a patch's bytes. */
    private record Order(
            Content from, Content to, Method method, BlockLayout layout, RamBudget budget, DiffHints hints) {}

    private final Map<Placement, Image> images = new ConcurrentHashMap<>();
    private final Map<Order, FutureTask<Patch>> patches = new ConcurrentHashMap<>();
    private final AtomicInteger diffs = new AtomicInteger();

    public VehicleScenario scenarioOf(Vehicle vehicle, Progress progress) {
        // A missing file should not be found only after minutes of diffing.
        long largestPairBytes = vehicle.ecus().stream()
                .filter(ecu -> ecu.firmware().sizes().isEmpty())
                .mapToLong(ecu -> (long) oldImage(ecu).placed().flat().length
                        + newImage(ecu).placed().flat().length)
                .max()
                .orElse(0);
        AtomicInteger done = new AtomicInteger();
        progress.on(0, vehicle.ecus().size());
        return new VehicleScenario(
                vehicle, InParallel.map(vehicle.ecus(), largestPairBytes * DIFF_HEAP_PER_IMAGE_BYTE, ecu -> {
                    EcuScenario scenario = scenarioOf(ecu);
                    progress.on(done.incrementAndGet(), vehicle.ecus().size());
                    return scenario;
                }));
    }

    /** How often an encoder has run. */
    public int diffCount() {
        return diffs.get();
    }

    private EcuScenario scenarioOf(VehicleEcu ecu) {
        Optional<FormulaEstimate.Sizes> sizes = ecu.firmware().sizes();
        if (sizes.isPresent()) {
            return new EcuScenario.SizesOnly(ecu, sizes.get());
        }
        Image from = oldImage(ecu);
        Image to = newImage(ecu);
        Setup setup = ecu.setup();
        return new EcuScenario.Simulated(
                ecu,
                ecu.explaining(() -> ecu.method()
                        .scenario(setup, from.placed(), to.placed(), method -> patch(setup, method, from, to))));
    }

    private Patch patch(Setup setup, Method method, Image from, Image to) {
        Order order = new Order(
                from.content(),
                to.content(),
                method,
                setup.ecu().applicationLayout(),
                setup.ramBudget(),
                setup.hints());
        FutureTask<Patch> task = patches.computeIfAbsent(
                order,
                unknown -> new FutureTask<>(() -> {
                    diffs.incrementAndGet();
                    return setup.diff(method, from.placed(), to.placed());
                }));
        // Only the first caller runs it; the others wait for its result.
        task.run();
        return InParallel.await(task);
    }

    private Image oldImage(VehicleEcu ecu) {
        return image(ecu, ecu.firmware().oldImage(), "old");
    }

    private Image newImage(VehicleEcu ecu) {
        return image(ecu, ecu.firmware().newImage(), "new");
    }

    private Image image(VehicleEcu ecu, Optional<ImageSource> named, String key) {
        ImageSource source = named.orElseThrow(() -> ecu.mistake(
                "the key '" + key + "' is missing. Give both images, or image_size for a formula estimate"));
        EcuProfile profile = ecu.setup().ecu();
        Placement placement = new Placement(
                source,
                profile.codeFlash().startAddress(),
                profile.applicationLayout().totalBytes(),
                profile.codeFlash().erasedValue());
        return images.computeIfAbsent(placement, unknown -> {
            PlacedImage placed = ecu.explaining(() -> source.place(profile));
            return new Image(
                    placed, new Content(Checksums.sha256Hex(placed.flat()), placed.leadBytes(), placed.linkAddress()));
        });
    }
}
