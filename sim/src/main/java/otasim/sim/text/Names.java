package otasim.sim.text;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import otasim.delta.InvalidInputException;

/** How a written key or name is matched, and what is suggested when it matches none. */
public final class Names {
    private static final int MAX_COMPARED_CHARACTERS = 64;
    private static final int MIN_PART_CHARACTERS = 3;

    private Names() {}

    /** Letter case and Unicode form do not count, and a hyphen, an underscore and a space are the same. */
    public static String normal(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFKC)
                .strip()
                .toLowerCase(Locale.ROOT)
                .replace('-', '_')
                .replace(' ', '_');
    }

    /** The known name that was meant. Here separators may also be left out or added, as in {@code ISO-TP}. */
    public static Optional<String> find(String written, Collection<String> known) {
        String wanted = normal(written).replace("_", "");
        return known.stream()
                .filter(name -> normal(name).replace("_", "").equals(wanted))
                .findFirst();
    }

    /** The fix for an unknown name: the nearest known one if any is near, then all of them. */
    public static String suggest(String written, Collection<String> known) {
        String choices = "Use one of: " + String.join(", ", known);
        return near(written, known).stream()
                .findFirst()
                .map(nearest -> "Did you mean '" + nearest + "'? " + choices)
                .orElse(choices);
    }

    /** The known names that may have been meant, the nearest first. */
    public static List<String> near(String written, Collection<String> known) {
        String wanted = normal(written);
        if (wanted.length() > MAX_COMPARED_CHARACTERS) {
            return List.of();
        }
        return known.stream()
                .filter(name -> isNear(wanted, normal(name)))
                .sorted(Comparator.comparingInt(name -> editDistance(wanted, normal(name))))
                .toList();
    }

    private static boolean isNear(String written, String known) {
        boolean partOfOther = Math.min(written.length(), known.length()) >= MIN_PART_CHARACTERS
                && (known.contains(written) || written.contains(known));
        return partOfOther || editDistance(written, known) <= Math.max(known.length() > 2 ? 2 : 1, known.length() / 3);
    }

    private static int editDistance(String from, String to) {
        int[] row = IntStream.rangeClosed(0, to.length()).toArray();
        for (int i = 0; i < from.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 0; j < to.length(); j++) {
                int replaced = diagonal + (from.charAt(i) == to.charAt(j) ? 0 : 1);
                diagonal = row[j + 1];
                row[j + 1] = Math.min(replaced, Math.min(row[j], row[j + 1]) + 1);
            }
        }
        return row[to.length()];
    }

    /** The known name that was meant, or a refusal with the choices. {@code kind} says what it names. */
    public static String require(String kind, String written, Collection<String> known) {
        return known.contains(written)
                ? written
                : find(written, known)
                        .orElseThrow(() -> new InvalidInputException(
                                "there is no " + kind + " " + Quoted.of(written) + ". " + suggest(written, known)));
    }

    /** The constant {@code NO_JOURNAL} is written {@code no-journal}. */
    public static String of(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public static List<String> of(Class<? extends Enum<?>> type) {
        return Arrays.stream(type.getEnumConstants()).map(Names::of).toList();
    }

    public static <E extends Enum<E>> E choice(String written, Class<E> type) {
        List<String> names = of(type);
        String name = find(written, names)
                .orElseThrow(() -> new InvalidInputException(
                        "unknown value " + Quoted.of(written) + ". " + suggest(written, names)));
        return type.getEnumConstants()[names.indexOf(name)];
    }
}
