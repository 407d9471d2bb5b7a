package otasim.console.job;

import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Holds one job and runs it on one thread. A new job stops and replaces the last, which bounds both work and memory. */
public final class JobSlot implements AutoCloseable {
    private final ExecutorService worker = new ThreadPoolExecutor(
            1,
            1,
            0,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(1),
            task -> {
                Thread thread = new Thread(task, "console-job");
                thread.setDaemon(true);
                return thread;
            },
            new ThreadPoolExecutor.DiscardOldestPolicy());
    private Optional<Job> latest = Optional.empty();

    public synchronized Job start(Job.Work work) {
        stop();
        // Random, so that a link from before a restart cannot play some other job.
        Job job = new Job(UUID.randomUUID().toString().substring(0, 8));
        latest = Optional.of(job);
        worker.execute(() -> job.run(work));
        return job;
    }

    public synchronized Optional<Job> latest() {
        return latest;
    }

    public synchronized void stop() {
        latest.ifPresent(Job::stop);
    }

    @Override
    public void close() {
        stop();
        worker.shutdownNow();
    }
}
