package otasim.sim.calibration;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import otasim.gateway.sequence.Step;
import otasim.link.Limits;
import otasim.sim.recording.Finding;
import otasim.sim.recording.Phase;

/**
 * What the steps of a sequence take beyond the model's frames and flash work.
 *
 * @param times by the steps' names
 * @param guessedGrowth the names of the steps for which no recording shows whether they grow with the image
 * @param driverBytes of the filler that stands for the flash driver
 */
record StepFit(Map<String, Step.Times> times, Set<String> guessedGrowth, int driverBytes) {
    static final Step.Times NO_TIME = new Step.Times(0, 0, 0);

    static StepFit none(int driverBytes) {
        return new StepFit(Map.of(), Set.of(), driverBytes);
    }

    /**
     * {@code bare} has each run's steps as simulated with no such times. Where the model is slower than a step of the
     * recording, the other steps of that phase make up for it.
     */
    static StepFit of(
            List<Sample> samples, List<RecordedSteps> steps, List<Prediction> bare, int driverBytes, Stopwatch watch) {
        Map<String, Step.Times> times = new HashMap<>();
        Set<String> guessed = new HashSet<>();
        for (Phase phase : Phase.values()) {
            Map<RecordedStep, List<Line.Point>> lacking = new LinkedHashMap<>();
            steps.get(0).list().stream()
                    .filter(step -> step.phase() == phase)
                    .forEach(step -> lacking.put(step, lackingTimes(step, samples, steps, bare)));
            double sum = lacking.values().stream().mapToDouble(Line::meanNanos).sum();
            double positiveSum = lacking.values().stream()
                    .mapToDouble(points -> Math.max(0, Line.meanNanos(points)))
                    .sum();
            double factor = positiveSum == 0 ? 0 : Math.max(0, sum) / positiveSum;
            lacking.forEach((step, points) -> {
                Growth growth = Growth.of(step, points, samples.get(0), steps.get(0), watch);
                times.put(step.name(), timesOf(step, points, factor, growth.nanosPerByte(), samples.get(0)));
                if (growth.isGuess()) {
                    guessed.add(step.name());
                }
            });
        }
        return new StepFit(times, guessed, driverBytes);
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
            RecordedStep step, List<Line.Point> lacking, double factor, double nanosPerByte, Sample main) {
        double nanos = factor * Math.max(0, Line.meanNanos(lacking));
        double bytes = Math.max(1, Line.sizesOf(lacking).getAverage());

        double growingNanos = Math.min(nanos, nanosPerByte * bytes);
        // The model does the erasing and the programming itself, so what those steps lack is the tester's or unknown.
        boolean isModelled =
                step.kind() == RecordedStep.Kind.ERASE && main.erasedRanges().isPresent();
        double ecuNanos = isModelled ? 0 : Math.max(0, Math.min(nanos, step.ecuNanos()) - growingNanos);
        return new Step.Times(
                limited(nanos - growingNanos - ecuNanos), limited(ecuNanos), limited(growingNanos / bytes * 1024));
    }

    private static long limited(double nanos) {
        return Math.min(Limits.MAX_DURATION_NANOS, Math.round(nanos));
    }
}
