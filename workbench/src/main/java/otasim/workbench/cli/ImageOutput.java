package otasim.workbench.cli;

import java.nio.file.Path;
import java.util.List;
import otasim.delta.file.UserFiles;
import otasim.delta.image.PlacedImage;
import otasim.delta.image.Segment;
import otasim.delta.image.write.ImageWriter;
import otasim.ecu.profile.EcuProfile;

/** Writes an image in the format that its file's name asks for. */
final class ImageOutput {
    /** Ends an option's description. */
    static final String FORMATS = ": as Intel HEX for .hex, as S-record for .srec, and otherwise as a raw binary.";

    private ImageOutput() {}

    static void write(Path file, PlacedImage image, EcuProfile ecu) {
        write(file, ecu.codeFlash().addresses().segmentsOf(image), ecu);
    }

    static void write(Path file, List<Segment> segments, EcuProfile ecu) {
        UserFiles.write(
                file, ImageWriter.bytesFor(file, segments, ecu.codeFlash().erasedValue()));
    }
}
