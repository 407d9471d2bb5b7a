package otasim.sim.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import otasim.link.uds.Service;
import otasim.sim.recording.Download;
import otasim.sim.recording.Phase;

/**
 * How a step's time grows with the image. Recordings of different sizes show it best. One recording can show it if the
 * flash driver had the same request.
 *
 * @param isGuess true for a check of the image about which the recordings show neither
 */
record Growth(double nanosPerByte, boolean isGuess) {
    private static final Growth NONE = new Growth(0, false);

    /** A transfer exit whose fixed part is below this share of its time counts as all work on bytes. */
    private static final double MAX_FIXED_SHARE = 0.1;

    /** 100 cycles a byte at 20 MHz. A check that took longer spent its time on something else, such as a signature. */
    private static final double MAX_CHECKSUM_NANOS_PER_BYTE = 5_000;

    /** {@code lacking} has the step's unexplained time in each recording. */
    static Growth of(RecordedStep step, List<Line.Point> lacking, Sample main, RecordedSteps steps, Stopwatch watch) {
        if (step.phase() != Phase.TRANSFER && (step.phase() != Phase.FINISH || step.kind() != RecordedStep.Kind.SEND)) {
            return NONE;
        }
        if (Line.differInSize(lacking)) {
            return new Growth(Line.through(lacking).map(Line::nanosPerByte).orElse(0.0), false);
        }
        double quickNanos = watch.quickAnswerNanos(List.of(main));
        List<Line.Point> answers = afterEachDownload(step, main, watch);
        if (Line.differInSize(answers)) {
            // Only the image's exit has flash to wait for, so a longer time alone proves no work on bytes.
            double allowedNanos = quickNanos + MAX_FIXED_SHARE * Line.meanNanos(answers);
            return Line.through(answers)
                    .filter(line -> line.fixedNanos() >= -allowedNanos
                            && (isRoutine(step) || line.fixedNanos() <= allowedNanos))
                    .map(line -> new Growth(line.nanosPerByte(), false))
                    .orElse(NONE);
        }
        boolean checksImage = steps.list().stream()
                .filter(each -> each.phase() == Phase.FINISH && isRoutine(each))
                .limit(1)
                .anyMatch(first -> first.name().equals(step.name()));
        double nanosPerByte = Math.max(0, step.ecuNanos() - quickNanos) / Math.max(1, main.bytes());
        return checksImage ? new Growth(nanosPerByte <= MAX_CHECKSUM_NANOS_PER_BYTE ? nanosPerByte : 0, true) : NONE;
    }

    private static boolean isRoutine(RecordedStep step) {
        return step.kind() == RecordedStep.Kind.SEND && step.request()[0] == Service.ROUTINE_CONTROL.id();
    }

    /** The ECU's time for the step's request, against the size of the download before it. */
    private static List<Line.Point> afterEachDownload(RecordedStep step, Sample sample, Stopwatch watch) {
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
        return points;
    }
}
