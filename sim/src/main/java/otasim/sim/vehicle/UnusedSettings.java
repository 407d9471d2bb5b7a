package otasim.sim.vehicle;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import otasim.ecu.install.SelfTest;
import otasim.sim.setting.OwnBootloader;
import otasim.sim.setting.Setting;
import otasim.sim.setting.Setting.Topic;
import otasim.sim.setting.Settings;

/** Finds the settings that were given a value which cannot count, so that none is ignored silently. */
public final class UnusedSettings {
    private UnusedSettings() {}

    /** A sentence for each. A setting that one ECU of one vehicle has a use for is not among them. */
    public static List<String> in(List<Vehicle> vehicles, boolean triesEveryMethod) {
        List<String> lines = new ArrayList<>();
        for (Setting<?> setting : Settings.all()) {
            List<String> reasons = vehicles.stream()
                    .flatMap(vehicle -> vehicle.ecus().stream())
                    .filter(ecu -> ecu.setup().given(setting).isPresent())
                    .map(ecu -> whyUnused(setting, ecu, triesEveryMethod))
                    .toList();
            if (!reasons.isEmpty() && !reasons.contains("")) {
                lines.add(setting.option() + " changes nothing here: " + reasons.get(0));
            }
        }
        return lines;
    }

    private static String whyUnused(Setting<?> setting, VehicleEcu ecu, boolean triesEveryMethod) {
        if (setting.topic() == Topic.LIVE) {
            return "a simulated ECU has the demonstration key";
        }
        Optional<OwnBootloader> own = ecu.setup().ownBootloader();
        if (setting.topic() == Topic.BOOTLOADER) {
            return "";
        }
        if (setting == Settings.SIGNING_KEY && ecu.setup().signer().isEmpty()) {
            return "the ECU checks no signature. Add --trust";
        }
        boolean isForSending =
                setting.topic() == Topic.ENCODER || (setting.topic() == Topic.RUN && setting != Settings.SEED);
        if (isForSending && own.filter(program -> !program.hasGateway()).isPresent()) {
            return "without a gateway, nothing is sent";
        }
        if (ecu.firmware().sizes().isPresent()) {
            boolean needsImages = Set.of(Topic.IMAGE_FILES, Topic.ENCODER, Topic.RUN, Topic.SIGNATURES)
                    .contains(setting.topic());
            boolean needsFrames =
                    setting.topic() == Topic.FRAME_FAULTS || setting == Settings.SEED || setting == Settings.SEQUENCE;
            return (needsFrames ? ecu.location().isEmpty() : needsImages)
                    ? "the formula has no images, and runs no update"
                    : "";
        }
        if (setting == Settings.SELF_TEST && triesEveryMethod && ecu.setup().get(Settings.SELF_TEST) != SelfTest.PASS) {
            return "methods are compared with a self-test that passes. To time a rollback, use simulate";
        }
        return setting.onlyMethod()
                .filter(method -> !triesEveryMethod && !ecu.setup().methods().contains(method))
                .map(method -> "it is a hint for the method " + method.label())
                .orElse("");
    }
}
