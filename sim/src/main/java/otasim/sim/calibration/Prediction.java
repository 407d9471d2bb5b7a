package otasim.sim.calibration;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import otasim.delta.InvalidInputException;
import otasim.delta.image.AddressRange;
import otasim.delta.image.FirmwareImage;
import otasim.delta.image.FlashMap;
import otasim.delta.image.ImageFormat;
import otasim.delta.image.PlacedImage;
import otasim.delta.method.Method;
import otasim.gateway.update.UpdateEvent;
import otasim.link.event.Event;
import otasim.link.profile.LinkProfile;
import otasim.link.uds.Service;
import otasim.sim.fault.FaultPlan;
import otasim.sim.recording.Finding;
import otasim.sim.result.EcuResult;
import otasim.sim.result.StepTimes;
import otasim.sim.rig.Simulation;
import otasim.sim.rig.TimedSink;
import otasim.sim.scenario.Scenario;
import otasim.sim.setting.Settings;
import otasim.sim.setting.Setup;

/**
 * A recorded run's image, reflashed in a simulation with profiles as they would be written.
 *
 * @param blocksNanos as {@link Sample#blocksNanos} measures it
 */
record Prediction(LinkProfile link, EcuResult result, long blocksNanos) {
    static Prediction of(Sample sample, Setup profiles) {
        // A recording that ends early has erased more than its part of the image needs.
        Map<Integer, AddressRange> erased = new LinkedHashMap<>();
        FlashPlan.joined(sample.erasedRanges().orElse(List.of()), 1).forEach(range -> erased.put(erased.size(), range));
        Setup setup = sample.run().has(Finding.Kind.NO_END)
                ? profiles.with(
                        Settings.SEQUENCE,
                        profiles.get(Settings.SEQUENCE).with(profiles.sequence().withLogicalBlocks(erased)))
                : profiles;
        PlacedImage image = place(sample, setup);
        BlockTimer timer = new BlockTimer();
        EcuResult result = Simulation.run(Scenario.of(setup, Method.FULL, image, image), FaultPlan.NONE, timer);
        if (!result.verdict().isUpdated()) {
            throw new InvalidInputException(sample.name() + ": this run cannot be simulated: "
                    + result.verdict().reason() + ". If you gave --ecu, check that it describes the recorded ECU");
        }
        return new Prediction(setup.link(), result, timer.nanos);
    }

    /** The usual refusals speak of options and images that calibrate does not have. */
    private static PlacedImage place(Sample sample, Setup setup) {
        PlacedImage image;
        try {
            image = setup.place(new FirmwareImage(
                    sample.name(), ImageFormat.S_RECORD, sample.segments(), OptionalLong.empty(), Optional.empty()));
        } catch (InvalidInputException e) {
            throw new InvalidInputException(misfit(sample, "does not fit the application area"), e);
        }
        FlashMap flash = setup.ecu().flashMap();
        if (image.data().minus(flash.protectedBlocks()).minus(flash.preserved()).isEmpty()) {
            throw new InvalidInputException(misfit(sample, "lies wholly in protected or preserved flash"));
        }
        return image;
    }

    private static String misfit(Sample sample, String cause) {
        List<AddressRange> ranges = sample.imageRanges();
        return sample.name() + ": its image, from "
                + AddressRange.format(ranges.get(0).start()) + " to "
                + AddressRange.format(ranges.get(ranges.size() - 1).end()) + ", " + cause
                + ". If you gave --ecu, check that it describes the recorded ECU";
    }

    double nanosOf(String step) {
        return (double) result.steps().stream()
                .filter(row -> row.name().equals(step))
                .mapToLong(StepTimes.Row::timeNanos)
                .sum();
    }

    private static final class BlockTimer implements TimedSink {
        private boolean isDownloading;
        private long sinceNanos;
        private long nanos;

        @Override
        public void on(long nowNanos, Event event) {
            if (event instanceof UpdateEvent.SequenceStepStarted step) {
                isDownloading = step.name().equals(RecordedSteps.DOWNLOAD);
            } else if (event instanceof UpdateEvent.Replied replied && isDownloading) {
                nanos += replied.request()[0] == Service.TRANSFER_DATA.id() ? nowNanos - sinceNanos : 0;
                sinceNanos = nowNanos;
            }
        }
    }
}
