package otasim.sim.yaml;

import java.nio.file.Path;
import java.util.List;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;
import otasim.delta.file.UserFiles;
import otasim.delta.text.TextDecoding;
import otasim.sim.text.Quoted;

/** Opens a YAML file as a {@link Section}. It uses the parser alone: data binding would slow every command's start. */
public final class Yaml {
    public static final int MAX_FILE_BYTES = 1 << 20;
    static final int MAX_DEPTH = 32;
    static final int MAX_ALIASES = 10_000;
    static final int MAX_NODES = 200_000;
    static final int MAX_TEXT_CHARACTERS = 4096;

    enum Dialect {
        OWN,
        /** A value may be as long as the file, and a tag is an enum's variant: {@code !Nvm x} means {@code Nvm: x}. */
        SERDE
    }

    private Yaml() {}

    public static Section read(Path file) {
        return parse(file.toString(), UserFiles.read(file, MAX_FILE_BYTES));
    }

    /** Parses a file's content; {@code file} is what messages call it. */
    public static Section parse(String file, byte[] content) {
        return parse(file, content, Dialect.OWN);
    }

    /** Parses what a Rust program wrote with serde. */
    public static Section parseSerde(String file, byte[] content) {
        return parse(file, content, Dialect.SERDE);
    }

    private static Section parse(String file, byte[] content, Dialect dialect) {
        List<String> lines = TextDecoding.decode(content).lines().toList();
        // JSON is YAML too, and its indentation means nothing, so there a tab may indent.
        boolean isJson = !lines.isEmpty() && lines.get(0).startsWith("{");
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < lines.size(); i++) {
            text.append(cleaned(isJson ? lines.get(i).stripLeading() : lines.get(i), new Location(file, i + 1)))
                    .append('\n');
        }
        // One buffer for the whole text: refilling a small one takes quadratic time on a long line.
        LoadSettings settings =
                LoadSettings.builder().setBufferSize(text.length() + 1).build();
        StreamReader reader = new StreamReader(settings, text.toString());
        try {
            Node root = new NodeBuilder(file, dialect, new ParserImpl(settings, reader)).document();
            return new Value("", root.location(), root).entries();
        } catch (MarkedYamlEngineException e) {
            throw SyntaxAdvice.explain(file, lines, e);
        } catch (YamlEngineException | NumberFormatException e) {
            throw SyntaxAdvice.explainUnmarked(new Location(file, reader.getLine() + 1), e);
        }
    }

    /**
     * Makes plain the spaces that look plain: no-break spaces pasted from a page, and tabs. Only a tab that indents
     * content stays, to be refused, since its width cannot be known.
     */
    private static String cleaned(String line, Location location) {
        StringBuilder cleaned = new StringBuilder(line.length());
        for (int i = 0; i < line.length(); ) {
            int character = line.codePointAt(i);
            if (!StreamReader.isPrintable(character)) {
                throw location.mistake("the character " + Quoted.of(Character.toString(character))
                        + " cannot stand in YAML. Remove it, and check that this is a text file");
            }
            cleaned.appendCodePoint(Character.getType(character) == Character.SPACE_SEPARATOR ? ' ' : character);
            i += Character.charCount(character);
        }
        String content = cleaned.toString().stripLeading();
        if (content.isEmpty()) {
            return "";
        }
        String indentation = cleaned.substring(0, cleaned.length() - content.length());
        return (content.startsWith("#") ? indentation.replace('\t', ' ') : indentation) + content.replace('\t', ' ');
    }
}
