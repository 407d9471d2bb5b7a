package otasim.sim.rig;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import otasim.delta.image.PlacedImage;
import otasim.delta.method.Method;
import otasim.delta.sample.SampleFirmware;
import otasim.ecu.Factory;
import otasim.ecu.event.EcuEvent;
import otasim.ecu.flash.Activity;
import otasim.ecu.flash.FlashMemory;
import otasim.ecu.flash.FlashOperation;
import otasim.ecu.profile.Bootloader;
import otasim.link.event.Event;
import otasim.link.uds.PatchMode;
import otasim.sim.fault.Cut;
import otasim.sim.fault.FaultPlan;
import otasim.sim.scenario.Scenario;
import otasim.sim.scenario.VehicleScenario;
import otasim.sim.setting.Settings;
import otasim.sim.setting.Setup;

/** Updates of synthetic firmware, made once and shared by tests. */
public final class Scenarios {
    public static final Setup DEFAULT = Setup.DEFAULT;

    private record Key(Method method, int imageBytes) {}

    private static final Map<Key, Scenario> MADE = new ConcurrentHashMap<>();

    private Scenarios() {}

    public static Setup setup(String ecu, String link) {
        return DEFAULT.withText(Settings.ECU, ecu).withText(Settings.LINK, link);
    }

    /** From release 2 to release 3, which moves most of the code. */
    public static Scenario of(Setup setup, Method method, int imageBytes) {
        List<byte[]> releases = SampleFirmware.releases(1, imageBytes);
        return Scenario.of(setup, method, PlacedImage.raw(releases.get(1)), PlacedImage.raw(releases.get(2)));
    }

    public static Scenario of(Method method, int imageBytes) {
        return MADE.computeIfAbsent(new Key(method, imageBytes), key -> of(DEFAULT, method, imageBytes));
    }

    public static Scenario in(PatchMode mode, Scenario scenario) {
        return scenario.with(scenario.setup().withMode(mode));
    }

    public static Scenario withBootloader(Bootloader bootloader, Scenario scenario) {
        return scenario.with(scenario.setup().withEcu(scenario.setup().ecu().withBootloader(bootloader)));
    }

    public static Rig start(Scenario scenario) {
        return start(scenario, Factory.program(scenario.setup().ecu(), scenario.oldImage()));
    }

    /** With a copy of that flash in the ECU. */
    public static Rig start(Scenario scenario, FlashMemory memory) {
        VehicleScenario vehicle = VehicleScenario.ofOne(scenario);
        return Rig.start(
                vehicle, List.of(EmulatedEcu.holding(vehicle.simulated().get(0), memory)), RigListener.NONE);
    }

    public static FlashMemory memoryOf(Rig rig) {
        return ((EmulatedEcu) rig.device(0)).memory();
    }

    public static <T extends Event> List<T> eventsOf(Class<T> type, Scenario scenario, FaultPlan faults) {
        List<T> events = new ArrayList<>();
        Simulation.run(scenario, faults, (nanos, event) -> {
            if (type.isInstance(event)) {
                events.add(type.cast(event));
            }
        });
        return events;
    }

    /** The middle of the erase of the application block that is rewritten in that place of the order. */
    public static Cut cutInRewrite(Scenario scenario, int position) {
        Activity erase = eventsOf(EcuEvent.FlashStarted.class, scenario, FaultPlan.NONE).stream()
                .map(EcuEvent.FlashStarted::activity)
                .filter(activity -> activity.purpose() == Activity.Purpose.APPLICATION
                        && activity.operation() instanceof FlashOperation.Erase)
                .toList()
                .get(position);
        return Cut.at(erase.startNanos() + erase.durationNanos() / 2);
    }
}
