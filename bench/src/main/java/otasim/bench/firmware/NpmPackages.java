package otasim.bench.firmware;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import otasim.bench.scratch.ScratchFolder;

/** Takes files out of npm packages, through the user's own npm and its settings. Each package is asked for once, and never installed. */
public final class NpmPackages implements Source, AutoCloseable {
    private final String npm;
    private final ScratchFolder scratch;
    private final Map<String, Path> archivesByRelease = new HashMap<>();
    private final Map<String, IOException> failuresByRelease = new HashMap<>();

    /** {@code npm} is the program. */
    public NpmPackages(String npm) throws IOException {
        this.npm = npm;
        scratch = new ScratchFolder("otasim-firmware");
    }

    @Override
    public byte[] fetch(PublishedImage image) throws IOException, InterruptedException {
        return Command.output(
                scratch.path(), "tar", "-xzOf", archiveOf(image.release()).toString(), "package/" + image.path());
    }

    @Override
    public void close() throws IOException {
        scratch.close();
    }

    private Path archiveOf(String release) throws IOException, InterruptedException {
        IOException failure = failuresByRelease.get(release);
        if (failure != null) {
            throw failure;
        }
        Path archive = archivesByRelease.get(release);
        if (archive == null) {
            try {
                archive = pack(release);
            } catch (IOException e) {
                failuresByRelease.put(release, e);
                throw e;
            }
            archivesByRelease.put(release, archive);
        }
        return archive;
    }

    private Path pack(String release) throws IOException, InterruptedException {
        Path folder = Files.createTempDirectory(scratch.path(), "package");
        Command.output(folder, npm, "pack", release, "--ignore-scripts", "--loglevel=error");
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> file.toString().endsWith(".tgz"))
                    .findFirst()
                    .orElseThrow(() -> new IOException("npm pack wrote no archive"));
        }
    }
}
