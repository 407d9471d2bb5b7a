package otasim.workbench.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import otasim.delta.InvalidInputException;
import otasim.delta.file.UserFiles;
import otasim.sim.result.Json;
import otasim.sim.text.Quoted;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Where a command's results and progress go. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class Output {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(names = "--json", description = "Print one JSON object instead of text.")
    private boolean json;

    /** Prints the result in the form that was asked for. */
    void print(Supplier<? extends Record> asJson, Consumer<PrintWriter> asText) {
        PrintWriter out = command.commandLine().getOut();
        if (json) {
            out.println(Json.of(asJson.get()));
        } else {
            asText.accept(out);
        }
        out.flush();
    }

    /** Goes to stderr, so that it never mixes with a result. */
    void note(String line) {
        command.commandLine().getErr().println("otasim: " + Quoted.visible(line));
    }

    @SuppressWarnings("SystemConsoleNull") // Java 17 has no isTerminal; only 22 to 24 return a console in a pipe.
    ProgressBar progressBar() {
        return new ProgressBar(command.commandLine().getErr(), System.console() != null);
    }

    /** Refuses, before any long work, an output file that could not be written or would replace an input. */
    static void requireWritable(@Nullable Path file, Path... inputs) {
        if (file == null) {
            return;
        }
        Path folder = file.toAbsolutePath().getParent();
        if (Files.isDirectory(file) || folder == null || !Files.isDirectory(folder)) {
            throw new InvalidInputException(file + ": cannot write it. Name a file in a folder that exists");
        }
        for (Path input : inputs) {
            try {
                if (Files.exists(file) && Files.exists(input) && Files.isSameFile(file, input)) {
                    throw new InvalidInputException(
                            file + ": this is also an input, which would be lost. Name another file");
                }
            } catch (IOException e) {
                throw UserFiles.failure(file, "write", e);
            }
        }
    }
}
