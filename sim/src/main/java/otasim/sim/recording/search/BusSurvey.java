package otasim.sim.recording.search;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import otasim.link.can.CanFrame;
import otasim.link.can.CanIds;
import otasim.link.can.FrameBits;
import otasim.link.can.Stuffing;
import otasim.sim.recording.BitRates;
import otasim.sim.recording.BusMeasures;
import otasim.sim.recording.Connection;
import otasim.sim.recording.Exchange;
import otasim.sim.recording.Gaps;
import otasim.sim.recording.format.Recorded;

/** Measures a CAN bus while one run lasts: the other traffic, the timestamps, the bit rate, and how the run's frames are filled. */
final class BusSurvey implements Consumer<Recorded> {
    private final RunDraft run;
    private final Optional<BitRates> statedRates;
    private final long startNanos;
    private final long endNanos;
    private final long sampleFromNanos;
    private final FramingTally tester;
    private final FramingTally ecu;
    private final Set<String> functionalIds = new TreeSet<>();
    private final FrameSpacing spacing = new FrameSpacing();
    private @Nullable BusMeasures measures;
    private Gaps otherFrames = Gaps.NONE;
    private long errorFrames;

    BusSurvey(RunDraft run, Optional<BitRates> statedRates) {
        this.run = run;
        this.statedRates = statedRates;
        startNanos = run.startNanos();
        endNanos = run.endNanos();
        // Frames are densest in the blocks.
        sampleFromNanos = run.exchanges().stream()
                .filter(Steps::carriesData)
                .mapToLong(Exchange::startNanos)
                .findFirst()
                .orElse(startNanos);
        tester = new FramingTally(run.ecu().request());
        ecu = new FramingTally(run.ecu().response());
    }

    @Override
    public void accept(Recorded record) {
        if (record.nanos() > endNanos) {
            measures();
        } else if (record.nanos() >= startNanos && record instanceof Recorded.Frame seen) {
            add(seen);
        } else if (record.nanos() >= startNanos) {
            errorFrames++;
        }
    }

    private void add(Recorded.Frame seen) {
        CanFrame frame = seen.frame();
        if (seen.nanos() >= sampleFromNanos) {
            spacing.add(seen);
        }
        if (tester.count(seen) || ecu.count(seen)) {
            return;
        }
        for (Route route : run.ecu().functional()) {
            if (route.carries(frame)) {
                functionalIds.add(route.label());
                return;
            }
        }
        otherFrames = otherFrames.plus(Gaps.of(0, FrameBits.of(frame, Stuffing.EXACT)));
    }

    /** Worked out as soon as the run is over, which frees the sample of frames. */
    private BusMeasures measures() {
        if (measures == null) {
            RateInference inference = new RateInference(spacing);
            boolean hasStMin = run.exchanges().stream()
                    .filter(Steps::carriesData)
                    .flatMap(block -> block.request().segmentation().flowControl().stream())
                    .anyMatch(asked -> asked.stMinNanos() > 0);
            Optional<BitRates> rates = statedRates.or(() -> inference.rates(hasStMin));
            measures = new BusMeasures(
                    rates,
                    statedRates.isPresent()
                            ? BusMeasures.RateSource.FILE
                            : rates.isPresent() ? BusMeasures.RateSource.INFERRED : BusMeasures.RateSource.UNKNOWN,
                    inference.slowestPossibleRate(),
                    spacing.resolutionNanos(),
                    new Gaps(
                            otherFrames.count(),
                            endNanos - startNanos,
                            otherFrames.nominalBits(),
                            otherFrames.dataPhaseBits()),
                    errorFrames);
            spacing.clear();
        }
        return measures;
    }

    Connection.Can connection() {
        Route request = run.ecu().request();
        CanIds ids = new CanIds(request.id(), run.ecu().response().id(), request.medium() == Route.Medium.CAN_29_BIT);
        return new Connection.Can(
                request.channel(), ids, List.copyOf(functionalIds), tester.framing(), ecu.framing(), measures());
    }
}
