package otasim.gateway.sequence;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import otasim.delta.InvalidInputException;

/**
 * The user's own program as the key function. It runs with no shell, gets the seed in hexadecimal as its last argument and
 * on its input, and prints the key.
 *
 * @param folder where it runs
 */
public record KeyCommand(List<String> words, Path folder) {
    public static final int TIMEOUT_SECONDS = 30;
    public static final int MAX_OUTPUT_BYTES = 8_192;
    private static final Pattern WORD = Pattern.compile("\\s*+((?:'[^']*+'|\"[^\"]*+\"|[^\\s'\"]++)++)");
    private static final Pattern QUOTED = Pattern.compile("'([^']*)'|\"([^\"]*)\"");

    /** Splits at spaces. Quotes keep a word together, and nothing else has a meaning. */
    public static KeyCommand parse(String text, Path folder) {
        List<String> words = new ArrayList<>();
        Matcher word = WORD.matcher(text.strip());
        for (; word.lookingAt(); word.region(word.end(), word.regionEnd())) {
            words.add(QUOTED.matcher(word.group(1)).replaceAll("$1$2"));
        }
        if (words.isEmpty() || word.regionStart() < word.regionEnd()) {
            throw new InvalidInputException(
                    "this is no command. Write a program and its arguments, and close every quote");
        }
        return new KeyCommand(List.copyOf(words), folder.toAbsolutePath());
    }

    /** {@code ecuId} reaches the program as OTASIM_ECU, and the level as OTASIM_LEVEL. */
    public KeyFunction forEcu(String ecuId) {
        return (level, seed) -> {
            CompletableFuture<byte[]> key =
                    CompletableFuture.supplyAsync(() -> run(ecuId, level, seed), KeyCommand::inBackground);
            return () -> {
                try {
                    return key.isDone() ? Optional.of(key.join()) : Optional.empty();
                } catch (CompletionException e) {
                    throw new InvalidInputException(
                            String.valueOf(
                                    Objects.requireNonNullElse(e.getCause(), e).getMessage()),
                            e);
                }
            };
        };
    }

    private byte[] run(String ecuId, int level, byte[] seed) {
        String seedHex = HexFormat.of().withUpperCase().formatHex(seed);
        ProcessBuilder builder = new ProcessBuilder(
                        Stream.concat(words.stream(), Stream.of(seedHex)).toList())
                .directory(folder.toFile())
                .redirectError(ProcessBuilder.Redirect.INHERIT);
        builder.environment().putAll(Map.of("OTASIM_ECU", ecuId, "OTASIM_LEVEL", Integer.toString(level)));
        Process process;
        try {
            process = builder.start();
        } catch (IOException e) {
            throw failure("cannot be started. Check its path, and that it may be run");
        }
        try {
            return keyIn(CompletableFuture.supplyAsync(() -> talkTo(process, seedHex), KeyCommand::inBackground)
                    .get(TIMEOUT_SECONDS, TimeUnit.SECONDS));
        } catch (TimeoutException | InterruptedException e) {
            throw failure("has not ended within " + TIMEOUT_SECONDS + " s. Check that it waits for no input");
        } catch (ExecutionException e) {
            throw new CompletionException(e.getCause());
        } finally {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
        }
    }

    private String talkTo(Process process, String seedHex) {
        try (OutputStream in = process.getOutputStream()) {
            in.write((seedHex + "\n").getBytes(StandardCharsets.US_ASCII));
        } catch (IOException e) {
            // It has taken the seed from its argument, and ended.
        }
        try {
            byte[] output = process.getInputStream().readNBytes(MAX_OUTPUT_BYTES + 1);
            if (output.length > MAX_OUTPUT_BYTES) {
                throw failure("prints more than " + MAX_OUTPUT_BYTES + " bytes. Make it print only the key");
            }
            int status = process.onExit().join().exitValue();
            if (status != 0) {
                throw failure(
                        "has ended with status " + status + ". Try it with a seed in hexadecimal as its last argument");
            }
            return new String(output, StandardCharsets.US_ASCII);
        } catch (IOException e) {
            throw failure("cannot be read: " + e.getMessage());
        }
    }

    /** The output is never quoted, since it may hold a secret. */
    private byte[] keyIn(String output) {
        String digits = output.replaceAll("0[xX]|\\s", "");
        if (digits.isEmpty() || digits.length() % 2 != 0 || !digits.chars().allMatch(HexFormat::isHexDigit)) {
            throw failure("has printed no key. Make it print only the key, with two hexadecimal digits for each byte");
        }
        return HexFormat.of().parseHex(digits);
    }

    private InvalidInputException failure(String what) {
        return new InvalidInputException("the key command " + words.get(0) + " " + what);
    }

    private static void inBackground(Runnable task) {
        Thread thread = new Thread(task, "key-command");
        thread.setDaemon(true);
        thread.start();
    }
}
