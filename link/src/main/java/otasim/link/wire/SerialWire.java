package otasim.link.wire;

import io.netty.channel.EventLoop;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import jssc.SerialPort;
import jssc.SerialPortException;
import org.jspecify.annotations.Nullable;

/**
 * One opening of a serial device. jssc blocks, so one thread reads and another writes.
 *
 * <p>Its timed read spins while it waits, and its blocking read spins for ever once the device has gone. So the reader asks
 * how many bytes wait, and sleeps in between: briefly while there is traffic, longer when there is none.
 */
final class SerialWire implements Wire {
    private static final int MAX_UNSENT_LINES = 16_384;
    private static final int MAX_UNHANDLED_READS = 64;
    private static final long MIN_POLL_NANOS = 20_000;
    private static final long MAX_POLL_NANOS = 5_000_000;
    private static final long WATCH_MILLIS = 100;
    private static final String VANISHED = "the device has vanished; plug it in again";

    static {
        // A killed process would leave its exclusive claim on a pty, and lock its successor out.
        System.setProperty("JSSC_NO_TIOCEXCL", "true");
    }

    private final EventLoop loop;
    private final WireAddress.Serial address;
    private final Owner owner;
    private final BlockingQueue<String> unsent = new ArrayBlockingQueue<>(MAX_UNSENT_LINES);
    private final Semaphore readCredits = new Semaphore(MAX_UNHANDLED_READS);
    private final AtomicReference<String> closeReason = new AtomicReference<>();
    private @Nullable Session session;

    private SerialWire(EventLoop loop, WireAddress.Serial address, Owner owner) {
        this.loop = loop;
        this.address = address;
        this.owner = owner;
    }

    static Wire open(EventLoop loop, WireAddress.Serial address, Owner owner) {
        SerialWire wire = new SerialWire(loop, address, owner);
        startThread("serial-reader", wire::live);
        return wire;
    }

    private static Thread startThread(String name, Runnable task) {
        Thread thread = new Thread(task, name);
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    private void live() {
        SerialPort port = new SerialPort(address.device());
        Optional<DeviceLock> lock = Optional.empty();
        try {
            port.openPort();
            // Only a device that opens is locked, so that one that is still missing leaves no file under the wrong
            // name.
            lock = DeviceLock.take(address.device());
            if (lock.isEmpty()) {
                hangUp(DeviceLock.TAKEN);
            } else if (!configure(port)) {
                hangUp("the device cannot run at " + address.baud() + " baud; choose a rate that it has");
            } else {
                serve(port);
            }
        } catch (SerialPortException failure) {
            hangUp(describe(failure));
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        } finally {
            hangUp("the serial port failed");
            release(port);
            lock.ifPresent(DeviceLock::close);
            onLoop(this::reportLoss);
        }
    }

    /**
     * jssc sets nothing if it cannot set the rate, which would leave echo on, so a rate that all devices have goes first. It
     * also reports failure on a pty, which has no modem lines and needs no rate. So only a device that takes the first rate
     * and not the second has refused.
     */
    private boolean configure(SerialPort port) throws SerialPortException {
        boolean reportsSuccess = setBaud(port, WireAddress.Serial.DEFAULT_BAUD);
        return setBaud(port, address.baud()) || !reportsSuccess;
    }

    private static boolean setBaud(SerialPort port, int baud) throws SerialPortException {
        return port.setParams(baud, SerialPort.DATABITS_8, SerialPort.STOPBITS_1, SerialPort.PARITY_NONE);
    }

    private void serve(SerialPort port) throws SerialPortException, InterruptedException {
        // What was sent while this end was away is as lost as it would be on a bus.
        port.purgePort(SerialPort.PURGE_RXCLEAR);
        onLoop(() -> session = owner.opened(this));
        Thread writer = startThread("serial-writer", () -> writeUntilClosed(port));
        readUntilClosed(port);
        writer.join(2 * WATCH_MILLIS);
    }

    private static String describe(SerialPortException failure) {
        return switch (failure.getExceptionType()) {
            case SerialPortException.TYPE_PORT_NOT_FOUND -> "there is no such device; plug it in, or check its name";
            case SerialPortException.TYPE_PERMISSION_DENIED -> "access is denied; join the group that owns the device";
            case SerialPortException.TYPE_PORT_BUSY -> "another program has the device open; close that one";
            case SerialPortException.TYPE_INCORRECT_SERIAL_PORT -> "this is not a serial device; check its name";
            default -> VANISHED;
        };
    }

    private void readUntilClosed(SerialPort port) throws SerialPortException, InterruptedException {
        long lastDataNanos = System.nanoTime();
        while (isOpen()) {
            int waiting = port.getInputBufferBytesCount();
            if (waiting < 0) {
                hangUp(VANISHED);
            } else if (waiting == 0) {
                long silentNanos = System.nanoTime() - lastDataNanos;
                LockSupport.parkNanos(Math.min(MAX_POLL_NANOS, MIN_POLL_NANOS + silentNanos / 4));
            } else if (readCredits.tryAcquire(WATCH_MILLIS, TimeUnit.MILLISECONDS)) {
                byte[] bytes = port.readBytes(waiting);
                onLoop(() -> handOver(bytes));
                lastDataNanos = System.nanoTime();
            }
        }
    }

    private void writeUntilClosed(SerialPort port) {
        try {
            while (isOpen() || !unsent.isEmpty()) {
                String line = unsent.poll(WATCH_MILLIS, TimeUnit.MILLISECONDS);
                // Closing the port also frees a reader whose bytes vanished between counting and reading them.
                if (line == null
                        ? port.getInputBufferBytesCount() < 0
                        : !port.writeBytes(line.getBytes(StandardCharsets.US_ASCII))) {
                    hangUp(VANISHED);
                    release(port);
                    return;
                }
            }
        } catch (SerialPortException failure) {
            hangUp(VANISHED);
            release(port);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private static void release(SerialPort port) {
        try {
            port.closePort();
        } catch (SerialPortException closedAlready) {
            // It never opened, or the other thread came first.
        }
    }

    private boolean isOpen() {
        return closeReason.get() == null && !loop.isShuttingDown();
    }

    private void onLoop(Runnable task) {
        try {
            loop.execute(task);
        } catch (RejectedExecutionException stopping) {
            hangUp("this end is stopping");
        }
    }

    private void handOver(byte[] bytes) {
        readCredits.release();
        if (session != null) {
            session.received(ByteBuffer.wrap(bytes));
        }
    }

    private void reportLoss() {
        if (session != null) {
            session.ended();
        }
        owner.lost(Objects.requireNonNull(closeReason.get()));
    }

    /** A full queue means that nobody reads the other end. The line is then lost, like a frame that nobody hears. */
    @Override
    public void write(String ascii) {
        boolean unused = unsent.offer(ascii);
    }

    @Override
    public void hangUp(String reason) {
        closeReason.compareAndSet(null, reason);
    }
}
