package otasim.delta.image;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import otasim.delta.InvalidInputException;
import otasim.delta.file.UserFiles;

/** Where the data files that an ODX-F document names are found: only beside or below the document. */
@FunctionalInterface
interface OdxDataFiles {
    OdxDataFiles NONE = path -> {
        throw new InvalidInputException("it did not come with the ODX-F file. Give a PDX that holds both");
    };

    /** {@code path} is relative, with forward slashes. A failure says what is wrong, but does not name the file. */
    byte[] read(String path);

    static OdxDataFiles beside(Path document) {
        return path -> {
            try {
                Path folder = document.toAbsolutePath().resolveSibling(".").toRealPath();
                Path file = folder.resolve(path).normalize();
                // The first test keeps even the existence of other files unknown; the second follows links.
                if (!file.startsWith(folder)
                        || (Files.exists(file) && !file.toRealPath().startsWith(folder))) {
                    throw new InvalidInputException("it lies outside the ODX-F file's folder, so it is not opened."
                            + " Copy it there, and name it by a relative path");
                }
                if (!Files.isRegularFile(file)) {
                    throw new InvalidInputException("there is no such file. Put it beside the ODX-F file");
                }
                return UserFiles.read(file, ImageFiles.MAX_IMAGE_BYTES);
            } catch (IOException | InvalidPathException e) {
                throw new InvalidInputException("it cannot be opened (" + e.getMessage() + "). Check its name", e);
            }
        };
    }

    static OdxDataFiles inArchive(Map<String, byte[]> entries, String documentPath) {
        String folder = documentPath.substring(0, documentPath.lastIndexOf('/') + 1);
        return path -> {
            String wanted = folder + (path.startsWith("./") ? path.substring(2) : path);
            // A PDX that was made on Windows may spell a name in another case.
            List<String> found = entries.containsKey(wanted)
                    ? List.of(wanted)
                    : entries.keySet().stream().filter(wanted::equalsIgnoreCase).toList();
            if (found.size() != 1) {
                throw new InvalidInputException(
                        "the archive has no such file beside or below the ODX-F file. Export the PDX with its data");
            }
            return Objects.requireNonNull(entries.get(found.get(0)));
        };
    }
}
