package otasim.workbench.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import otasim.delta.InvalidInputException;
import otasim.delta.image.FirmwareImage;
import otasim.delta.image.PlacedImage;
import otasim.delta.image.Segment;
import otasim.delta.method.Method;
import otasim.delta.patch.Patch;
import otasim.gateway.update.Payload;
import otasim.gateway.update.UpdateJob;
import otasim.sim.scenario.Scenario;
import otasim.sim.setting.Settings;
import otasim.sim.setting.Setup;

/**
 * What {@code flash} makes of its file.
 *
 * @param notes what the user may not expect
 */
record FlashFile(Payload payload, String format, List<String> notes) {
    static FlashFile read(Path file, Setup setup, Optional<Long> address) {
        if (!setup.get(Settings.RAW) && PatchFiles.isPatch(file)) {
            requireNone(address, "a patch knows its place");
            return new FlashFile(patchPayload(PatchFiles.read(file), setup, Optional.empty()), "patch", List.of());
        }
        FirmwareImage image = setup.read(file);
        List<String> notes = new ArrayList<>();
        if (image.hasAddresses()) {
            requireNone(address, "this file has addresses of its own");
        } else if (address.isPresent()) {
            image = new FirmwareImage(
                    image.name(),
                    image.format(),
                    List.of(new Segment(address.get(), image.segments().get(0).bytes())),
                    OptionalLong.empty(),
                    Optional.empty(),
                    true);
        } else {
            notes.add(image.name() + " has no addresses, so it goes to the start of the flash of "
                    + setup.ecu().name() + ". For another place, give --address");
        }
        return new FlashFile(payloadOf(image, setup), image.format().label(), notes);
    }

    List<String> ranges() {
        return payload instanceof Payload.Plain image
                ? image.segments().stream()
                        .map(segment -> segment.range().toString())
                        .toList()
                : List.of();
    }

    /** A plain image with addresses needs no ECU profile. If the user gives one, it guards the image as in a simulation. */
    private static Payload payloadOf(FirmwareImage image, Setup setup) {
        boolean hasFlashMap = Stream.of(Settings.ECU, Settings.REBASE, Settings.PROTECT, Settings.PRESERVE)
                .anyMatch(setting -> setup.given(setting).isPresent());
        if (setup.sequence().sendsPlainImages() && image.hasAddresses() && !hasFlashMap) {
            return Payload.Plain.of(
                    setup.given(Settings.KEEP).map(image::keep).orElse(image).segments());
        }
        PlacedImage placed = setup.place(image);
        Patch full = Scenario.of(setup, Method.FULL, PlacedImage.raw(new byte[0]), placed)
                .patch();
        return UpdateJob.goesPlain(full, setup.sequence())
                ? Payload.Plain.of(placed, setup.ecu().flashMap())
                : patchPayload(full, setup, Optional.of(full.header().masked(placed.flat())));
    }

    private static Payload patchPayload(Patch patch, Setup setup, Optional<byte[]> newImage) {
        return new Payload.OfPatch(patch, setup.ecu().codeFlash().startAddress(), setup.mode(), newImage);
    }

    private static void requireNone(Optional<Long> address, String reason) {
        if (address.isPresent()) {
            throw new InvalidInputException("--address is for a raw binary, and " + reason + ". Leave it out");
        }
    }
}
