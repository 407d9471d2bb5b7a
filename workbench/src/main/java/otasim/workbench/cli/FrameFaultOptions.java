package otasim.workbench.cli;

import otasim.delta.InvalidInputException;
import otasim.link.bus.FrameFaults;
import otasim.link.profile.LinkProfile;
import otasim.sim.rig.Setup;
import otasim.sim.vehicle.Vehicle;
import picocli.CommandLine.Option;

/** Faults of single frames that slip past CAN's own checks. */
final class FrameFaultOptions {
    @Option(
            names = "--lose-frames",
            paramLabel = "RATE",
            converter = Converters.Fraction.class,
            description = "The chance that a frame is lost, such as 0.1%% or 1e-3.")
    private double lossRate;

    @Option(
            names = "--duplicate-frames",
            paramLabel = "RATE",
            converter = Converters.Fraction.class,
            description = "The chance that a frame arrives twice.")
    private double duplicateRate;

    @Option(
            names = "--corrupt-frames",
            paramLabel = "RATE",
            converter = Converters.Fraction.class,
            description = "The chance that a frame arrives with a bit changed.")
    private double corruptionRate;

    Setup applyTo(Setup setup) {
        return setup.withLink(applyTo(setup.link()));
    }

    Vehicle applyTo(Vehicle vehicle) {
        return vehicle.withLinks((bus, link) -> applyTo(link));
    }

    private LinkProfile applyTo(LinkProfile link) {
        if (lossRate + duplicateRate + corruptionRate == 0) {
            return link;
        }
        try {
            return link.withBus(link.bus().withFaults(new FrameFaults(lossRate, duplicateRate, corruptionRate)));
        } catch (IllegalArgumentException e) {
            throw new InvalidInputException(String.valueOf(e.getMessage()), e);
        }
    }
}
