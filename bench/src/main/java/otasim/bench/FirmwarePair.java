package otasim.bench;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import otasim.delta.codec.DiffHints;
import otasim.delta.image.PlacedImage;
import otasim.delta.layout.BlockLayout;
import otasim.delta.method.Method;
import otasim.delta.patch.Differ;
import otasim.delta.patch.Patch;
import otasim.delta.patch.RamBudget;
import otasim.sim.scenario.Scenario;
import otasim.sim.setting.Setup;

/**
 * Two releases of one firmware, from a tab-separated list with the columns {@code name}, {@code old} and {@code new}.
 *
 * @param detoolsBytes the size of detools' in-place patch, if the list has a column {@code detools_in_place}
 */
record FirmwarePair(String name, Path oldFile, Path newFile, OptionalInt detoolsBytes) {

    static final BlockLayout LAYOUT = Setup.DEFAULT.ecu().applicationLayout();

    /** Takes the list, or a folder that holds it as {@code pairs.tsv}. File names are relative to the list. */
    static List<FirmwarePair> in(Path corpus) throws IOException {
        Path list = Files.isDirectory(corpus) ? corpus.resolve("pairs.tsv") : corpus;
        CSVFormat format = CSVFormat.TDF.builder().setHeader().get();
        try (CSVParser rows = CSVParser.parse(list, StandardCharsets.UTF_8, format)) {
            return rows.stream()
                    .map(row -> new FirmwarePair(
                            row.get("name"),
                            list.resolveSibling(row.get("old")),
                            list.resolveSibling(row.get("new")),
                            row.isSet("detools_in_place")
                                    ? OptionalInt.of(Integer.parseInt(row.get("detools_in_place")))
                                    : OptionalInt.empty()))
                    .toList();
        }
    }

    /** Those with one of the names, or all if there is none. */
    static List<FirmwarePair> named(Path corpus, List<String> names) throws IOException {
        return in(corpus).stream()
                .filter(pair -> names.isEmpty() || names.contains(pair.name()))
                .toList();
    }

    Scenario scenario(Method method) throws IOException {
        return Scenario.of(Setup.DEFAULT, method, PlacedImage.raw(oldImage()), PlacedImage.raw(newImage()));
    }

    static Patch diff(Method method, byte[] oldImage, byte[] newImage) {
        return Differ.diff(method, oldImage, newImage, LAYOUT, RamBudget.DEFAULT, DiffHints.NONE);
    }

    byte[] oldImage() throws IOException {
        return Files.readAllBytes(oldFile);
    }

    byte[] newImage() throws IOException {
        return Files.readAllBytes(newFile);
    }
}
