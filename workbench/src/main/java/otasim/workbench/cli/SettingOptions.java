package otasim.workbench.cli;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import otasim.delta.InvalidInputException;
import otasim.sim.setting.Setting;
import otasim.sim.setting.Setting.Topic;
import otasim.sim.setting.Settings;
import otasim.sim.setting.Setup;
import otasim.sim.vehicle.UnusedSettings;
import otasim.sim.vehicle.Vehicle;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/** Gives a command one option for each of the {@link Settings} that it takes. */
@SuppressWarnings("NullAway.Init") // picocli sets the field.
@Command
final class SettingOptions {
    private final List<Setting<?>> offered;
    private final Map<Setting<?>, String> ownDefaults;
    private CommandSpec command;

    SettingOptions(List<Setting<?>> offered) {
        this(offered, Map.of());
    }

    private SettingOptions(List<Setting<?>> offered, Map<Setting<?>, String> ownDefaults) {
        this.offered = offered;
        this.ownDefaults = ownDefaults;
    }

    /** For a command that reaches no live bus, and runs no program of the user's. */
    static SettingOptions allBut(Topic... topics) {
        return of(topic -> topic != Topic.BOOTLOADER && !List.of(topics).contains(topic));
    }

    /** For a command that can also run the user's bootloader. */
    static SettingOptions forRuns() {
        return of(topic -> true);
    }

    private static SettingOptions of(Predicate<Topic> isTaken) {
        return new SettingOptions(Settings.all().stream()
                .filter(setting -> setting.topic() != Topic.LIVE && isTaken.test(setting.topic()))
                .toList());
    }

    /** Reads a vehicle file for this command. One that cannot run the bootloaders which the file names says so. */
    static Vehicle readVehicle(CommandSpec command, String file) {
        Vehicle vehicle = Vehicle.read(file);
        if (command.findOption(Settings.BOOTLOADER.option()) != null) {
            return vehicle;
        }
        if (vehicle.hasOwnBootloader()) {
            Output.note(
                    command, "the key 'bootloader' changes nothing here: only simulate and sweep run such a program");
        }
        return vehicle.withoutOwnBootloaders();
    }

    Vehicle readVehicle(String file) {
        return readVehicle(command, file);
    }

    /** For a command that makes or applies patches, and runs no bus. */
    static SettingOptions forPatches() {
        return allBut(Topic.BUS_TIMING, Topic.FRAME_FAULTS, Topic.FLASH_FAULTS, Topic.SIGNATURES, Topic.SCHEDULE);
    }

    SettingOptions and(Setting<?> another) {
        return new SettingOptions(
                Stream.concat(offered.stream(), Stream.of(another)).toList(), ownDefaults);
    }

    /** For a command whose default differs from the setting's. Its help then names the right one. */
    SettingOptions withDefault(Setting<?> setting, String text) {
        return new SettingOptions(offered, Map.of(setting, text));
    }

    @Spec(Spec.Target.MIXEE)
    void declareIn(CommandSpec mixee) {
        command = mixee;
        offered.forEach(setting -> mixee.addOption(optionOf(setting)));
    }

    /** The settings that were given, over the command's own defaults. */
    Setup setup() {
        Setup setup = Setup.DEFAULT;
        for (Map.Entry<Setting<?>, String> own : ownDefaults.entrySet()) {
            setup = setup.withText(own.getKey(), own.getValue());
        }
        for (Setting<?> setting : given()) {
            Object value = command.findOption(setting.option()).getValue();
            try {
                setup = setup.withText(setting, textOf(setting, value));
            } catch (InvalidInputException e) {
                throw new InvalidInputException(setting.option() + ": " + e.getMessage(), e);
            }
        }
        return setup;
    }

    /** Tells the user of each given option that cannot count, since this work leaves its topic out. */
    void noteUnused(String reason, Topic... topics) {
        noteUnused(
                reason,
                offered.stream()
                        .filter(setting -> List.of(topics).contains(setting.topic()))
                        .toArray(Setting<?>[]::new));
    }

    void noteUnused(String reason, Setting<?>... settings) {
        given().stream()
                .filter(List.of(settings)::contains)
                .forEach(setting -> Output.note(command, setting.option() + " changes nothing here: " + reason));
    }

    /** Points out the settings, from wherever they came, that none of these vehicles has a use for, and what a DBC adds. */
    void noteUnusedIn(List<Vehicle> vehicles, boolean triesEveryMethod) {
        UnusedSettings.in(vehicles, triesEveryMethod).forEach(line -> Output.note(command, line));
        if (offered.contains(Settings.DBC)) {
            vehicles.stream().flatMap(Vehicle::dbcSummaries).distinct().forEach(line -> Output.note(command, line));
        }
    }

    /** For a command that only makes a patch. Only {@code auto} simulates the update, to choose a method. */
    void noteUnusedByPatch(Vehicle vehicle) {
        noteUnusedIn(List.of(vehicle), false);
        if (vehicle.ecus().stream()
                .allMatch(ecu -> ecu.setup().get(Settings.METHOD).size() == 1)) {
            noteUnused("it is for running the update, and the patch is the same either way", Topic.RUN);
        }
    }

    private static String textOf(Setting<?> setting, @Nullable Object value) {
        if (value instanceof String[] repeated) {
            return String.join(",", repeated);
        }
        return String.valueOf(value instanceof Boolean on ? on != setting.isOnByDefault() : value);
    }

    private List<Setting<?>> given() {
        return offered.stream()
                .filter(setting -> command.commandLine().getParseResult().hasMatchedOption(setting.option()))
                .toList();
    }

    private OptionSpec optionOf(Setting<?> setting) {
        OptionSpec.Builder option = OptionSpec.builder(setting.option());
        String help = setting.help();
        if (setting.isFlag()) {
            option.type(boolean.class);
        } else {
            List<String> choices = setting.syntax().choices();
            option.type(setting.isRepeatable() ? String[].class : String.class)
                    .paramLabel(setting.syntax().label());
            if (!choices.isEmpty()) {
                option.completionCandidates(choices);
                help += (setting.syntax().readsFiles() ? " A YAML file, or one of " : " One of ")
                        + String.join(", ", choices) + ".";
            }
            help += Optional.ofNullable(ownDefaults.get(setting))
                    .or(setting::defaultText)
                    .map(text -> " Default: " + text + ".")
                    .orElse("");
        }
        // picocli takes a description for a format string.
        return option.description(help.replace("%", "%%")).build();
    }
}
