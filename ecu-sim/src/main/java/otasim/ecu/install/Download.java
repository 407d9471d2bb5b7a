package otasim.ecu.install;

import otasim.link.uds.Fault;

/** What lies between RequestDownload and RequestTransferExit. */
public interface Download {
    /** Takes a chunk, and runs {@code then} once it can take the next, or has failed. */
    void accept(byte[] chunk, Runnable then);

    /** Runs {@code then} once all that has arrived is dealt with: at once, unless chunks are acknowledged early. */
    default void whenIdle(Runnable then) {
        then.run();
    }

    /** When idle and every byte has arrived: writes what is left. */
    void finish(Runnable then);

    Fault fault();
}
