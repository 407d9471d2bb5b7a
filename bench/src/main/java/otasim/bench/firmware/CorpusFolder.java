package otasim.bench.firmware;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import otasim.delta.file.UserFiles;
import otasim.delta.image.ImageFiles;
import otasim.sim.text.Figures;
import otasim.sim.text.Quoted;

/** A folder of raw images, with lists of the pairs that it holds whole. Only an image with its listed SHA-256 is ever written. */
public final class CorpusFolder {
    private final Path folder;
    private final Source npm;
    private final Source git;
    private final Consumer<String> log;

    public CorpusFolder(Path folder, Source npm, Source git, Consumer<String> log) {
        this.folder = folder;
        this.npm = npm;
        this.git = git;
        this.log = log;
    }

    /** Fetches what these pairs still lack, or all pairs if none is named. False if some of it cannot be had. */
    public boolean fill(Catalog catalog, List<String> pairNames) throws InterruptedException {
        List<Catalog.Pair> wanted = catalog.named(pairNames);
        catalog.requireNoOtherListsIn(folder);
        try {
            Files.createDirectories(folder);
        } catch (IOException e) {
            throw UserFiles.failure(folder, "create", e);
        }
        for (PublishedImage image : wanted.stream()
                .flatMap(pair -> pair.images().stream())
                .distinct()
                .toList()) {
            if (!holds(image)) {
                fetch(image);
            }
        }
        List<Catalog.Pair> whole = catalog.pairs().stream()
                .filter(pair -> pair.images().stream().allMatch(this::holds))
                .toList();
        Catalog.PAIR_LISTS.forEach(list -> writeList(
                list, whole.stream().filter(pair -> pair.list().equals(list)).toList()));
        List<String> missing = wanted.stream()
                .filter(pair -> !whole.contains(pair))
                .map(Catalog.Pair::name)
                .toList();
        if (!missing.isEmpty()) {
            log.accept("Missing: " + String.join(", ", missing) + ". Run this again to fetch only those.");
        }
        return missing.isEmpty();
    }

    private boolean holds(PublishedImage image) {
        Path file = folder.resolve(image.name());
        return Files.isRegularFile(file) && image.matches(UserFiles.read(file, ImageFiles.MAX_IMAGE_BYTES));
    }

    private void fetch(PublishedImage image) throws InterruptedException {
        Source source = switch (image.host()) {
            case NPM -> npm;
            case GITHUB -> git;
        };
        try {
            byte[] content = image.extractFrom(source.fetch(image));
            UserFiles.write(folder.resolve(image.name()), content);
            log.accept(image.name() + ": " + Figures.bytes(content.length) + ". Licence: " + image.licence());
        } catch (IOException e) {
            log.accept(image.name() + ": NOT FETCHED from " + image.release() + ": "
                    + Quoted.visible(String.valueOf(e.getMessage())));
        }
    }

    /** A list with no pair keeps the three columns that every benchmark needs. */
    private void writeList(String list, List<Catalog.Pair> pairs) {
        String text = Stream.concat(
                        Stream.of(
                                pairs.isEmpty()
                                        ? List.of("name", "old", "new")
                                        : pairs.get(0).row().keySet()),
                        pairs.stream().map(pair -> pair.row().values()))
                .map(cells -> String.join("\t", cells) + "\n")
                .collect(Collectors.joining());
        UserFiles.write(folder.resolve(list), text.getBytes(StandardCharsets.UTF_8));
        log.accept(folder.resolve(list) + " lists " + Figures.count(pairs.size(), "pair") + ".");
    }
}
