package otasim.delta.match;

import java.util.List;
import java.util.concurrent.ForkJoinTask;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Spreads jobs of very unequal length over the cores. */
public final class Parallel {
    private Parallel() {}

    /** The results of jobs 0 to {@code count - 1}, in that order. Each is a task of its own, unlike in a stream. */
    public static <T> List<T> map(int count, IntFunction<T> job) {
        List<ForkJoinTask<T>> tasks = IntStream.range(0, count)
                .mapToObj(index -> ForkJoinTask.adapt(() -> job.apply(index)))
                .toList();
        return ForkJoinTask.invokeAll(tasks).stream().map(ForkJoinTask::join).toList();
    }
}
