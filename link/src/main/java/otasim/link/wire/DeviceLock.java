package otasim.link.wire;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps two otasim processes off one serial device, where each would get a part of the bytes. It is a lock on an empty file
 * in the temporary folder, which ends with its process. The device's own exclusive mode would outlast a killed process on a
 * pty, and does not bind root.
 */
final class DeviceLock implements AutoCloseable {
    static final String TAKEN = "another otasim has the device open; stop that one, or name another device";

    private static final Logger LOG = LoggerFactory.getLogger(DeviceLock.class);

    /** Closing any channel to a file ends the process's lock on it, so a file that is held here is not opened again. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path file;
    private @Nullable FileChannel channel;

    private DeviceLock(Path file) {
        this.file = file;
    }

    /** Empty if the device is taken, under this name or through another link to it. */
    static Optional<DeviceLock> take(String device) {
        String name = "otasim-" + UUID.nameUUIDFromBytes(realName(device).getBytes(StandardCharsets.UTF_8)) + ".lock";
        DeviceLock lock = new DeviceLock(Path.of(System.getProperty("java.io.tmpdir"), name));
        if (!HELD.add(lock.file)) {
            return Optional.empty();
        }
        try {
            lock.channel = open(lock.file);
            if (lock.channel.tryLock() == null) {
                lock.close();
                return Optional.empty();
            }
        } catch (IOException failure) {
            LOG.warn("Cannot lock {}, so a second process on {} would go unnoticed", lock.file, device);
        }
        return Optional.of(lock);
    }

    private static String realName(String device) {
        try {
            return Path.of(device).toRealPath().toString();
        } catch (IOException | InvalidPathException noFile) {
            return device;
        }
    }

    /** Other users must be able to lock the file too. Nothing is ever written to it. */
    private static FileChannel open(Path file) throws IOException {
        try {
            boolean unused = Files.createFile(file).toFile().setWritable(true, false);
        } catch (FileAlreadyExistsException leftByAnEarlierRun) {
            // It stays, since deleting it would let two processes lock two different files.
        }
        return FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS);
    }

    @Override
    public void close() {
        try {
            if (channel != null) {
                channel.close();
            }
        } catch (IOException failure) {
            LOG.warn("Cannot release {}: {}", file, failure.getMessage());
        }
        HELD.remove(file);
    }
}
