package otasim.workbench.cli;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;
import otasim.delta.InvalidInputException;
import otasim.delta.decode.PatchException;
import otasim.delta.file.UserFiles;
import otasim.delta.patch.Patch;
import otasim.delta.patch.PatchHeader;

/** Reads patch files, with the file's name in every complaint. */
final class PatchFiles {
    private PatchFiles() {}

    /** Looks only at the start of a regular file, since a pipe cannot be read twice. */
    static boolean isPatch(Path file) {
        if (!Files.isRegularFile(file)) {
            return false;
        }
        try (InputStream in = Files.newInputStream(file)) {
            return PatchHeader.startsPatch(in.readNBytes(Integer.BYTES));
        } catch (IOException e) {
            throw UserFiles.failure(file, "read", e);
        }
    }

    static Patch read(Path file) {
        byte[] bytes = UserFiles.read(file, Patch.MAX_BYTES);
        return naming(file, () -> Patch.parse(bytes));
    }

    static <T> T naming(Path file, Supplier<T> action) {
        try {
            return action.get();
        } catch (PatchException e) {
            throw new InvalidInputException(file + ": " + e.getMessage(), e);
        }
    }
}
