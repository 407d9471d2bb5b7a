package otasim.gateway.inbox;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;
import otasim.gateway.campaign.InstallTime;
import otasim.gateway.ota.PackageFile;
import otasim.gateway.ota.Refusal;
import otasim.proto.Target;

/**
 * Tells which files of the inbox are ready. It polls, since change notices do not cross network shares, and say nothing of
 * whether a copy is complete.
 */
final class InboxWatch {
    static final Duration POLL = Duration.ofMillis(250);

    /** A file that ends too early may still be being copied. A failure to read or store one is tried again after the same time. */
    private static final Duration RETRY_DELAY = Duration.ofSeconds(10);

    /** A file counts as changed when one of these does. */
    record Version(Path file, long bytes, FileTime modified) {}

    /** A file that has stopped changing. */
    record Arrival(Version version, InstallTime when, long release) {}

    private final Path folder;

    /** When each version was first seen, by {@link System#nanoTime}. */
    private final Map<Version, Long> firstSeenNanos = new HashMap<>();

    private final Set<Version> failed = new HashSet<>();

    InboxWatch(Path folder) throws IOException {
        this.folder = folder;
        Files.createDirectories(folderFor(InstallTime.LATER));
    }

    static boolean isUnchanged(Version version) {
        return versionOf(version.file()).equals(Optional.of(version));
    }

    /** The file comes up again after a while. True at its first failure. */
    boolean postpone(Version version) {
        firstSeenNanos.put(version, System.nanoTime());
        return failed.add(version);
    }

    /** By release, so that a chain of packages may be dropped in at once under any names. */
    List<Arrival> arrivals() throws IOException {
        List<Arrival> arrivals = new ArrayList<>();
        Set<Version> present = new HashSet<>();
        boolean anyNew = false;
        for (InstallTime when : InstallTime.values()) {
            for (Version version : list(Files.createDirectories(folderFor(when)))) {
                present.add(version);
                Long seenNanos = firstSeenNanos.putIfAbsent(version, System.nanoTime());
                anyNew |= seenNanos == null;
                if (seenNanos != null) {
                    boolean isOverdue = System.nanoTime() - seenNanos > RETRY_DELAY.toNanos();
                    OptionalLong release = failed.contains(version) ? OptionalLong.empty() : releaseOfWhole(version);
                    if (release.isPresent() || isOverdue) {
                        arrivals.add(new Arrival(version, when, release.orElse(0)));
                    }
                }
            }
        }
        firstSeenNanos.keySet().retainAll(present);
        failed.retainAll(present);
        // Files that come together are taken together, unless one of them goes on changing.
        boolean mayWait = anyNew && arrivals.stream().allMatch(arrival -> isRecent(arrival.version()));
        arrivals.sort(Comparator.comparingLong(Arrival::release)
                .thenComparing(arrival -> arrival.version().file()));
        return mayWait ? List.of() : arrivals;
    }

    private boolean isRecent(Version version) {
        return System.nanoTime() - firstSeenNanos.getOrDefault(version, 0L)
                < POLL.multipliedBy(4).toNanos();
    }

    /** Empty while the file may be incomplete. Any other fault is left for the offer to name. */
    private static OptionalLong releaseOfWhole(Version version) {
        try {
            return PackageFile.open(version.file()).head().manifest().getTargetsList().stream()
                    .mapToLong(Target::getRelease)
                    .min();
        } catch (Refusal refusal) {
            return refusal.reason() == Refusal.Reason.TRUNCATED || version.bytes() == 0
                    ? OptionalLong.empty()
                    : OptionalLong.of(0);
        } catch (IOException e) {
            return OptionalLong.empty();
        }
    }

    private Path folderFor(InstallTime when) {
        return when == InstallTime.NOW ? folder : folder.resolve("later");
    }

    private static List<Version> list(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(InboxWatch::isPackageName)
                    .flatMap(file -> versionOf(file).stream())
                    .toList();
        }
    }

    private static boolean isPackageName(Path file) {
        String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
        return name.endsWith(".ota") && !name.startsWith(".");
    }

    private static Optional<Version> versionOf(Path file) {
        try {
            BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
            return attributes.isRegularFile()
                    ? Optional.of(new Version(file, attributes.size(), attributes.lastModifiedTime()))
                    : Optional.empty();
        } catch (IOException e) {
            return Optional.empty();
        }
    }
}
