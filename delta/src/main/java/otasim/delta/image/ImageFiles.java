package otasim.delta.image;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import otasim.delta.InvalidInputException;
import otasim.delta.file.UserFiles;

/** Reads a file of any {@link ImageFormat}. The content decides which; the name never does. */
public final class ImageFiles {
    /** The most bytes for flash that a file may hold. */
    public static final int MAX_IMAGE_BYTES = 64 << 20;

    /** Larger files are mapped, so that they take no heap. Smaller ones are not, because Windows locks a mapped file. */
    private static final int MAX_HEAP_FILE_BYTES = 32 << 20;

    private ImageFiles() {}

    public static FirmwareImage read(Path file) {
        return parse(file.toString(), load(file), OdxDataFiles.beside(file));
    }

    /** A raw image shares {@code content}, which the caller must then leave alone. No other file is opened. */
    public static FirmwareImage parse(String displayName, byte[] content) {
        return parse(displayName, ByteBuffer.wrap(content), OdxDataFiles.NONE);
    }

    /** Takes the file's bytes as they are, whatever they look like. */
    public static FirmwareImage readRaw(Path file) {
        return parseAs(ImageFormat.RAW, file.toString(), load(file), OdxDataFiles.NONE);
    }

    /** Takes the bytes as they are. The image shares {@code content}, which the caller must then leave alone. */
    public static FirmwareImage parseRaw(String displayName, byte[] content) {
        return parseAs(ImageFormat.RAW, displayName, ByteBuffer.wrap(content), OdxDataFiles.NONE);
    }

    /** An image that names no address. */
    static FirmwareImage unaddressed(String name, ImageFormat format, byte[] bytes) {
        List<Segment> segments = bytes.length == 0 ? List.of() : List.of(new Segment(0, bytes));
        return new FirmwareImage(name, format, segments, OptionalLong.empty(), Optional.empty(), false);
    }

    private static ByteBuffer load(Path file) {
        try {
            if (!Files.isRegularFile(file) || Files.size(file) <= MAX_HEAP_FILE_BYTES) {
                return ByteBuffer.wrap(UserFiles.read(file, MAX_IMAGE_BYTES));
            }
            try (FileChannel channel = FileChannel.open(file)) {
                long mappedBytes = Math.min(channel.size(), ImageFormat.ELF.maxFileBytes() + 1L);
                return channel.map(FileChannel.MapMode.READ_ONLY, 0, mappedBytes);
            }
        } catch (IOException e) {
            throw UserFiles.failure(file, "read", e);
        }
    }

    private static FirmwareImage parse(String name, ByteBuffer content, OdxDataFiles dataFiles) {
        return parseAs(FormatRecognizer.recognize(name, content), name, content, dataFiles);
    }

    private static FirmwareImage parseAs(ImageFormat format, String name, ByteBuffer content, OdxDataFiles dataFiles) {
        if (content.limit() > format.maxFileBytes()) {
            throw new InvalidInputException(name + ": larger than the limit of " + (format.maxFileBytes() >> 20)
                    + " MiB for " + format.label() + " files. Check that it is the right file");
        }
        return switch (format) {
            case RAW -> unaddressed(name, format, bytesOf(content));
            case INTEL_HEX, WORD_INTEL_HEX ->
                WordAddressing.read(
                        name, content, ImageFormat.INTEL_HEX, ImageFormat.WORD_INTEL_HEX, IntelHexReader::read);
            case S_RECORD, WORD_S_RECORD ->
                WordAddressing.read(
                        name, content, ImageFormat.S_RECORD, ImageFormat.WORD_S_RECORD, SRecordReader::read);
            case ELF -> ElfReader.read(name, content);
            case TI_TXT -> TiTxtReader.read(new RecordFile(name, format, content));
            case VBF -> VbfReader.read(name, content);
            case ODX_F -> OdxDocuments.readOdx(name, bytesOf(content), dataFiles);
            case PDX -> OdxDocuments.readPdx(name, bytesOf(content));
            case UF2 -> Uf2Reader.read(name, content);
            case DFUSE -> DfuReader.readDfuSe(name, content);
            case DFU -> DfuReader.readPlain(name, content);
        };
    }

    @SuppressWarnings("ByteBufferBackingArray") // A buffer with an array wraps a whole file.
    private static byte[] bytesOf(ByteBuffer content) {
        return content.hasArray() ? content.array() : FormatRecognizer.head(content, content.limit());
    }
}
