package otasim.sim.vehicle;

import java.nio.file.Path;
import otasim.delta.image.FirmwareImage;
import otasim.delta.image.ImageFiles;
import otasim.delta.sample.SampleFirmware;
import otasim.sim.text.Quoted;

/** Where an image comes from. Equal sources give equal images. */
public sealed interface ImageSource {
    /** What to call this release in a result. */
    String label();

    FirmwareImage read();

    /** A user's file. */
    record File(Path path) implements ImageSource {
        @Override
        public String label() {
            return Quoted.visible(String.valueOf(path.getFileName()));
        }

        @Override
        public FirmwareImage read() {
            return ImageFiles.read(path);
        }
    }

    /** A file that has been read already, such as an upload. */
    record Loaded(FirmwareImage image) implements ImageSource {
        @Override
        public String label() {
            return Quoted.visible(image.name());
        }

        @Override
        public FirmwareImage read() {
            return image;
        }
    }

    /** One of the synthetic releases that {@code otasim sample} writes, counted from 1. */
    record Sample(int release, int approximateBytes, long seed) implements ImageSource {
        @Override
        public String label() {
            return "synthetic v" + release;
        }

        @Override
        public FirmwareImage read() {
            return ImageFiles.parse(
                    label(), SampleFirmware.releases(seed, approximateBytes).get(release - 1));
        }
    }
}
