package otasim.delta.method;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Everything that an object can reach, and how many bytes of scalars and arrays that is. */
final class ObjectGraph {
    private static final Map<Class<?>, Integer> PRIMITIVE_BYTES = Map.of(
            boolean.class,
            1,
            byte.class,
            1,
            short.class,
            2,
            char.class,
            2,
            int.class,
            4,
            float.class,
            4,
            long.class,
            8,
            double.class,
            8);

    private final Set<Object> objects = Collections.newSetFromMap(new IdentityHashMap<>());

    /** Walks from the root, and neither counts nor enters what lies outside. */
    ObjectGraph(Object root, Predicate<Object> isOutside) {
        Deque<Object> waiting = new ArrayDeque<>(List.of(root));
        while (!waiting.isEmpty()) {
            Object next = waiting.pop();
            if (!(next instanceof Enum) && !isOutside.test(next) && objects.add(next)) {
                references(next).filter(Objects::nonNull).forEach(waiting::push);
            }
        }
    }

    void addTo(Set<Object> others) {
        others.addAll(objects);
    }

    /** The bytes of the objects that pass the filter. */
    int bytes(Predicate<Object> filter) {
        return objects.stream().filter(filter).mapToInt(ObjectGraph::ownBytes).sum();
    }

    private static Stream<Object> references(Object object) {
        if (object instanceof String || object instanceof OptionalInt) {
            return Stream.empty();
        }
        if (object instanceof Object[] array) {
            return Arrays.stream(array);
        }
        if (object instanceof Collection<?> collection) {
            return Arrays.stream(collection.toArray());
        }
        return fields(object).filter(field -> !field.getType().isPrimitive()).map(field -> read(field, object));
    }

    private static int ownBytes(Object object) {
        // A decoder's only texts are digests in hex digits, and its only optional number is a block.
        if (object instanceof String digest) {
            return digest.length() / 2;
        }
        if (object instanceof OptionalInt) {
            return Short.BYTES;
        }
        return object.getClass().isArray()
                ? Array.getLength(object) * slotBytes(object.getClass().getComponentType())
                : fields(object).mapToInt(field -> slotBytes(field.getType())).sum();
    }

    private static int slotBytes(Class<?> type) {
        return type.isEnum() ? 1 : PRIMITIVE_BYTES.getOrDefault(type, 0);
    }

    private static Stream<Field> fields(Object object) {
        return Stream.<Class<?>>iterate(object.getClass(), Objects::nonNull, Class::getSuperclass)
                .flatMap(type -> Arrays.stream(type.getDeclaredFields()))
                .filter(field -> !Modifier.isStatic(field.getModifiers()));
    }

    private static Object read(Field field, Object owner) {
        try {
            field.setAccessible(true);
            return field.get(owner);
        } catch (IllegalAccessException | InaccessibleObjectException e) {
            throw new AssertionError("a decoder holds a " + owner.getClass() + ", whose size no arena knows", e);
        }
    }
}
