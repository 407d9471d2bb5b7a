package otasim.workbench.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import otasim.sim.sweep.SweepRun;
import otasim.sim.text.ShellWords;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** Builds the {@code simulate} command that repeats one run of a sweep. */
final class Replay {
    private final List<String> words = new ArrayList<>();

    /** Keeps the options that the sweep was given and that {@code simulate} has too, but for those that name outputs. */
    Replay(CommandSpec sweep, List<Path> images) {
        CommandSpec simulate = CommandSpec.forAnnotatedObject(new SimulateCommand());
        words.addAll(List.of(System.getProperty("otasim.launcher", "otasim"), "simulate"));
        // A name that starts with a hyphen would be read as an option.
        images.forEach(image -> words.add(image.toString().startsWith("-") ? "./" + image : image.toString()));
        for (CommandLine.Model.OptionSpec option :
                sweep.commandLine().getParseResult().matchedOptionsSet()) {
            if (simulate.findOption(option.longestName()) != null
                    && option.type() != Path.class
                    && !option.longestName().equals("--json")) {
                words.add(option.longestName());
                words.addAll(option.type() == boolean.class ? List.of() : option.originalStringValues());
            }
        }
    }

    String of(SweepRun run) {
        List<String> all = new ArrayList<>(words);
        if (!words.contains("--only")) {
            run.alone().ifPresent(id -> all.add("--only=" + id));
        }
        run.cuts().forEach(cut -> all.addAll(List.of("--cut-at", cut.argument())));
        return ShellWords.join(all);
    }
}
