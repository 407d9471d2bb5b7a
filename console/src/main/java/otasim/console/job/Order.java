package otasim.console.job;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import otasim.delta.InvalidInputException;
import otasim.delta.image.AddressRange;
import otasim.delta.image.PlacedImage;
import otasim.ecu.profile.EcuProfile;
import otasim.ecu.profile.FlashSpec;
import otasim.link.uds.PatchMode;
import otasim.link.uds.Staging;
import otasim.report.html.Origin;
import otasim.report.html.OriginBuilder;
import otasim.sim.estimate.MethodChoice;
import otasim.sim.profile.Profiles;
import otasim.sim.rig.Scenario;
import otasim.sim.rig.Setup;
import otasim.sim.text.Quoted;
import otasim.sim.text.ShellWords;

/**
 * The update that a page asks about. Profiles are shipped ones, by name: a page can never make the server read a path.
 *
 * @param keep an address range as {@code --keep} takes it, or empty
 */
public record Order(
        ImageFile oldFile,
        ImageFile newFile,
        String ecu,
        String link,
        String method,
        Staging staging,
        boolean rebase,
        String keep) {
    public Order {
        requireAmong("ECU", ecu, Profiles.ecuNames());
        requireAmong("link", link, Profiles.linkNames());
        requireAmong("method", method, MethodChoice.names());
    }

    Setup setup() {
        return Setup.of(Profiles.ecu(ecu), Profiles.link(link)).withMode(new PatchMode(staging, true));
    }

    MethodChoice choice() {
        return MethodChoice.named(method);
    }

    PlacedImage place(ImageFile file, EcuProfile profile) {
        FlashSpec flash = profile.codeFlash();
        return (keep.isEmpty() ? file.image() : file.image().keep(AddressRange.parse(keep)))
                .place(flash.startAddress(), profile.applicationLayout().totalBytes(), flash.erasedValue(), rebase);
    }

    /** The command line that does the same. */
    String command(String name, List<String> more) {
        List<String> words = new ArrayList<>(List.of(
                "otasim",
                name,
                oldFile.argument(),
                newFile.argument(),
                "--ecu",
                ecu,
                "--link",
                link,
                "--method",
                method,
                "--staging",
                staging.label()));
        words.addAll(rebase ? List.of("--rebase") : List.of());
        words.addAll(keep.isEmpty() ? List.of() : List.of("--keep", keep));
        words.addAll(more);
        return ShellWords.join(words);
    }

    Origin origin(String command, Scenario scenario) {
        OriginBuilder origin = new OriginBuilder().ecu(ecu, Path.of("")).link(link, Path.of(""));
        oldFile.listIn(origin, "Old", scenario.oldImage());
        newFile.listIn(origin, "New", scenario.newImage());
        return origin.build((oldFile.synthetic() || newFile.synthetic() ? "otasim sample fw && " : "") + command);
    }

    private static void requireAmong(String what, String name, List<String> names) {
        if (!names.contains(name)) {
            throw new InvalidInputException(
                    "the console has no " + what + " " + Quoted.of(name) + ". Choose from " + String.join(", ", names));
        }
    }
}
