package otasim.sim.parallel;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;

/** Values that are made when first asked for, and only once. A thread that asks meanwhile waits, and shares any failure. */
public final class Memo<K, V> {
    private final Map<K, FutureTask<V>> tasks = new ConcurrentHashMap<>();

    public V get(K key, Supplier<V> maker) {
        FutureTask<V> task = tasks.computeIfAbsent(key, unknown -> new FutureTask<>(maker::get));
        task.run();
        return InParallel.await(task);
    }

    /** How many have been asked for. */
    public int size() {
        return tasks.size();
    }
}
