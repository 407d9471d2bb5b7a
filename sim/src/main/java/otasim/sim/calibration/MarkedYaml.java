package otasim.sim.calibration;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Collects the lines of a profile, and the notes that its values refer to. */
final class MarkedYaml {
    private static final String RECORDING = "recording";
    private static final int MAX_NOTE_CHARACTERS = 1_000;

    private final List<String> lines = new ArrayList<>();
    private final Map<String, String> assumptions = new LinkedHashMap<>();
    private final String recordings;

    MarkedYaml(String name, String heading, List<Sample> samples) {
        recordings = samples.stream().map(Sample::name).collect(Collectors.joining(", "));
        lines.add("# " + heading);
        lines.add("# otasim calibrate writes this file anew each time. Put your own changes into one that extends it.");
        lines.add("name: " + name);
    }

    /** With four digits, in the unit that suits it. */
    static String time(double nanos) {
        BigDecimal rounded = BigDecimal.valueOf(Math.round(nanos)).round(new MathContext(4));
        int exponent = nanos >= 1e9 ? 9 : nanos >= 1e6 ? 6 : 3;
        return rounded.signum() == 0
                ? "0"
                : rounded.movePointLeft(exponent).stripTrailingZeros().toPlainString()
                        + (exponent == 9 ? "s" : exponent == 6 ? "ms" : "us");
    }

    static String hex(long value) {
        return String.format(Locale.ROOT, "0x%02X", value);
    }

    /** A user's text as a YAML value. */
    static String quoted(String text) {
        return "'"
                + text.codePoints()
                        .map(character -> Character.isISOControl(character)
                                        || !Character.isDefined(character)
                                        || character == 0xFFFD
                                ? '?'
                                : character)
                        .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                        .toString()
                        .replace("'", "''")
                + "'";
    }

    MarkedYaml line(String line) {
        lines.add(line);
        return this;
    }

    String measured(Object value) {
        return value + " (" + RECORDING + ")";
    }

    String assumed(Object value, String mark, String reason) {
        assumptions.put(mark, reason);
        return value + " (" + mark + ")";
    }

    /** Why each value that the recording cannot tell is as it is. */
    Collection<String> assumptions() {
        return assumptions.values();
    }

    String text() {
        StringBuilder text = new StringBuilder(String.join("\n", lines));
        text.append("\n\nmeasurements:\n  " + RECORDING + ": ")
                .append(quoted(recordings.substring(0, Math.min(recordings.length(), MAX_NOTE_CHARACTERS))))
                .append('\n');
        if (!assumptions.isEmpty()) {
            text.append("\nassumptions:\n");
            assumptions.forEach((mark, reason) -> text.append("  ")
                    .append(mark)
                    .append(": ")
                    .append(quoted(reason))
                    .append('\n'));
        }
        return text.toString();
    }
}
