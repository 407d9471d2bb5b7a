package otasim.workbench.release;

import java.lang.reflect.Constructor;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import otasim.workbench.cli.Cli;
import otasim.workbench.cli.Main;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** The command lines and files of the first release still work, and print the keys that they did. */
class ReleasedCommandsTest {
    @TempDir
    Path folder;

    @Test
    void everyCommandAndOptionIsKept() throws Exception {
        Surface surface = new Surface("options.txt");
        Constructor<Main> main = Main.class.getDeclaredConstructor();
        main.setAccessible(true);
        describe("otasim", new CommandLine(main.newInstance()), surface);
        surface.assertNothingIsLost();
    }

    @Test
    void everyChoiceAndProfileNameIsAccepted() throws Exception {
        Surface surface = new Surface("choices.txt");
        Workspace workspace = new Workspace(folder);
        // It accepts a gateway's connection to the bus, and never answers.
        try (ServerSocket adapter = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
            for (Surface.Fact choice : surface.released().toList()) {
                String line = choice.subject().replace("ADAPTER", "tcp://127.0.0.1:" + adapter.getLocalPort()) + " "
                        + choice.group().replace("%", choice.item());
                Cli result = line.contains("ADDRESS") ? workspace.serve(line).stop() : workspace.run(line);
                if (result.status() == 0) {
                    surface.add(choice.subject(), choice.group(), choice.item());
                } else {
                    surface.note(line, result.err());
                }
            }
        }
        surface.assertNothingIsLost();
    }

    /** Unknown keys are refused, so the commands that read the {@code every-key} files also hold those keys. */
    @Test
    void everyJsonKeyCsvColumnAndFileKeyIsKept() throws Exception {
        Surface surface = new Surface("outputs.txt");
        Workspace workspace = new Workspace(folder);
        for (String line : surface.subjects()) {
            Cli result = workspace.run(line + " --json");
            surface.add(line, "status", result.status());
            surface.addKeys(line, result.json());
            surface.note(line, result.err());
            Path table = workspace.file("table.csv");
            if (Files.exists(table)) {
                List.of(Files.readAllLines(table).get(0).replace("\"", "").split(","))
                        .forEach(column -> surface.add(line, "columns", column));
                Files.delete(table);
            }
        }
        surface.assertNothingIsLost();
    }

    private static void describe(String name, CommandLine command, Surface surface) {
        for (OptionSpec option : command.getCommandSpec().options()) {
            for (String spelling : option.names()) {
                if (option.arity().min() == 0) {
                    surface.add(name, "without a value", spelling);
                }
                if (option.arity().max() > 0) {
                    surface.add(name, "with a value", spelling);
                }
                if (option.isMultiValue()) {
                    surface.add(name, "repeatable", spelling);
                }
            }
        }
        List<PositionalParamSpec> arguments = command.getCommandSpec().positionalParameters();
        int least = arguments.stream().mapToInt(each -> each.arity().min()).sum();
        long most = arguments.stream().mapToLong(each -> each.arity().max()).sum();
        // No command treats a fourth argument differently from a third.
        for (int count = least; count <= Math.min(most, 3); count++) {
            surface.add(name, "argument counts", count);
        }
        command.getSubcommands().forEach((word, subcommand) -> describe(name + " " + word, subcommand, surface));
    }
}
