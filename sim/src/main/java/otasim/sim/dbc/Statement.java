package otasim.sim.dbc;

import java.util.List;
import java.util.regex.Pattern;
import otasim.sim.yaml.Location;

/** One statement of a DBC: its keyword, then its other words and strings, without punctuation. */
record Statement(Location location, List<Token> tokens) {
    record Token(String text, boolean quoted, Location location) {
        private static final Pattern WHOLE_NUMBER = Pattern.compile("\\d{1,18}");

        boolean isWholeNumber() {
            return !quoted && WHOLE_NUMBER.matcher(text).matches();
        }
    }

    int size() {
        return tokens.size();
    }

    Token token(int index) {
        return tokens.get(index);
    }

    /** Whether that token exists, and is this word. A string never is. */
    boolean hasWord(int index, String word) {
        return index < size() && !token(index).quoted() && token(index).text().equals(word);
    }
}
