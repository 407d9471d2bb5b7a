package otasim.sim.yaml;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import otasim.delta.InvalidInputException;
import otasim.sim.text.Quoted;

/** Turns a parser's complaint into the line at fault and a fix. */
final class SyntaxAdvice {
    private static final int MAX_PROBLEM_CHARACTERS = 120;

    private SyntaxAdvice() {}

    /** For the few complaints that carry no line: an unknown YAML version, or an escape beyond Unicode. */
    static InvalidInputException explainUnmarked(Location reached, RuntimeException complaint) {
        return reached.mistake("not valid YAML: " + shortened(String.valueOf(complaint.getMessage()))
                + ". Remove any '%' directive, and put text that holds a backslash in single quotes");
    }

    static InvalidInputException explain(String file, List<String> lines, MarkedYamlEngineException complaint) {
        String context = Objects.requireNonNullElse(complaint.getContext(), "");
        int noticed = lineOf(complaint.getProblemMark(), lines);
        int began = complaint.getContextMark().isPresent() ? lineOf(complaint.getContextMark(), lines) : noticed;
        String line = lines.get(noticed - 1);
        String problem = shortened(complaint.getProblem());
        Location here = new Location(file, noticed);
        Location start = new Location(file, began);
        if (line.matches(" *\t.*")) {
            return here.mistake("this line is indented with a tab, which YAML does not allow. Indent with spaces");
        }
        if (context.contains("double-quoted") && problem.contains("escape")) {
            return here.mistake("a backslash starts an escape in double quotes. Use single quotes, or '/' in a path");
        }
        if (context.contains("quoted scalar")) {
            return start.mistake("the quote opened here is never closed. Close it");
        }
        if (context.contains("simple key")) {
            return start.mistake("this line is not 'key: value'. Put a colon and a space after the key");
        }
        if (context.contains("a flow ")) {
            return start.mistake("not valid YAML: " + problem
                    + ". Close the bracket opened here, and put commas between its entries");
        }
        return here.mistake("not valid YAML: " + problem + ". Check the indentation and the space after the colon,"
                + " here and on the line above, and put text that holds ': ' in quotes");
    }

    private static String shortened(String problem) {
        return Quoted.visible(problem.substring(0, Math.min(problem.length(), MAX_PROBLEM_CHARACTERS)));
    }

    private static int lineOf(Optional<Mark> mark, List<String> lines) {
        return Math.min(mark.map(Mark::getLine).orElse(0) + 1, lines.size());
    }
}
