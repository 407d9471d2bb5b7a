package otasim.sim.dbc;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import otasim.sim.dbc.Statement.Token;
import otasim.sim.text.Figures;
import otasim.sim.yaml.Location;

/**
 * Cuts a DBC into statements. Some kinds of statement have no closing semicolon, so one also ends where a line starts
 * with a keyword. Strings may span lines, and nothing in them is a keyword.
 */
final class StatementScanner {
    static final int MAX_TOKENS = 200_000;

    private static final Pattern KEYWORD = Pattern.compile("[A-Z][A-Z_]*_");

    private final String file;
    private final String text;
    private final Consumer<Statement> consumer;
    private final List<Token> tokens = new ArrayList<>();
    private int position;
    private int line = 1;
    private boolean atLineStart = true;

    private StatementScanner(String file, String text, Consumer<Statement> consumer) {
        this.file = file;
        this.text = text + "\n";
        this.consumer = consumer;
    }

    /** The text has LF line ends. */
    static void scan(String file, String text, Consumer<Statement> consumer) {
        new StatementScanner(file, text, consumer).scan();
    }

    private void scan() {
        while (position < text.length()) {
            char next = text.charAt(position);
            if (next == '"') {
                add(readString());
            } else if (text.startsWith("//", position)) {
                int end = text.indexOf('\n', position);
                position = end < 0 ? text.length() : end;
            } else if (!isSeparator(next)) {
                add(readWord());
            } else {
                position++;
                if (next == '\n') {
                    line++;
                    atLineStart = true;
                } else if (next == ';') {
                    endStatement();
                }
            }
        }
        endStatement();
    }

    private void add(Token token) {
        if (atLineStart && !token.quoted() && KEYWORD.matcher(token.text()).matches() && !awaitsObject()) {
            endStatement();
        }
        atLineStart = false;
        if (tokens.size() == MAX_TOKENS) {
            throw token.location()
                    .mistake("a statement has more than " + Figures.count(MAX_TOKENS)
                            + " words. Check that the file is a DBC");
        }
        tokens.add(token);
    }

    /** After {@code BA_ "name"}, a keyword tells whose attribute it is, even on the next line. */
    private boolean awaitsObject() {
        return tokens.size() == 2
                && tokens.get(0).text().equals("BA_")
                && tokens.get(1).quoted();
    }

    private void endStatement() {
        if (!tokens.isEmpty()) {
            consumer.accept(new Statement(tokens.get(0).location(), List.copyOf(tokens)));
            tokens.clear();
        }
    }

    private Token readWord() {
        int start = position;
        while (position < text.length() && !isSeparator(text.charAt(position)) && text.charAt(position) != '"') {
            position++;
        }
        return new Token(text.substring(start, position), false, new Location(file, line));
    }

    private Token readString() {
        Location location = new Location(file, line);
        int start = ++position;
        while (position < text.length() && !closesString(position)) {
            line += text.charAt(position++) == '\n' ? 1 : 0;
        }
        // After a stray quote, strings and statements change places: the "string" runs up to the next one's first
        // letter.
        boolean runsIntoWord =
                line > location.line() && position + 1 < text.length() && !isSeparator(text.charAt(position + 1));
        if (position == text.length() || runsIntoWord) {
            throw location.mistake("a string is not closed. Close it, and write a quote inside a string as \\\"");
        }
        return new Token(text.substring(start, position++), true, location);
    }

    /** Tools do not escape backslashes, so a comment can end in one. */
    private boolean closesString(int index) {
        return text.charAt(index) == '"' && (text.charAt(index - 1) != '\\' || text.startsWith(";\n", index + 1));
    }

    private static boolean isSeparator(char character) {
        return character <= ' ' || Character.isSpaceChar(character) || ":,;\uFEFF".indexOf(character) >= 0;
    }
}
