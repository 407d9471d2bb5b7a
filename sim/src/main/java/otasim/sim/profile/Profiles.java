package otasim.sim.profile;

import java.nio.file.Path;
import java.util.List;
import otasim.delta.InvalidInputException;
import otasim.ecu.profile.EcuProfile;
import otasim.link.profile.LinkProfile;
import otasim.sim.yaml.Section;

/**
 * Loads a profile by its shipped name, in any letter case, or from a YAML file. Whatever is wrong with it is an
 * {@link InvalidInputException} that names the file and the line.
 */
public final class Profiles {
    public static final String DEFAULT_ECU = "rh850-f1l";
    public static final String DEFAULT_LINK = "can-50k";

    private Profiles() {}

    public static List<String> ecuNames() {
        return Catalog.ECUS.names();
    }

    public static List<String> linkNames() {
        return Catalog.LINKS.names();
    }

    public static List<String> vehicleNames() {
        return Catalog.VEHICLES.names();
    }

    public static EcuProfile ecu(String nameOrPath) {
        return loadEcu(nameOrPath, Path.of("")).value();
    }

    public static LinkProfile link(String nameOrPath) {
        return loadLink(nameOrPath, Path.of("")).value();
    }

    /** A relative path starts at the folder. */
    public static Profile<EcuProfile> loadEcu(String nameOrPath, Path folder) {
        ProfileDocument document = new ProfileDocument(Catalog.ECUS, EcuProfileReader.KEYS, nameOrPath, folder);
        return document.profile(
                EcuProfileReader.read(document.name(), document.settings()),
                document.settings().without(EcuProfileReader.unusedKey(document.settings())));
    }

    public static Profile<LinkProfile> loadLink(String nameOrPath, Path folder) {
        ProfileDocument document = new ProfileDocument(Catalog.LINKS, LinkProfileReader.KEYS, nameOrPath, folder);
        Section settings = document.settings();
        return document.profile(
                LinkProfileReader.read(document.name(), settings),
                settings.without(LinkProfileReader.unusedKey(settings)));
    }

    public static ProfileFile vehicle(String nameOrPath) {
        return ProfileFile.find(Catalog.VEHICLES, nameOrPath, Path.of(""));
    }
}
