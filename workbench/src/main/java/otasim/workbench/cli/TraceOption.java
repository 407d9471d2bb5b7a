package otasim.workbench.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import otasim.link.trace.TraceFile;
import picocli.CommandLine.Option;

/** {@code --trace}. */
final class TraceOption {
    @Option(
            names = "--trace",
            converter = TracePath.class,
            paramLabel = "FILE",
            description = "Record the frames: .log (candump), .asc or .pcap.")
    private @Nullable Path file;

    @Nullable
    Path file() {
        return file;
    }

    static final class TracePath extends Converters.Parsing<Path> {
        TracePath() {
            super(text -> TraceFile.requireKnownFormat(Path.of(text)));
        }
    }
}
