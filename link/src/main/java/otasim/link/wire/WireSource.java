package otasim.link.wire;

/** Keeps wires coming until it is closed, and starts a session on each. */
public interface WireSource {

    /** With the port that was really bound. */
    WireAddress address();

    /** Call it on the event loop. */
    void close();
}
