package otasim.sim.vehicle;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import otasim.delta.InvalidInputException;
import otasim.delta.image.PlacedImage;
import otasim.link.can.CanIds;
import otasim.sim.estimate.MethodChoice;
import otasim.sim.rig.Setup;
import otasim.sim.text.Quoted;
import otasim.sim.yaml.Location;

/**
 * One ECU of a car.
 *
 * @param id free text of at most 64 characters, with no slash and no leading dot
 * @param setup its profile, its bus's link, its staging and its hints
 * @param after the ECUs that must be updated first
 * @param location where the file describes it
 */
public record VehicleEcu(
        String id,
        String bus,
        CanIds ids,
        Setup setup,
        MethodChoice method,
        Firmware firmware,
        List<String> after,
        Location location) {
    public VehicleEcu {
        after = List.copyOf(after);
    }

    /** Reads the image that it runs before the update, if the file names one. */
    public Optional<PlacedImage> readOld() {
        return firmware.oldImage().map(this::read);
    }

    /** Reads the image that it is to run, if the file names one. */
    public Optional<PlacedImage> readNew() {
        return firmware.newImage().map(this::read);
    }

    /** Runs a step that concerns this ECU, and places its complaint at the ECU's line. */
    public <T> T explaining(Supplier<T> step) {
        try {
            return step.get();
        } catch (InvalidInputException e) {
            throw mistake(String.valueOf(e.getMessage()));
        }
    }

    public InvalidInputException mistake(String causeAndMend) {
        return location.mistake("ECU " + Quoted.of(id) + ": " + causeAndMend);
    }

    public VehicleEcu withSetup(Setup other) {
        return new VehicleEcu(id, bus, ids, other, method, firmware, after, location);
    }

    public VehicleEcu withMethod(MethodChoice other) {
        return new VehicleEcu(id, bus, ids, setup, other, firmware, after, location);
    }

    private PlacedImage read(ImageSource source) {
        return explaining(() -> source.place(setup.ecu()));
    }
}
