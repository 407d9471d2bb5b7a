package otasim.gateway.update;

/** How a request ended. */
public sealed interface Reply {
    /** The whole response, service id included. */
    record Positive(byte[] bytes) implements Reply {}

    /** Any negative code but response-pending, which only prolongs the wait. */
    record Negative(int code) implements Reply {}

    /** The request asked for no positive response, and no negative one came. */
    record Suppressed() implements Reply {}

    /** No answer in time. */
    record Silence() implements Reply {}

    default boolean isFromEcu() {
        return this instanceof Positive || this instanceof Negative;
    }
}
