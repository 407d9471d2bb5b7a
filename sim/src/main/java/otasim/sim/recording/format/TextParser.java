package otasim.sim.recording.format;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import otasim.delta.text.TextDecoding;
import otasim.sim.text.Figures;

/** Reads a text format line by line, in UTF-8, UTF-16 or a code page, and with any line ends. */
record TextParser(String format, Charset charset, Function<Reading, Consumer<Line>> lineParsers)
        implements RecordingFile.Parser {
    /** How far down a format must show itself. Users put titles and shell prompts above it. */
    static final int OPENING_LINES = 20;

    static Optional<RecordingFile.Parser> recognize(byte[] head) {
        Charset charset = TextDecoding.charsetOf(head);
        List<String> lines = TextDecoding.decode(head)
                .lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty() && line.length() <= Line.MAX_CHARS)
                .toList();
        // Firmware may hold any text, but not before its first control character.
        List<String> opening = lines.stream()
                .limit(OPENING_LINES)
                .takeWhile(line -> line.chars().allMatch(c -> c >= ' ' || c == '\t'))
                .toList();
        if (AscLines.recognizes(opening)) {
            return Optional.of(new TextParser("Vector ASC", charset, AscLines::new));
        }
        if (TrcLines.recognizes(opening, lines)) {
            return Optional.of(new TextParser("PEAK TRC", charset, TrcLines::new));
        }
        if (SavvyCanLines.recognizes(opening)) {
            return Optional.of(new TextParser("SavvyCAN CSV", charset, SavvyCanLines::new));
        }
        if (CandumpLines.recognizes(opening)) {
            boolean deltas = CandumpLines.hasDeltas(lines);
            return Optional.of(new TextParser("candump", charset, reading -> new CandumpLines(reading, deltas)));
        }
        return Optional.empty();
    }

    @Override
    public void read(InputStream in, Reading reading) throws IOException {
        Consumer<Line> parser = lineParsers.apply(reading);
        Reader reader = new InputStreamReader(in, charset);
        Line line = new Line();
        char[] buffer = new char[8_192];
        char[] text = new char[Line.MAX_CHARS + 1];
        int length = 0;
        long number = 1;
        char previous = 0;
        reading.at("line", number);
        for (int count = reader.read(buffer); count >= 0; count = reader.read(buffer)) {
            for (int i = 0; i < count; i++) {
                char next = buffer[i];
                if (next != '\n' && next != '\r') {
                    text[Math.min(length, Line.MAX_CHARS)] = next;
                    length = Math.min(length + 1, text.length);
                } else if (next == '\r' || previous != '\r') {
                    try {
                        parse(parser, line, new String(text, 0, length), true);
                    } catch (UnreadableRecord e) {
                        reading.unreadable(e);
                    }
                    length = 0;
                    reading.at("line", ++number);
                }
                previous = next;
            }
        }
        try {
            parse(parser, line, new String(text, 0, length), false);
        } catch (UnreadableRecord e) {
            reading.cutOff();
        }
    }

    private static void parse(Consumer<Line> parser, Line line, String text, boolean terminated) {
        if (text.length() > Line.MAX_CHARS) {
            throw new UnreadableRecord(
                    "it is longer than the limit of " + Figures.count(Line.MAX_CHARS) + " characters");
        }
        if (line.set(text, terminated).fields() > 0) {
            parser.accept(line);
        }
    }
}
