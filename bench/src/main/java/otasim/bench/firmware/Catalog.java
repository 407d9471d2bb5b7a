package otasim.bench.firmware;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import otasim.delta.InvalidInputException;
import otasim.delta.file.UserFiles;
import otasim.delta.image.AddressRange;
import otasim.delta.image.ImageFiles;
import otasim.delta.text.TextDecoding;
import otasim.sim.text.Names;
import otasim.sim.text.Quoted;

/** The lists in bench/firmware: images.tsv says where each image is published, and the others which two make a pair. */
public record Catalog(List<Pair> pairs) {
    /** The pairs that {@code tuned} was fitted to, and those that it was not. A corpus folder gets both lists too. */
    static final List<String> PAIR_LISTS = List.of("pairs.tsv", "unfitted.tsv");

    private static final String IMAGE_LIST = "images.tsv";
    private static final int MAX_LIST_BYTES = 1 << 20;
    private static final String NONE = "-";

    /** Nothing that a path, an address or a command line would take for more than a name. */
    private static final String WORD = "\\w[\\w.+-]*";

    private static final String PATH = WORD + "(/" + WORD + ")*";

    /** {@code row} is its line of {@code list}, by column; some benchmarks read more columns than the names. */
    record Pair(String name, PublishedImage oldImage, PublishedImage newImage, String list, Map<String, String> row) {
        List<PublishedImage> images() {
            return List.of(oldImage, newImage);
        }
    }

    public static Catalog read(Path folder) {
        Map<String, PublishedImage> images = new HashMap<>();
        forEachRow(folder.resolve(IMAGE_LIST), row -> {
            PublishedImage image = imageOf(row);
            if (images.put(image.name(), image) != null) {
                throw new InvalidInputException(image.name() + " is listed twice. Remove one of its rows");
            }
        });
        List<Pair> pairs = new ArrayList<>();
        for (String list : PAIR_LISTS) {
            forEachRow(
                    folder.resolve(list),
                    row -> pairs.add(new Pair(
                            cell(row, "name", WORD),
                            listed(images, row.get("old")),
                            listed(images, row.get("new")),
                            list,
                            row.toMap())));
        }
        return new Catalog(List.copyOf(pairs));
    }

    /** Those with these names, or all if there is none. */
    List<Pair> named(List<String> names) {
        List<String> known = pairs.stream().map(Pair::name).toList();
        for (String name : names) {
            if (!known.contains(name)) {
                throw new InvalidInputException(
                        "there is no pair " + Quoted.of(name) + ". " + Names.suggest(name, known));
            }
        }
        return pairs.stream()
                .filter(pair -> names.isEmpty() || names.contains(pair.name()))
                .toList();
    }

    /** Refuses a folder whose lists an earlier download did not write, since a download replaces them. */
    void requireNoOtherListsIn(Path folder) {
        String fix = ", and a download would replace the list. Choose another folder";
        if (Files.exists(folder.resolve(IMAGE_LIST))) {
            throw new InvalidInputException(folder + " holds " + IMAGE_LIST + " with its list of pairs" + fix);
        }
        PAIR_LISTS.stream()
                .map(folder::resolve)
                .filter(Files::exists)
                .forEach(list -> forEachRow(list, row -> {
                    if (pairs.stream().noneMatch(pair -> pair.name().equals(row.get("name")))) {
                        throw new InvalidInputException(Quoted.of(row.get("name")) + " is a pair of your own" + fix);
                    }
                }));
    }

    private static PublishedImage imageOf(CSVRecord row) {
        PublishedImage.Host host =
                PublishedImage.Host.valueOf(cell(row, "host", "npm|github").toUpperCase(Locale.ROOT));
        boolean isNpm = host == PublishedImage.Host.NPM;
        Optional<AddressRange> keep = optional(row.get("keep")).map(AddressRange::parse);
        if (keep.filter(range -> range.bytes() > ImageFiles.MAX_IMAGE_BYTES).isPresent()) {
            throw new InvalidInputException("keep spans more than an image may hold. Narrow it");
        }
        return new PublishedImage(
                cell(row, "image", WORD + "\\.bin"),
                host,
                cell(row, "project", isNpm ? "(@" + WORD + "/)?" + WORD : WORD + "/" + WORD),
                cell(row, "revision", isNpm ? "\\d+\\.\\d+\\.\\d+" : "[0-9a-f]{40}"),
                cell(row, "path", PATH),
                optional(row.get("zip_entry")),
                keep,
                cell(row, "sha256", "[0-9a-f]{64}"),
                cell(row, "licence", ".+"));
    }

    private static PublishedImage listed(Map<String, PublishedImage> images, String name) {
        return Optional.ofNullable(images.get(name))
                .orElseThrow(() -> new InvalidInputException(Quoted.of(name) + " is not in images.tsv. Add it there"));
    }

    private static Optional<String> optional(String cell) {
        return Optional.of(cell).filter(text -> !text.equals(NONE));
    }

    private static String cell(CSVRecord row, String column, String pattern) {
        String text = row.get(column);
        if (!text.matches(pattern)) {
            throw new InvalidInputException(
                    Quoted.of(text) + " cannot stand in the column " + column + ". It must match " + pattern);
        }
        return text;
    }

    private static void forEachRow(Path list, Consumer<CSVRecord> action) {
        String text = TextDecoding.decode(UserFiles.read(list, MAX_LIST_BYTES));
        try (CSVParser rows =
                CSVParser.parse(text, CSVFormat.TDF.builder().setHeader().get())) {
            for (CSVRecord row : rows) {
                try {
                    action.accept(row);
                } catch (InvalidInputException | IllegalArgumentException e) {
                    throw new InvalidInputException(
                            list + ":" + rows.getCurrentLineNumber() + ": " + e.getMessage(), e);
                }
            }
        } catch (IOException e) {
            throw UserFiles.failure(list, "read", e);
        }
    }
}
