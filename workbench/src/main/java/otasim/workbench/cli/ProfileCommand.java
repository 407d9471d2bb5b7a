package otasim.workbench.cli;

import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import otasim.delta.InvalidInputException;
import otasim.delta.file.UserFiles;
import otasim.delta.layout.BlockLayout;
import otasim.ecu.profile.EcuProfile;
import otasim.sim.chip.ChipFile;
import otasim.sim.chip.StartedProfile;
import otasim.sim.profile.Profiles;
import otasim.sim.profile.Provenance;
import otasim.sim.text.Figures;
import otasim.sim.text.Names;
import otasim.sim.text.Quoted;
import otasim.sim.text.ShellWords;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "profile",
        header = "Start an ECU profile from a probe-rs target or a CMSIS flash algorithm.",
        description =
                "Takes addresses, sectors and the erased value from FILE, and marks all other figures as assumptions. Without --chip, it lists the chips of a file that has several.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ProfileCommand implements Callable<Integer> {
    record ChipsJson(List<String> chips) {}

    record ProfileJson(
            String chip,
            Optional<String> path,
            int applicationBytes,
            int applicationBlocks,
            String journal,
            List<StartedProfile.LeftOut> leftOut,
            List<Provenance> values,
            String profile) {}

    @Parameters(paramLabel = "FILE", description = "A probe-rs target (.yaml) or a CMSIS flash algorithm (.FLM).")
    private Path file;

    @Option(
            names = "--chip",
            paramLabel = "NAME",
            description = "Which chip of a target file. For a flash algorithm, what to call the hardware.")
    private @Nullable String chip;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "OUT",
            description = "Where to write the profile; a file with other text is not replaced. Default: print it.")
    private @Nullable Path profileFile;

    @Mixin
    private Output output;

    @Override
    public Integer call() {
        if (chip != null && chip.isBlank()) {
            throw new InvalidInputException("--chip is empty. Give a name, or leave the option out");
        }
        Output.requireWritable(List.of(file), profileFile);
        ChipFile chips = ChipFile.read(file);
        List<String> names = chips.chipNames();
        if (chip == null && names.size() > 1) {
            list(names);
        } else {
            write(chips.startProfile(chip == null ? names.get(0) : chip));
        }
        return Main.DONE;
    }

    private void list(List<String> names) {
        String advice = file + ": it describes " + Figures.count(names.size(), "chip") + ". Choose one with --chip";
        if (profileFile != null) {
            throw new InvalidInputException(advice + ": " + String.join(", ", names));
        }
        output.print(new ChipsJson(names), out -> names.forEach(name -> out.println(Quoted.visible(name))));
        output.note(advice);
    }

    private void write(StartedProfile started) {
        Optional<Path> target = Optional.ofNullable(profileFile);
        target.ifPresent(path -> save(path, started.text().getBytes(StandardCharsets.UTF_8)));
        EcuProfile ecu = started.loaded().value();
        BlockLayout layout = ecu.applicationLayout();
        ProfileJson summary = new ProfileJson(
                started.chip(),
                target.map(Path::toString),
                layout.totalBytes(),
                layout.blockCount(),
                ecu.reserved().journalInCodeFlash() ? "code_flash" : "data_flash",
                started.leftOut(),
                started.loaded().sources(),
                started.text());
        output.print(
                summary,
                out -> summary.path()
                        .ifPresentOrElse(path -> describe(path, summary, out), () -> out.print(started.text())));
    }

    /** Unlike other results, a profile is edited by hand, and no command can make those edits again. */
    private static void save(Path path, byte[] text) {
        byte[] held = Files.isRegularFile(path) ? UserFiles.read(path, ChipFile.MAX_FILE_BYTES) : text;
        if (held.length > 0 && !Arrays.equals(held, text)) {
            throw new InvalidInputException(path
                    + ": it exists already, and may hold figures that you entered. Delete it, or name another file");
        }
        UserFiles.write(path, text);
    }

    private static void describe(String path, ProfileJson summary, PrintWriter out) {
        out.println(Quoted.visible("Wrote " + path + " for " + summary.chip() + ": "
                + Figures.bytes(summary.applicationBytes()) + " in "
                + Figures.count(summary.applicationBlocks(), "block") + " for the application, and the journal in "
                + summary.journal().replace('_', ' ') + "."));
        out.println(
                "The clock, the program unit and all typical times are assumptions. Replace them with your data sheet's.");
        // A shipped name would win over a file of that name.
        String reference = Names.find(path, Profiles.ecuNames()).isPresent() ? "./" + path : ShellWords.operand(path);
        out.println(Quoted.visible(
                "Next: " + ShellWords.join(List.of("otasim", "estimate", "OLD", "NEW", "--ecu", reference))));
    }
}
