package otasim.link.wire;

import java.nio.ByteBuffer;

/** An open byte stream. It is used, and calls back, on the event loop's thread. */
public interface Wire {
    /** What a protocol does with one wire. */
    interface Session {
        void received(ByteBuffer bytes);

        /** The wire has closed, for whichever reason. */
        void ended();
    }

    /** Is told, on the event loop, how one wire or one attempt at it fares. */
    interface Owner {
        Session opened(Wire wire);

        /** Comes once, whether or not the wire ever opened. */
        void lost(String reason);
    }

    /** Never blocks. What a peer does not take piles up only to a limit. */
    void write(String ascii);

    /** Closes this stream. The reason is for the user. */
    void hangUp(String reason);
}
