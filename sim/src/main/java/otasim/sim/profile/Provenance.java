package otasim.sim.profile;

/**
 * One value of a profile and where it comes from. All three texts may be a user's: escape them for a page.
 *
 * @param key such as {@code code_flash.blocks[1].erase.typical}
 * @param value as the file writes it
 * @param note the source, the reason for the assumption (may be empty), or the file and line of an unmarked value
 */
public record Provenance(String key, String value, Basis basis, String note) {
    public enum Basis {
        /** Taken from a recording of this very tester and ECU, or measured otherwise. */
        MEASUREMENT,
        SOURCE,
        ASSUMPTION,
        /** The file does not say. */
        UNMARKED
    }

    /** The origin in words, for a table. */
    public String origin() {
        return switch (basis) {
            case MEASUREMENT -> "measured: " + note;
            case SOURCE -> note;
            case ASSUMPTION -> note.isEmpty() ? "assumption" : "assumption: " + note;
            case UNMARKED -> "set at " + note;
        };
    }
}
