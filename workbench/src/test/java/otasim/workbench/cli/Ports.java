package otasim.workbench.cli;

import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;

/**
 * Loopback ports for servers that start late or restart, for which port 0 will not do. They lie below the ports that
 * the system hands out by itself, so that no other socket takes one while its server is down.
 */
public final class Ports {
    private static final int FIRST = 20_000;
    private static final int END = 32_000;
    private static final int BAND_PORTS = 1_000;

    /** The first port of this JVM's band. It stays open, which keeps other test JVMs out of the band. */
    private static ServerSocket claim;

    private static int turn;

    private Ports() {}

    public static synchronized int free() throws IOException {
        for (int port = FIRST; claim == null && port < END; port += BAND_PORTS) {
            claim = openIfFree(port);
        }
        for (int tried = 1; claim != null && tried < BAND_PORTS; tried++) {
            int port = claim.getLocalPort() + 1 + turn++ % (BAND_PORTS - 1);
            try (ServerSocket probe = openIfFree(port)) {
                if (probe != null) {
                    return port;
                }
            }
        }
        throw new IOException("no loopback port from " + FIRST + " to " + END + " is free");
    }

    private static ServerSocket openIfFree(int port) throws IOException {
        try {
            return new ServerSocket(port, 1, InetAddress.getLoopbackAddress());
        } catch (BindException taken) {
            return null;
        }
    }
}
