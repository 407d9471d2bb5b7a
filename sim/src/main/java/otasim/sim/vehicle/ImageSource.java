package otasim.sim.vehicle;

import java.nio.file.Path;
import java.util.Optional;
import otasim.delta.InvalidInputException;
import otasim.delta.image.AddressRange;
import otasim.delta.image.FirmwareImage;
import otasim.delta.image.ImageFiles;
import otasim.delta.image.PlacedImage;
import otasim.delta.sample.SampleFirmware;
import otasim.ecu.profile.EcuProfile;
import otasim.sim.text.Quoted;

/** Where an image comes from. Equal sources give equal images. */
public sealed interface ImageSource {
    /** What to call this release in a report. */
    String label();

    /** Reads or generates the image, and places it in the ECU's application area. */
    PlacedImage place(EcuProfile ecu);

    /** A user's file, with what {@code --rebase} and {@code --keep} would say of it. */
    record File(Path path, boolean rebase, Optional<AddressRange> keep) implements ImageSource {
        @Override
        public String label() {
            return Quoted.visible(String.valueOf(path.getFileName()));
        }

        @Override
        public PlacedImage place(EcuProfile ecu) {
            FirmwareImage image = ImageFiles.read(path);
            return ecu.place(keep.map(image::keep).orElse(image), rebase);
        }
    }

    /** One of the synthetic releases that {@code otasim sample} writes, counted from 1. */
    record Sample(int release, int approximateBytes, long seed) implements ImageSource {
        @Override
        public String label() {
            return "synthetic v" + release;
        }

        @Override
        public PlacedImage place(EcuProfile ecu) {
            byte[] image = SampleFirmware.releases(seed, approximateBytes).get(release - 1);
            int areaBytes = ecu.applicationLayout().totalBytes();
            if (image.length > areaBytes) {
                throw new InvalidInputException("the sample has " + image.length
                        + " bytes, but the application area only " + areaBytes + ". Give it a smaller size");
            }
            return PlacedImage.raw(image);
        }
    }
}
