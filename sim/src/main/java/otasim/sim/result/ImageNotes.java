package otasim.sim.result;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * How an update's two files were understood.
 *
 * @param newDataBytes what the new image holds, without its gaps
 * @param notes what a user may not expect, in plain sentences
 */
public record ImageNotes(String oldFormat, String newFormat, int newDataBytes, List<String> notes) {
    /** Such as "both read as S-record". */
    public String formats() {
        return oldFormat.equals(newFormat)
                ? "both read as " + newFormat
                : "OLD read as " + oldFormat + ", NEW as " + newFormat;
    }

    /** The formats and the notes, as one paragraph. */
    public String sentences() {
        return Stream.concat(Stream.of("Images: " + formats() + "."), notes.stream())
                .collect(Collectors.joining(" "));
    }
}
