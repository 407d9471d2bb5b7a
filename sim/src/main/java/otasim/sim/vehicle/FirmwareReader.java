package otasim.sim.vehicle;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import otasim.delta.layout.BlockLayout;
import otasim.delta.sample.SampleFirmware;
import otasim.sim.setting.Setup;
import otasim.sim.text.Names;
import otasim.sim.units.Units;
import otasim.sim.yaml.Section;
import otasim.sim.yaml.Value;

/** Reads the keys of an ECU's entry that speak of its releases. */
final class FirmwareReader {
    static final List<String> SIZE_KEYS = List.of("image_size", "patch_size", "changed_size", "decode_time");
    private static final List<String> SAMPLE_RELEASES = List.of("v1", "v2", "v3", "v4");

    private FirmwareReader() {}

    static Firmware read(Section entry, Path folder) {
        Optional<ImageSource> oldImage = entry.optional("old").map(value -> source(value, folder));
        Optional<ImageSource> newImage = entry.optional("new").map(value -> source(value, folder));
        Optional<Value> size =
                SIZE_KEYS.stream().flatMap(key -> entry.optional(key).stream()).findFirst();
        if (size.isPresent() && newImage.isPresent()) {
            throw size.get()
                    .mistake("sizes stand in for firmware that does not exist yet, but this ECU has a new image. Remove"
                            + " either");
        }
        return new Firmware(oldImage, newImage, size.map(present -> sizes(entry)));
    }

    private static ImageSource source(Value value, Path folder) {
        if (value.hasKeys()) {
            return sample(value.section("sample", "size", "seed"));
        }
        return new ImageSource.File(value.as(folder::resolve));
    }

    private static ImageSource sample(Section sample) {
        String name = sample.required("sample").as(text -> Names.require("sample", text, SAMPLE_RELEASES));
        return new ImageSource.Sample(
                SAMPLE_RELEASES.indexOf(name) + 1,
                sample.optional("size")
                        .map(size -> size.bytes(SampleFirmware.MIN_BYTES, SampleFirmware.MAX_BYTES))
                        .orElse(SampleFirmware.DEFAULT_BYTES),
                sample.optional("seed").map(seed -> seed.as(Units::count)).orElse(Setup.DEFAULT_SEED));
    }

    private static Sizes sizes(Section entry) {
        int imageBytes = entry.required("image_size").bytes(1, BlockLayout.MAX_BYTES);
        return new Sizes(
                imageBytes,
                bytes(entry, "patch_size", BlockLayout.MAX_BYTES),
                bytes(entry, "changed_size", imageBytes),
                entry.optional("decode_time")
                        .map(time -> time.within(Units::nanos, "0s", "60min"))
                        .orElse(0L));
    }

    private static OptionalLong bytes(Section entry, String key, int most) {
        return entry.optional(key).stream()
                .mapToLong(size -> size.bytes(1, most))
                .findFirst();
    }
}
