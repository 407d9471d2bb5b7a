package otasim.sim.vehicle;

import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** What is known of an ECU's releases: images, or sizes only, or for the live commands nothing. */
public record Firmware(Optional<ImageSource> oldImage, Optional<ImageSource> newImage, Optional<Sizes> sizes) {
    public static final Firmware NONE = new Firmware(Optional.empty(), Optional.empty(), Optional.empty());

    public static Firmware of(ImageSource oldImage, ImageSource newImage) {
        return new Firmware(Optional.of(oldImage), Optional.of(newImage), Optional.empty());
    }

    public static Firmware of(Path oldFile, Path newFile) {
        return of(new ImageSource.File(oldFile), new ImageSource.File(newFile));
    }

    public static Firmware of(Sizes sizes) {
        return new Firmware(Optional.empty(), Optional.empty(), Optional.of(sizes));
    }

    Stream<Path> files() {
        return Stream.concat(oldImage.stream(), newImage.stream())
                .flatMap(source -> source instanceof ImageSource.File file ? Stream.of(file.path()) : Stream.empty());
    }
}
