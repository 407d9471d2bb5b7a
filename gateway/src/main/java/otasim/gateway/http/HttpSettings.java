package otasim.gateway.http;

import java.time.Duration;
import java.util.Optional;
import java.util.regex.Pattern;
import otasim.delta.InvalidInputException;
import otasim.link.wire.WireAddress;

/**
 * Where a server listens, and how much it puts up with.
 *
 * @param token required of every request if present, and required to be present on any address but loopback
 * @param timeout the time for a request's head, and for each further KiB of its body
 */
public record HttpSettings(WireAddress.Tcp address, Optional<String> token, int maxConnections, Duration timeout) {
    private static final Pattern TOKEN = Pattern.compile("[\\w.~+/=-]{16,256}");

    public static HttpSettings of(WireAddress.Tcp address, Optional<String> token) {
        return new HttpSettings(address, token, 256, Duration.ofSeconds(10));
    }

    /** Refuses a token that is easy to guess, or that a header cannot carry. */
    public static String checkedToken(String token) {
        if (!TOKEN.matcher(token).matches()) {
            throw new InvalidInputException(
                    "a token has 16 to 256 letters, digits or signs from ._~+/=-. Make one with `openssl rand -hex 16`");
        }
        return token;
    }
}
