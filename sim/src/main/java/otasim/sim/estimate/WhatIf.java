package otasim.sim.estimate;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import otasim.delta.InvalidInputException;
import otasim.gateway.schedule.Pacing;
import otasim.sim.rig.PatchShop;
import otasim.sim.rig.VehicleScenario;
import otasim.sim.text.Names;
import otasim.sim.text.Quoted;
import otasim.sim.units.Units;
import otasim.sim.vehicle.Setting;
import otasim.sim.vehicle.Vehicle;

/**
 * One setting, tried with each of several values.
 *
 * @param where the one bus or ECU that it concerns, if not all
 */
public record WhatIf(Setting setting, Optional<String> where, List<String> values) {
    public static final int MAX_VALUES = 32;

    /** The car with one value. */
    public sealed interface Row {
        String value();

        /** It was simulated. */
        record Estimated(String value, VehicleEstimate estimate) implements Row {}

        /** Some ECU cannot take it. */
        record Refused(String value, String reason) implements Row {}
    }

    public WhatIf {
        values = values.stream().map(String::strip).distinct().toList();
        if (values.isEmpty() || values.size() > MAX_VALUES || values.contains("")) {
            throw new InvalidInputException(
                    "give from 1 to " + MAX_VALUES + " values, with commas between them, as in bit-rate=125k,500k");
        }
    }

    /** Reads {@code SETTING[@BUS|@ECU]=VALUE,VALUE...}. */
    public static WhatIf parse(String text) {
        String[] sides = text.split("=", 2);
        String[] subject = sides[0].split("@", 2);
        List<String> labels =
                Arrays.stream(Setting.values()).map(Setting::label).toList();
        String label = Names.find(subject[0], labels)
                .orElseThrow(() -> new InvalidInputException(
                        Quoted.of(subject[0]) + " cannot be varied. " + Names.suggest(subject[0], labels)));
        return new WhatIf(
                List.of(Setting.values()).get(labels.indexOf(label)),
                Arrays.stream(subject).skip(1).findFirst(),
                sides.length == 1 ? List.of() : List.of(sides[1].split(",", -1)));
    }

    public String label() {
        return setting.label() + where.map(name -> "@" + name).orElse("");
    }

    /** A row for each value, in order. If none at all can be simulated, that is bad input. */
    public List<Row> run(Vehicle vehicle, Pacing pacing, PatchShop shop, PatchShop.Progress progress) {
        Map<String, Vehicle> variants = new HashMap<>();
        values.forEach(value -> variants.put(value, setting.apply(vehicle, where, value)));
        Map<String, Row> rows = new HashMap<>();
        Optional<VehicleScenario> reusable = Optional.empty();
        for (String value : orderOfWork()) {
            Vehicle variant = Objects.requireNonNull(variants.get(value));
            try {
                VehicleScenario scenario =
                        reusable.map(made -> made.with(variant)).orElseGet(() -> shop.scenarioOf(variant, progress));
                reusable = setting == Setting.CHUNK_SIZE ? Optional.of(scenario) : Optional.empty();
                rows.put(value, new Row.Estimated(value, VehicleEstimate.of(scenario, pacing)));
            } catch (InvalidInputException e) {
                rows.put(value, new Row.Refused(value, String.valueOf(e.getMessage())));
            }
        }
        List<Row> ordered = values.stream()
                .map(value -> Objects.requireNonNull(rows.get(value)))
                .toList();
        if (ordered.stream().allMatch(Row.Refused.class::isInstance)) {
            throw new InvalidInputException(((Row.Refused) ordered.get(0)).reason());
        }
        return ordered;
    }

    /** Larger chunks leave the decoder less RAM, so the patches made for the largest serve for all the others. */
    private List<String> orderOfWork() {
        return setting == Setting.CHUNK_SIZE
                ? values.stream()
                        .sorted(Comparator.comparingLong(Units::bytes).reversed())
                        .toList()
                : values;
    }
}
