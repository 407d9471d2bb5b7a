package otasim.sim.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import otasim.gateway.sequence.Step;
import otasim.link.Limits;
import otasim.link.uds.Service;
import otasim.sim.recording.Download;
import otasim.sim.recording.Finding;
import otasim.sim.recording.Phase;

/**
 * What the steps of a sequence take beyond the model's frames and flash work.
 *
 * @param times by the steps' names
 * @param driverBytes of the filler that stands for the flash driver
 */
record StepFit(Map<String, Step.Times> times, int driverBytes) {
    static final Step.Times NO_TIME = new Step.Times(0, 0, 0);

    /** A check whose fixed part is below this share of its time counts as all work on bytes. */
    private static final double MAX_FIXED_SHARE = 0.1;

    /**
     * {@code bare} has each run's steps as simulated with no such times. Where the model is slower than a step of the
     * recording, the other steps of that phase make up for it.
     */
    static StepFit of(
            List<Sample> samples, List<RecordedSteps> steps, List<Prediction> bare, int driverBytes, Stopwatch watch) {
        Map<String, Step.Times> times = new HashMap<>();
        for (Phase phase : Phase.values()) {
            Map<RecordedStep, List<Line.Point>> lacking = new LinkedHashMap<>();
            steps.get(0).list().stream()
                    .filter(step -> step.phase() == phase)
                    .forEach(step -> lacking.put(step, lackingTimes(step, samples, steps, bare)));
            double sum =
                    lacking.values().stream().mapToDouble(StepFit::meanNanos).sum();
            double positiveSum = lacking.values().stream()
                    .mapToDouble(points -> Math.max(0, meanNanos(points)))
                    .sum();
            double factor = positiveSum == 0 ? 0 : Math.max(0, sum) / positiveSum;
            lacking.forEach((step, points) -> times.put(step.name(), timesOf(step, points, factor, samples, watch)));
        }
        return new StepFit(times, driverBytes);
    }

    Step.Times of(RecordedStep step) {
        return times.getOrDefault(step.name(), NO_TIME);
    }

    /** One point for each run that has the step. A run's last step lacks the pause after it, so it counts only alone. */
    private static List<Line.Point> lackingTimes(
            RecordedStep step, List<Sample> samples, List<RecordedSteps> steps, List<Prediction> bare) {
        List<Line.Point> points = new ArrayList<>();
        for (int i = 0; i < samples.size(); i++) {
            Sample sample = samples.get(i);
            Optional<RecordedStep> same = steps.get(i).named(step.name());
            if (same.isPresent()
                    && (i == 0 || !sample.run().has(Finding.Kind.NO_END) || step.phase() == Phase.PREAMBLE)) {
                points.add(new Line.Point(
                        (double) sample.bytes(),
                        same.get().nanos() - bare.get(i).nanosOf(step.name())));
            }
        }
        return points;
    }

    private static Step.Times timesOf(
            RecordedStep step, List<Line.Point> lacking, double factor, List<Sample> samples, Stopwatch watch) {
        double nanos = factor * Math.max(0, meanNanos(lacking));
        double bytes = Math.max(
                1, lacking.stream().mapToDouble(Line.Point::bytes).average().orElse(0));
        boolean mayGrow = step.phase() == Phase.TRANSFER
                || (step.phase() == Phase.FINISH && step.kind() == RecordedStep.Kind.SEND);
        double nanosPerByte = !mayGrow
                ? 0
                : Line.through(lacking)
                        .map(Line::nanosPerByte)
                        .orElseGet(() -> slopeByDriver(step, samples.get(0), watch));
        double growingNanos = Math.min(nanos, nanosPerByte * bytes);
        // The model does the erasing and the programming itself, so what those steps lack is the tester's or unknown.
        boolean isModelled = step.kind() == RecordedStep.Kind.ERASE
                && samples.get(0).erasedRanges().isPresent();
        double ecuNanos = isModelled ? 0 : Math.max(0, Math.min(nanos, step.ecuNanos()) - growingNanos);
        return new Step.Times(
                limited(nanos - growingNanos - ecuNanos), limited(ecuNanos), limited(growingNanos / bytes * 1024));
    }

    /**
     * One recording can show that a check or a transfer exit works through the bytes: if the flash driver had the same
     * request, and the two times are in proportion to the two sizes. Otherwise the time is taken as fixed.
     */
    private static double slopeByDriver(RecordedStep step, Sample sample, Stopwatch watch) {
        byte[] head = step.kind() == RecordedStep.Kind.DOWNLOAD
                ? Service.TRANSFER_EXIT.request().toBytes()
                : Arrays.copyOf(step.request(), Integer.BYTES);
        List<Line.Point> points = new ArrayList<>();
        for (Download download : sample.run().downloads()) {
            sample.run().exchanges().stream()
                    .filter(exchange ->
                            exchange.startNanos() >= download.lastExchange().startNanos())
                    .takeWhile(exchange -> !exchange.is(Service.REQUEST_DOWNLOAD))
                    .filter(exchange -> exchange.isAccepted()
                            && Arrays.equals(
                                    head, Arrays.copyOf(exchange.request().bytes(), head.length)))
                    .findFirst()
                    .ifPresent(exchange ->
                            points.add(new Line.Point((double) download.bytes(), watch.ecuNanos(exchange))));
        }
        double allowedNanos = watch.quickAnswerNanos(List.of(sample)) + MAX_FIXED_SHARE * meanNanos(points);
        return Line.through(points)
                .filter(line -> Math.abs(line.fixedNanos()) <= allowedNanos)
                .map(Line::nanosPerByte)
                .orElse(0.0);
    }

    private static double meanNanos(List<Line.Point> points) {
        return points.stream().mapToDouble(Line.Point::nanos).average().orElse(0);
    }

    private static long limited(double nanos) {
        return Math.min(Limits.MAX_DURATION_NANOS, Math.round(nanos));
    }
}
