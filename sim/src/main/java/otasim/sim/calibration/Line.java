package otasim.sim.calibration;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;

/** A time that may grow with a size, fitted by least squares. */
record Line(double fixedNanos, double nanosPerByte) {
    /** Sizes must differ by this factor before their times say anything about a slope. */
    private static final double MIN_SPREAD = 1.2;

    /** One measurement. */
    record Point(double bytes, double nanos) {}

    /** Empty if the sizes are too alike, or the time does not grow with them. The fixed part may come out negative. */
    static Optional<Line> through(List<Point> points) {
        if (!differInSize(points)) {
            return Optional.empty();
        }
        DoubleSummaryStatistics sizes = sizesOf(points);
        double meanNanos = meanNanos(points);
        double covariance = points.stream()
                .mapToDouble(point -> (point.bytes() - sizes.getAverage()) * (point.nanos() - meanNanos))
                .sum();
        double variance = points.stream()
                .mapToDouble(point -> Math.pow(point.bytes() - sizes.getAverage(), 2))
                .sum();
        double slope = covariance / variance;
        return slope < 0 ? Optional.empty() : Optional.of(new Line(meanNanos - slope * sizes.getAverage(), slope));
    }

    static boolean differInSize(List<Point> points) {
        DoubleSummaryStatistics sizes = sizesOf(points);
        return points.size() > 1 && sizes.getMax() > MIN_SPREAD * sizes.getMin();
    }

    /** The line with this fixed part, or as much of it as there is room for, that gives the points' total. */
    static Line withFixed(double fixedNanos, List<Point> points) {
        double meanNanos = Math.max(0, meanNanos(points));
        double fixed = Math.max(0, Math.min(fixedNanos, meanNanos));
        return new Line(fixed, (meanNanos - fixed) / Math.max(1, sizesOf(points).getAverage()));
    }

    static DoubleSummaryStatistics sizesOf(List<Point> points) {
        return points.stream().mapToDouble(Point::bytes).summaryStatistics();
    }

    static double meanNanos(List<Point> points) {
        return points.stream().mapToDouble(Point::nanos).average().orElse(0);
    }
}
