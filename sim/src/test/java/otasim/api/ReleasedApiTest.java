package otasim.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Code that was compiled against the first release's API still compiles and links. Additions pass. */
class ReleasedApiTest {
    @Test
    void everyPublicSignatureIsKept() throws Exception {
        Path list = Path.of(getClass().getResource("0.1.0/signatures.txt").toURI());
        List<String> released = Files.readAllLines(list).stream()
                .filter(line -> !line.startsWith("#"))
                .toList();
        Set<String> today = released.stream()
                .filter(line -> line.contains(" class "))
                .flatMap(line -> signaturesOf(line.substring(line.lastIndexOf(' ') + 1)))
                .collect(Collectors.toSet());

        assertThat(released).isNotEmpty();
        assertThat(released.stream().filter(signature -> !today.contains(signature)))
                .as("signatures that release 0.1.0 had, and that are missing now")
                .isEmpty();
    }

    /** With modifiers, generic types and declared exceptions. There are none if the class has gone. */
    private static Stream<String> signaturesOf(String className) {
        Class<?> type;
        try {
            type = Class.forName(className);
        } catch (ClassNotFoundException gone) {
            return Stream.empty();
        }
        return Stream.of(
                        Stream.of(type.toGenericString()),
                        Stream.of(type.getFields()).map(Field::toGenericString),
                        Stream.of(type.getConstructors()).map(Executable::toGenericString),
                        Stream.of(type.getDeclaredMethods())
                                .filter(method -> Modifier.isPublic(method.getModifiers()))
                                .map(Executable::toGenericString))
                .flatMap(signatures -> signatures);
    }
}
