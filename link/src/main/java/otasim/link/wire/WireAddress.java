package otasim.link.wire;

import java.io.File;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import otasim.link.Limits;

/** Where the other process, or a CAN adapter, is found. */
public sealed interface WireAddress {
    /** Reads {@code tcp://HOST:PORT}, {@code serial:DEVICE} or {@code serial:DEVICE@BAUD}. */
    static WireAddress parse(String text) {
        if (text.startsWith("tcp://")) {
            return Tcp.parse(text.substring("tcp://".length()));
        }
        if (text.startsWith("serial:")) {
            return Serial.parse(text.substring("serial:".length()));
        }
        throw new IllegalArgumentException(
                "'" + text + "' is not a CAN address; write tcp://HOST:PORT or serial:DEVICE");
    }

    /**
     * Refuses at a command's start what would keep it deaf. A peer or device that is merely absent may still come.
     *
     * @throws IOException with a message for the user
     */
    default void requireUsable() throws IOException {}

    /** Port 0 lets a listener take any free port. */
    record Tcp(String host, int port) implements WireAddress {
        private static final Pattern HOST_AND_PORT = Pattern.compile("(?:\\[([\\w:.%]+)]|([\\w.-]+)):(\\d{1,5})");

        public Tcp {
            Limits.requireRange("the TCP port", port, 0, 65_535);
        }

        /** Reads {@code HOST:PORT}, with an IPv6 host in brackets. */
        public static Tcp parse(String text) {
            Matcher parts = HOST_AND_PORT.matcher(text);
            if (!parts.matches()) {
                throw new IllegalArgumentException(
                        "'" + text + "' is not a TCP address; write HOST:PORT, such as 127.0.0.1:29536");
            }
            return new Tcp(parts.group(parts.group(1) == null ? 2 : 1), Integer.parseInt(parts.group(3)));
        }

        static Tcp of(InetSocketAddress address) {
            return new Tcp(address.getHostString(), address.getPort());
        }

        @Override
        public String toString() {
            return "tcp://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
        }
    }

    /** Ptys and most USB adapters ignore the baud rate. */
    record Serial(String device, int baud) implements WireAddress {
        static final int DEFAULT_BAUD = 115_200;
        private static final Pattern DEVICE_AND_BAUD = Pattern.compile("(.*)@(\\d{1,9})");

        public Serial {
            if (device.isBlank()) {
                throw new IllegalArgumentException("the serial device has no name; give one such as /dev/ttyACM0");
            }
            Limits.requireRange("the baud rate", baud, 1_200, 12_000_000);
        }

        /** Reads {@code DEVICE} or {@code DEVICE@BAUD}. */
        public static Serial parse(String text) {
            Matcher parts = DEVICE_AND_BAUD.matcher(text);
            return parts.matches()
                    ? new Serial(parts.group(1), Integer.parseInt(parts.group(2)))
                    : new Serial(text, DEFAULT_BAUD);
        }

        @Override
        public void requireUsable() throws IOException {
            if (SerialLibrary.PROBLEM.isPresent()) {
                throw new IOException(device + ": " + SerialLibrary.PROBLEM.get());
            }
            if (new File(device).exists()) {
                DeviceLock.take(device)
                        .orElseThrow(() -> new IOException(device + ": " + DeviceLock.TAKEN))
                        .close();
            }
        }

        @Override
        public String toString() {
            return "serial:" + device;
        }
    }
}
