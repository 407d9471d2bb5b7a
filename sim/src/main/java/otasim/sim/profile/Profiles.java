package otasim.sim.profile;

import java.nio.file.Path;
import java.util.List;
import otasim.delta.InvalidInputException;
import otasim.ecu.profile.EcuProfile;
import otasim.link.profile.LinkProfile;
import otasim.sim.yaml.Section;
import otasim.sim.yaml.Value;

/**
 * Loads a profile by its shipped name, in any letter case, or from a YAML file. Whatever is wrong with it is an
 * {@link InvalidInputException} that names the file and the line.
 */
public final class Profiles {
    public static final String DEFAULT_ECU = "rh850-f1l";
    public static final String DEFAULT_LINK = "can-50k";

    private static final Path WORKING_FOLDER = Path.of("");

    private Profiles() {}

    public static List<String> ecuNames() {
        return Catalog.ECUS.names();
    }

    public static List<String> linkNames() {
        return Catalog.LINKS.names();
    }

    public static EcuProfile ecu(String nameOrPath) {
        return ecu(nameOrPath, WORKING_FOLDER);
    }

    /** A relative path starts at the folder. */
    public static EcuProfile ecu(String nameOrPath, Path folder) {
        return ecuOf(ProfileFile.find(Catalog.ECUS, nameOrPath, folder)).profile();
    }

    /** For a profile named in another file: an unknown name is reported at that file's line. */
    public static EcuProfile ecu(Value reference, Path folder) {
        return ecuOf(reference.as(nameOrPath -> ProfileFile.find(Catalog.ECUS, nameOrPath, folder)))
                .profile();
    }

    public static LinkProfile link(String nameOrPath) {
        return link(nameOrPath, WORKING_FOLDER);
    }

    /** A relative path starts at the folder. */
    public static LinkProfile link(String nameOrPath, Path folder) {
        return linkOf(ProfileFile.find(Catalog.LINKS, nameOrPath, folder)).profile();
    }

    /** For a profile named in another file: an unknown name is reported at that file's line. */
    public static LinkProfile link(Value reference, Path folder) {
        return linkOf(reference.as(nameOrPath -> ProfileFile.find(Catalog.LINKS, nameOrPath, folder)))
                .profile();
    }

    /** Every value of the profile, inherited ones too, with its origin. */
    public static List<Provenance> ecuSources(String nameOrPath, Path folder) {
        return ecuOf(ProfileFile.find(Catalog.ECUS, nameOrPath, folder)).sources();
    }

    /** Every value that the link uses, inherited ones too, with its origin. */
    public static List<Provenance> linkSources(String nameOrPath, Path folder) {
        return linkOf(ProfileFile.find(Catalog.LINKS, nameOrPath, folder)).sources();
    }

    private record Loaded<T>(T profile, List<Provenance> sources) {}

    private static Loaded<EcuProfile> ecuOf(ProfileFile file) {
        ProfileDocument document = new ProfileDocument(Catalog.ECUS, EcuProfileReader.KEYS, file);
        Section settings = document.settings();
        return new Loaded<>(EcuProfileReader.read(document.name(), settings), document.provenanceOf(settings));
    }

    private static Loaded<LinkProfile> linkOf(ProfileFile file) {
        ProfileDocument document = new ProfileDocument(Catalog.LINKS, LinkProfileReader.KEYS, file);
        Section settings = document.settings();
        return new Loaded<>(
                LinkProfileReader.read(document.name(), settings),
                document.provenanceOf(settings.without(LinkProfileReader.unusedKey(settings))));
    }
}
