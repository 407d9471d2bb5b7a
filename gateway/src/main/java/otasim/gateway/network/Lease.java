package otasim.gateway.network;

import otasim.link.transport.Transport;

/** A tester's exclusive access to an ECU. It belongs to the buses' event loop. */
public interface Lease {
    /** The tester sets its listeners, and does not close it. */
    Transport transport();

    /**
     * Says that the tester is about to erase or download. From now on campaigns wait until the lease ends, and then the
     * gateway reads the ECU again.
     */
    void noteWrite();

    /** Does nothing if the lease has ended already. */
    void release();
}
