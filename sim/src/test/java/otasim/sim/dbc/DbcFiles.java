package otasim.sim.dbc;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Synthetic DBC files. */
public final class DbcFiles {
    private DbcFiles() {}

    /** The two lines of a cyclic frame, which is named after its id. */
    static String frame(long id, int dataBytes, int cycleMillis) {
        return "BO_ " + id + " F" + id + ": " + dataBytes + " Node\nBA_ \"GenMsgCycleTime\" BO_ " + id + " "
                + cycleMillis + ";\n";
    }

    /** Two classic frames, which take a third of the default link. The file lasts as long as the process. */
    public static Path example() {
        try {
            Path file = Files.createTempFile("example", ".dbc");
            file.toFile().deleteOnExit();
            return Files.writeString(file, frame(0x100, 8, 10) + frame(0x200, 8, 20));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
