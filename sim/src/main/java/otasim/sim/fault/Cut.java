package otasim.sim.fault;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import otasim.delta.InvalidInputException;
import otasim.ecu.flash.Digest;
import otasim.ecu.flash.TearModel;
import otasim.sim.text.Quoted;
import otasim.sim.units.Units;

/**
 * A power cut, at a time since the update began.
 *
 * @param ecu in a car, the one ECU that it strikes; without one it strikes them all
 */
public record Cut(long atNanos, TearModel tear, Target target, Optional<String> ecu) {
    /** How long the power stays away. An assumption: about a starter motor's dip. */
    public static final long OUTAGE_NANOS = 100_000_000;

    /** Who loses power. */
    public enum Target {
        ECU,
        GATEWAY,
        BOTH;

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public Cut(long atNanos, TearModel tear, Target target) {
        this(atNanos, tear, target, Optional.empty());
    }

    public static Cut at(long nanos) {
        return new Cut(nanos, TearModel.PARTIAL, Target.ECU);
    }

    /** Reads {@code TIME[:TEAR][:WHO][@ECU]}. */
    public static Cut parse(String text) {
        String[] sides = text.split("@", 2);
        List<String> parts = List.of(sides[0].split(":", -1));
        Cut cut = at(Units.nanos(parts.get(0)));
        for (String part : parts.subList(1, parts.size())) {
            Optional<TearModel> tear = Arrays.stream(TearModel.values())
                    .filter(model -> model.label().equalsIgnoreCase(part))
                    .findFirst();
            Optional<Target> target = Arrays.stream(Target.values())
                    .filter(who -> who.label().equalsIgnoreCase(part))
                    .findFirst();
            if (tear.isEmpty() && target.isEmpty()) {
                throw new InvalidInputException(Quoted.of(part)
                        + " is unknown. After the time, name a tear (partial, random, weak, ecc) or who loses"
                        + " power (ecu, gateway, both)");
            }
            cut = new Cut(cut.atNanos, tear.orElse(cut.tear), target.orElse(cut.target));
        }
        return cut.of(Arrays.stream(sides).skip(1).findFirst());
    }

    /** As {@code --cut-at} takes it, exact to the nanosecond. */
    public String argument() {
        return BigDecimal.valueOf(atNanos, 9).stripTrailingZeros().toPlainString() + "s:" + tear.label() + ":"
                + target.label() + ecu.map(id -> "@" + id).orElse("");
    }

    /** The same cut of that one ECU, or of all. */
    public Cut of(Optional<String> victim) {
        if (victim.isPresent() && target == Target.GATEWAY) {
            throw new InvalidInputException(
                    "a cut of the gateway alone strikes no ECU. Leave out the ECU, or write 'both'");
        }
        return new Cut(atNanos, tear, target, victim);
    }

    /** Whether this ECU of a car loses power. */
    public boolean strikes(String ecuId) {
        return target != Target.GATEWAY && ecu.map(ecuId::equals).orElse(true);
    }

    /** Depends on nothing but the seed and the instant, so that a sweep's cut can be replayed alone. */
    public long tearSeed(long seed) {
        return Digest.add(Digest.add(0, seed), atNanos);
    }
}
