package otasim.delta.image;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import otasim.delta.InvalidInputException;
import otasim.delta.image.container.XmlElement;
import otasim.delta.image.container.XmlParser;
import otasim.delta.image.container.ZipArchive;

/** Finds the one ECU-MEM with flash data in an ODX document, or in a PDX, which is a zip archive of such documents. */
final class OdxDocuments {
    private static final Pattern ANY_DOCUMENT = Pattern.compile("(?is).*\\.odx(?:-[a-z]{1,2})?");
    /** macOS adds a file of attributes, named "._NAME", for each file that it packs. */
    private static final Pattern FLASH_DOCUMENT = Pattern.compile("(?is)(?:.*/)?+(?!\\._).*\\.odx(?:-f)?");

    private record EcuMem(String label, XmlElement mem, OdxDataFiles dataFiles) {}

    private OdxDocuments() {}

    static FirmwareImage readOdx(String name, byte[] content, OdxDataFiles dataFiles) {
        return readOnlyOne(name, ImageFormat.ODX_F, ecuMems(name, "", content, dataFiles));
    }

    static FirmwareImage readPdx(String name, byte[] content) {
        Map<String, byte[]> entries = ZipArchive.unpack(
                content, problem -> ForeignFiles.refusal(name, "a zip archive that " + problem, ForeignFiles.UNPACK));
        if (entries.keySet().stream().noneMatch(ANY_DOCUMENT.asMatchPredicate())) {
            throw ForeignFiles.refusal(name, "a zip archive", ForeignFiles.UNPACK);
        }
        List<EcuMem> found = new ArrayList<>();
        entries.forEach((path, document) -> {
            // Two are enough to refuse the archive, and each one kept takes memory.
            if (found.size() < 2 && FLASH_DOCUMENT.matcher(path).matches()) {
                found.addAll(
                        ecuMems(name + ": " + path, " in " + path, document, OdxDataFiles.inArchive(entries, path)));
            }
        });
        return readOnlyOne(name, ImageFormat.PDX, found);
    }

    private static List<EcuMem> ecuMems(String name, String place, byte[] content, OdxDataFiles dataFiles) {
        List<EcuMem> found = new ArrayList<>();
        for (XmlElement ecuMem : XmlParser.parse(name, content, "FLASH").all("FLASH", "ECU-MEMS", "ECU-MEM")) {
            for (XmlElement mem : ecuMem.all("MEM")) {
                if (mem.first("FLASHDATAS", "FLASHDATA").isPresent()) {
                    found.add(new EcuMem(OdxBlock.label(ecuMem) + place, mem, dataFiles));
                }
            }
        }
        return found;
    }

    private static FirmwareImage readOnlyOne(String name, ImageFormat format, List<EcuMem> found) {
        if (found.isEmpty()) {
            throw ForeignFiles.refusal(
                    name,
                    (format == ImageFormat.PDX ? "a PDX archive" : "an ODX document") + " with no flash data",
                    "Ask for the flash container, which has an ODX-F part with FLASHDATA");
        }
        if (found.size() > 1) {
            throw new InvalidInputException(name + ": it has flash data for more than one ECU: "
                    + found.stream().limit(2).map(EcuMem::label).collect(Collectors.joining(" and "))
                    + ". Give an ODX-F file with one ECU-MEM");
        }
        return OdxReader.read(name, format, found.get(0).mem(), found.get(0).dataFiles());
    }
}
