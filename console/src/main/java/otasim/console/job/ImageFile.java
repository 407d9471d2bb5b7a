package otasim.console.job;

import otasim.delta.bytes.Checksums;
import otasim.delta.image.FirmwareImage;
import otasim.delta.image.ImageFiles;
import otasim.delta.sample.SampleFirmware;
import otasim.sim.setting.Setup;
import otasim.sim.text.ShellWords;

/** An image file that the page has supplied, already parsed. */
public record ImageFile(String name, int fileBytes, String sha256, boolean synthetic, FirmwareImage image) {
    public static final int MAX_FILE_BYTES = 32 << 20;

    /** Refuses a bad file in the words of the command line. */
    public static ImageFile parse(String name, byte[] content) {
        return new ImageFile(
                name, content.length, Checksums.sha256Hex(content), false, ImageFiles.parse(name, content));
    }

    /** The file that {@code otasim sample fw} writes for this release, counted from 1. */
    public static ImageFile sample(int release) {
        byte[] content = SampleFirmware.releases(Setup.DEFAULT_SEED, SampleFirmware.DEFAULT_BYTES)
                .get(release - 1);
        ImageFile file = parse("fw/v" + release + ".bin", content);
        return new ImageFile(file.name, file.fileBytes, file.sha256, true, file.image);
    }

    String argument() {
        return ShellWords.operand(name);
    }
}
