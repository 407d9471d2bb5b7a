package otasim.link.wire;

import java.util.Optional;

/** Checks for jssc, which is a jar of its own. This class must not name a class of it in code, or it could not load either. */
final class SerialLibrary {
    /** Why no serial device can be opened, if that is so. */
    static final Optional<String> PROBLEM = load();

    private SerialLibrary() {}

    private static Optional<String> load() {
        try {
            Class.forName("jssc.SerialNativeInterface");
            return Optional.empty();
        } catch (ClassNotFoundException missing) {
            return Optional.of("serial devices need lib/jssc.jar beside otasim.jar, and it is missing or damaged;"
                    + " copy it from the release archive");
        } catch (LinkageError failure) {
            return Optional.of(
                    "the native part of lib/jssc.jar cannot be loaded (" + failure.getMessage()
                            + "); it needs a temporary folder from which programs may run, which JAVA_OPTS=-Djava.io.tmpdir=DIR sets");
        }
    }
}
