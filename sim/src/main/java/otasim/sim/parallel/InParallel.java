package otasim.sim.parallel;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** Runs work on several threads, and throws a failure to the caller. */
public final class InParallel {
    /** Whether this thread's item was granted its share of the heap, which work that it starts must then keep to. */
    private static final ThreadLocal<Boolean> SHARES_HEAP = ThreadLocal.withInitial(() -> false);

    private InParallel() {}

    /** Runs the same work on each thread. The first failure interrupts the others. */
    public static void onEachThread(int threads, Runnable work) {
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        try {
            CompletionService<Boolean> finished = new ExecutorCompletionService<>(pool);
            List<Future<Boolean>> tasks = Stream.generate(() -> finished.submit(work, true))
                    .limit(threads)
                    .toList();
            for (int i = 0; i < tasks.size(); i++) {
                await(finished.take());
            }
        } catch (InterruptedException e) {
            throw interrupted();
        } finally {
            pool.shutdownNow();
        }
    }

    /**
     * Maps on as many cores as the free heap allows, if one item may need {@code itemHeapBytes}. Neither the results nor
     * which failure is thrown depend on timing.
     */
    public static <T, R> List<R> map(List<T> items, long itemHeapBytes, Function<T, R> work) {
        List<R> results = new ArrayList<>();
        inOrder(items, itemHeapBytes, work, results::add);
        return results;
    }

    /** The same, handing each result to the calling thread as soon as it and all before it are there. */
    public static <T, R> void inOrder(List<T> items, long itemHeapBytes, Function<T, R> work, Consumer<R> results) {
        Runtime runtime = Runtime.getRuntime();
        long freeBytes = runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory();
        long affordable = SHARES_HEAP.get() ? 1 : freeBytes / Math.max(1, itemHeapBytes);
        int threads = (int) Math.max(1, Math.min(runtime.availableProcessors(), affordable));
        boolean sharesHeap = itemHeapBytes > 0 && items.size() > 1;
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        try {
            List<Future<R>> futures = items.stream()
                    .map(item -> pool.submit(() -> {
                        SHARES_HEAP.set(sharesHeap);
                        return work.apply(item);
                    }))
                    .toList();
            futures.forEach(future -> results.accept(await(future)));
        } finally {
            pool.shutdownNow();
        }
    }

    /** Throws what the task threw. */
    static <R> R await(Future<R> future) {
        try {
            return future.get();
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException failure ? failure : new IllegalStateException(e);
        } catch (InterruptedException e) {
            throw interrupted();
        }
    }

    private static CancellationException interrupted() {
        Thread.currentThread().interrupt();
        return new CancellationException("the work was interrupted");
    }
}
