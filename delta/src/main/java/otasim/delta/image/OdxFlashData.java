package otasim.delta.image;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import otasim.delta.InvalidInputException;
import otasim.delta.image.container.XmlElement;

/** Decodes the FLASHDATA elements of one ECU-MEM, whose content is inline or in a file of its own. */
final class OdxFlashData {
    /** Blocks may share data, so a small file could otherwise ask for work without end. */
    private static final long MAX_HANDLED_BYTES = 512 << 20;

    private static final Pattern BLANKS = Pattern.compile("\\s+");
    private static final Pattern NO_METHOD = Pattern.compile("(?i)(?:0x)?0*+|none");

    private final OdxDataFiles dataFiles;
    private final Function<String, InvalidInputException> failure;
    private long handledBytes;

    OdxFlashData(OdxDataFiles dataFiles, Function<String, InvalidInputException> failure) {
        this.dataFiles = dataFiles;
        this.failure = failure;
    }

    static boolean isBinary(XmlElement flashData) {
        return selection(flashData).equals("BINARY");
    }

    byte[] binary(XmlElement flashData) {
        refuseEncoded(flashData);
        return external(flashData).orElseGet(() -> {
            String digits = BLANKS.matcher(inline(flashData)).replaceAll("");
            try {
                return HexFormat.of().parseHex(digits);
            } catch (IllegalArgumentException e) {
                throw failure.apply("its DATA is not pairs of hex digits. Export or copy the file again");
            }
        });
    }

    /** The content of Intel HEX or S-record data, at the addresses that its records give. */
    List<Segment> records(XmlElement flashData) {
        refuseEncoded(flashData);
        boolean isHex = selection(flashData).equals("INTEL-HEX");
        if (!isHex && !selection(flashData).equals("MOTOROLA-S")) {
            throw failure.apply("its DATAFORMAT is '" + selection(flashData)
                    + "'; only BINARY, INTEL-HEX and MOTOROLA-S are read. Ask for an export in one of those");
        }
        ByteBuffer content = ByteBuffer.wrap(
                external(flashData).orElseGet(() -> inline(flashData).getBytes(StandardCharsets.UTF_8)));
        String source = flashData.first("DATAFILE").map(XmlElement::text).orElse("DATA");
        try {
            FirmwareImage image = isHex
                    ? IntelHexReader.read(new RecordFile(source, ImageFormat.INTEL_HEX, content))
                    : SRecordReader.read(new RecordFile(source, ImageFormat.S_RECORD, content));
            return image.segments();
        } catch (InvalidInputException e) {
            throw failure.apply(String.valueOf(e.getMessage()));
        }
    }

    /** Each manufacturer gives the method's value a meaning of its own, so none but zero can be read. */
    void refuseEncoded(XmlElement owner) {
        for (XmlElement method : owner.all("ENCRYPT-COMPRESS-METHOD")) {
            if (!NO_METHOD.matcher(method.text()).matches()) {
                throw failure.apply("its data is compressed or encrypted (ENCRYPT-COMPRESS-METHOD " + method.text()
                        + "). Ask for a plain export");
            }
        }
    }

    void count(int bytes) {
        handledBytes += bytes;
        if (handledBytes > MAX_HANDLED_BYTES) {
            throw failure.apply("the blocks refer to more than the limit of " + (MAX_HANDLED_BYTES >> 20)
                    + " MiB, counting each use of shared data. Export only the application");
        }
    }

    private String inline(XmlElement flashData) {
        List<XmlElement> data = flashData.all("DATA");
        if (data.size() != 1 || data.get(0).text().isEmpty()) {
            throw failure.apply("it needs one DATA or DATAFILE that is not empty. Export the file with its data");
        }
        count(data.get(0).text().length());
        return data.get(0).text();
    }

    private Optional<byte[]> external(XmlElement flashData) {
        List<XmlElement> files = flashData.all("DATAFILE");
        if (!files.isEmpty() && files.size() + flashData.all("DATA").size() > 1) {
            throw failure.apply("it has more than one DATA or DATAFILE. Keep one");
        }
        return files.stream().findFirst().map(file -> readFile(file.text()));
    }

    private byte[] readFile(String path) {
        if (path.contains("*") || path.contains("?")) {
            throw failure.apply("its DATAFILE " + path + " is a late-bound pattern. Put the file's name in its place");
        }
        byte[] content;
        try {
            content = dataFiles.read(path.replace('\\', '/'));
        } catch (InvalidInputException e) {
            throw failure.apply("DATAFILE " + path + ": " + e.getMessage());
        }
        if (content.length == 0 || content.length > ImageFiles.MAX_IMAGE_BYTES) {
            throw failure.apply("DATAFILE " + path + " is empty, or over the limit of "
                    + (ImageFiles.MAX_IMAGE_BYTES >> 20) + " MiB. Check that it is the right file");
        }
        count(content.length);
        return content;
    }

    private static String selection(XmlElement flashData) {
        return flashData
                .first("DATAFORMAT")
                .map(format -> format.attribute("SELECTION"))
                .orElse("");
    }
}
