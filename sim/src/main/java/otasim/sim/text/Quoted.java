package otasim.sim.text;

import java.util.Locale;

/** A user's text inside a message: short, on one line, and without characters that a terminal would obey. */
public final class Quoted {
    private static final int MAX_CHARACTERS = 60;

    private Quoted() {}

    public static String of(String text) {
        return text.codePointCount(0, text.length()) > MAX_CHARACTERS
                ? "'" + visible(text.substring(0, text.offsetByCodePoints(0, MAX_CHARACTERS))) + "...'"
                : "'" + visible(text) + "'";
    }

    /** The whole text, without quotes. */
    public static String visible(String text) {
        StringBuilder shown = new StringBuilder();
        text.codePoints().forEach(character -> shown.append(visible(character)));
        return shown.toString();
    }

    public static String codePoint(int character) {
        return String.format(Locale.ROOT, "<U+%04X>", character);
    }

    private static String visible(int character) {
        boolean hidden = Character.isISOControl(character) || Character.getType(character) == Character.FORMAT;
        return hidden ? codePoint(character) : Character.toString(character);
    }
}
