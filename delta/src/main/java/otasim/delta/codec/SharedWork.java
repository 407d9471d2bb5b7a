package otasim.delta.codec;

import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;

/** The results that several methods need for one pair of images. Each is built by the first thread that asks for it. */
public final class SharedWork {
    private final Map<Class<?>, AtomicReference<Object>> results = new ConcurrentHashMap<>();

    /** The one result of this type. Other threads wait while it is built, unless they want another type. */
    public <T> T once(Class<T> type, Supplier<T> builder) {
        AtomicReference<Object> result = results.computeIfAbsent(type, key -> new AtomicReference<>());
        synchronized (result) {
            if (result.get() == null) {
                result.set(builder.get());
            }
            return type.cast(Objects.requireNonNull(result.get()));
        }
    }
}
