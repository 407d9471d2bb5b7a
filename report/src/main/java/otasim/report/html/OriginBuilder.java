package otasim.report.html;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import otasim.delta.bytes.Checksums;
import otasim.delta.file.UserFiles;
import otasim.delta.image.PlacedImage;
import otasim.sim.profile.Profiles;
import otasim.sim.rig.EcuScenario;
import otasim.sim.vehicle.Firmware;
import otasim.sim.vehicle.ImageSource;

/** Collects a report's inputs and profiles. One that is named twice is listed once. */
public final class OriginBuilder {
    private final Set<Origin.Input> inputs = new LinkedHashSet<>();
    private final Set<Origin.Profile> profiles = new LinkedHashSet<>();

    /** A shipped name or a pipe, which cannot be read twice, adds nothing. */
    public OriginBuilder file(String role, Path file) {
        hashOf(role, file).ifPresent(inputs::add);
        return this;
    }

    public OriginBuilder image(String role, Path file, PlacedImage image) {
        return image(role, file.toString(), hashOf(role, file), image);
    }

    /** Lists the file if there is one, and the image unless it has the same bytes. */
    public OriginBuilder image(String role, String name, Optional<Origin.Input> file, PlacedImage image) {
        byte[] content = image.content();
        String sha256 = Checksums.sha256Hex(content);
        file.ifPresent(inputs::add);
        if (file.filter(same -> same.sha256().equals(sha256)).isEmpty()) {
            inputs.add(new Origin.Input(file.isPresent() ? role + ", in flash" : role, name, content.length, sha256));
        }
        return this;
    }

    /** The images of every ECU that has firmware. */
    public OriginBuilder images(List<EcuScenario> ecus) {
        for (EcuScenario part : ecus) {
            if (part instanceof EcuScenario.Simulated real) {
                Firmware firmware = real.ecu().firmware();
                firmware.oldImage()
                        .ifPresent(source -> image(
                                real.ecu().id() + ", old",
                                source,
                                real.scenario().oldImage()));
                firmware.newImage()
                        .ifPresent(source -> image(
                                real.ecu().id() + ", new",
                                source,
                                real.scenario().newImage()));
            }
        }
        return this;
    }

    /** A relative path starts at the folder. */
    public OriginBuilder ecu(String nameOrPath, Path folder) {
        profiles.add(new Origin.Profile("ECU " + nameOrPath, Profiles.ecuSources(nameOrPath, folder)));
        return isAmong(nameOrPath, Profiles.ecuNames()) ? this : file("ECU profile", folder.resolve(nameOrPath));
    }

    public OriginBuilder link(String nameOrPath, Path folder) {
        profiles.add(new Origin.Profile("Link " + nameOrPath, Profiles.linkSources(nameOrPath, folder)));
        return isAmong(nameOrPath, Profiles.linkNames()) ? this : file("Link profile", folder.resolve(nameOrPath));
    }

    public Origin build(String command) {
        return new Origin(command, List.copyOf(inputs), List.copyOf(profiles));
    }

    private void image(String role, ImageSource source, PlacedImage image) {
        if (source instanceof ImageSource.File named) {
            image(role, named.path(), image);
        } else {
            image(role, source.label(), Optional.empty(), image);
        }
    }

    private static boolean isAmong(String name, List<String> shipped) {
        return shipped.stream().anyMatch(name::equalsIgnoreCase);
    }

    private static Optional<Origin.Input> hashOf(String role, Path file) {
        if (!Files.isRegularFile(file)) {
            return Optional.empty();
        }
        try (DigestInputStream in =
                new DigestInputStream(Files.newInputStream(file), MessageDigest.getInstance("SHA-256"))) {
            long bytes = in.transferTo(OutputStream.nullOutputStream());
            return Optional.of(new Origin.Input(
                    role,
                    file.toString(),
                    bytes,
                    HexFormat.of().formatHex(in.getMessageDigest().digest())));
        } catch (IOException e) {
            throw UserFiles.failure(file, "read", e);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }
}
