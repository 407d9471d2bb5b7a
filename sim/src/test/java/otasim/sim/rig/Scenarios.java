package otasim.sim.rig;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import otasim.delta.image.PlacedImage;
import otasim.delta.method.Method;
import otasim.delta.sample.SampleFirmware;
import otasim.ecu.event.EcuEvent;
import otasim.ecu.flash.Activity;
import otasim.ecu.flash.FlashOperation;
import otasim.ecu.profile.Bootloader;
import otasim.link.event.Event;
import otasim.link.uds.PatchMode;
import otasim.sim.profile.Profiles;

/** Updates of synthetic firmware, made once and shared by tests. */
public final class Scenarios {
    public static final Setup DEFAULT = setup(Profiles.DEFAULT_ECU, Profiles.DEFAULT_LINK);

    private record Key(Method method, int imageBytes) {}

    private static final Map<Key, Scenario> MADE = new ConcurrentHashMap<>();

    private Scenarios() {}

    public static Setup setup(String ecu, String link) {
        return Setup.of(Profiles.ecu(ecu), Profiles.link(link));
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
