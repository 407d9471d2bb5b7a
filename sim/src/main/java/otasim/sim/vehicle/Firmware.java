package otasim.sim.vehicle;

import java.util.Optional;
import otasim.sim.estimate.FormulaEstimate;

/** What a vehicle file says of an ECU's releases: images, or sizes only, or for the live commands nothing. */
public record Firmware(
        Optional<ImageSource> oldImage, Optional<ImageSource> newImage, Optional<FormulaEstimate.Sizes> sizes) {}
