package otasim.sim.vehicle;

import java.nio.file.Path;
import otasim.delta.InvalidInputException;
import otasim.delta.image.FirmwareImage;
import otasim.delta.image.ImageFiles;
import otasim.delta.image.ImageFormat;
import otasim.delta.sample.SampleFirmware;
import otasim.sim.setting.Settings;
import otasim.sim.setting.Setup;
import otasim.sim.text.Quoted;

/** Where an image comes from. Equal sources give equal images, unless only one is read raw. */
public sealed interface ImageSource {
    /** What to call this release in a result. */
    String label();

    FirmwareImage read(Setup setup);

    /** A user's file. */
    record File(Path path) implements ImageSource {
        @Override
        public String label() {
            return Quoted.visible(String.valueOf(path.getFileName()));
        }

        @Override
        public FirmwareImage read(Setup setup) {
            return setup.read(path);
        }
    }

    /** A file that has been read already, such as an upload. */
    record Loaded(FirmwareImage image) implements ImageSource {
        @Override
        public String label() {
            return Quoted.visible(image.name());
        }

        @Override
        public FirmwareImage read(Setup setup) {
            if (setup.get(Settings.RAW) && image.format() != ImageFormat.RAW) {
                throw new InvalidInputException(
                        label() + ": it has been read as " + image.format().label()
                                + " already. To take its bytes as they are, start from OtaUpdate.betweenRaw");
            }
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
        public FirmwareImage read(Setup setup) {
            return ImageFiles.parseRaw(
                    label(), SampleFirmware.releases(seed, approximateBytes).get(release - 1));
        }
    }
}
