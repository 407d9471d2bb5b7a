package otasim.bench.firmware;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** Runs git, npm or tar for the bytes that it prints. */
final class Command {
    private static final int TIMEOUT_MINUTES = 10;

    private Command() {}

    /** A failure's message has the first line of the program's complaint. */
    static byte[] output(Path folder, String... words) throws IOException, InterruptedException {
        Path errors = Files.createTempFile("otasim-firmware", ".txt");
        try {
            Process process = new ProcessBuilder(words)
                    .directory(folder.toFile())
                    .redirectError(errors.toFile())
                    .start();
            AtomicBoolean isLate = new AtomicBoolean();
            CompletableFuture.delayedExecutor(TIMEOUT_MINUTES, TimeUnit.MINUTES).execute(() -> {
                isLate.set(true);
                process.destroyForcibly();
            });
            process.getOutputStream().close();
            try (InputStream in = process.getInputStream()) {
                byte[] output = Source.readLimited(in);
                if (process.waitFor() != 0) {
                    if (isLate.get()) {
                        throw new IOException(words[0] + " was stopped after " + TIMEOUT_MINUTES + " minutes");
                    }
                    String complaint = new String(Files.readAllBytes(errors), StandardCharsets.UTF_8);
                    throw new IOException(words[0] + " failed: "
                            + complaint.lines().findFirst().orElse("it ended with the status " + process.exitValue()));
                }
                return output;
            } finally {
                process.destroyForcibly();
            }
        } finally {
            Files.delete(errors);
        }
    }
}
