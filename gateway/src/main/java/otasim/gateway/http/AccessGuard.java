package otasim.gateway.http;

import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.handler.codec.http.cookie.Cookie;
import io.netty.handler.codec.http.cookie.ServerCookieDecoder;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import otasim.delta.InvalidInputException;

/**
 * Keeps other sites' pages away from a server on loopback, and everyone without the token away from any other.
 *
 * <p>A page on another site gives itself away by its Origin, or, if it has pointed its own name at loopback, by its Host.
 */
final class AccessGuard {
    private static final String COOKIE = "otasim_token";
    private static final String BEARER = "Bearer ";

    private static final Pattern HOST = Pattern.compile("(?:\\[([\\p{XDigit}:.]+)]|([\\w.-]+))(?::\\d{1,5})?");

    private final String boundHost;
    private final Optional<String> token;

    AccessGuard(String boundHost, InetAddress boundAddress, Optional<String> token) {
        if (token.isEmpty() && !boundAddress.isLoopbackAddress()) {
            throw new InvalidInputException(
                    boundHost + " can be reached from other machines, so it needs a token. Give one with"
                            + " --token-file or OTASIM_TOKEN, or listen on 127.0.0.1");
        }
        token.ifPresent(HttpSettings::checkedToken);
        this.boundHost = boundHost;
        this.token = token;
    }

    void check(HttpRequest request) {
        List<String> hosts = request.headers().getAll(HttpHeaderNames.HOST);
        if (hosts.size() != 1 || (token.isEmpty() && !isLoopback(hosts.get(0)))) {
            throw new HttpProblem(
                    403, "forbidden_host", "the Host header does not name this machine. Use localhost or 127.0.0.1");
        }
        for (String origin : request.headers().getAll(HttpHeaderNames.ORIGIN)) {
            if (!origin.equalsIgnoreCase("http://" + hosts.get(0))
                    && !origin.equalsIgnoreCase("https://" + hosts.get(0))) {
                throw new HttpProblem(
                        403, "forbidden_origin", "pages of other sites may not use this server. Open its own page");
            }
        }
        if (token.isPresent() && offeredTokens(request).noneMatch(this::isToken)) {
            throw new HttpProblem(
                    401,
                    "unauthorized",
                    "the token is missing or wrong. Give it with --token-file or OTASIM_TOKEN, or"
                            + " send the header Authorization: Bearer TOKEN");
        }
    }

    /** A browser cannot be given a header, so {@code /?token=TOKEN} trades the token for a cookie. */
    Optional<Response> signIn(HttpRequest request, QueryStringDecoder uri) {
        if (!request.method().equals(HttpMethod.GET) || !uri.rawPath().equals("/")) {
            return Optional.empty();
        }
        return uri.parameters().getOrDefault("token", List.of()).stream()
                .map(offered -> offered.replace(' ', '+'))
                .filter(this::isToken)
                .findFirst()
                .map(accepted -> new Response(303, "text/plain", new byte[0], Map.of())
                        .withHeader("Location", "/")
                        .withHeader("Set-Cookie", COOKIE + "=" + accepted + "; Path=/; HttpOnly; SameSite=Strict"));
    }

    private boolean isLoopback(String hostHeader) {
        Matcher parts = HOST.matcher(hostHeader);
        if (!parts.matches()) {
            return false;
        }
        String host = parts.group(parts.group(1) == null ? 2 : 1);
        InetAddress literal = NetUtil.createInetAddressFromIpAddressString(host);
        return literal == null
                ? host.equalsIgnoreCase("localhost") || host.equalsIgnoreCase(boundHost)
                : literal.isLoopbackAddress();
    }

    private static Stream<String> offeredTokens(HttpRequest request) {
        Stream<String> bearers = request.headers().getAll(HttpHeaderNames.AUTHORIZATION).stream()
                .filter(value -> value.regionMatches(true, 0, BEARER, 0, BEARER.length()))
                .map(value -> value.substring(BEARER.length()).strip());
        Stream<String> cookies = request.headers().getAll(HttpHeaderNames.COOKIE).stream()
                .flatMap(value -> ServerCookieDecoder.LAX.decodeAll(value).stream())
                .filter(cookie -> cookie.name().equals(COOKIE))
                .map(Cookie::value);
        return Stream.concat(bearers, cookies);
    }

    private boolean isToken(String offered) {
        return token.isPresent()
                && MessageDigest.isEqual(
                        offered.getBytes(StandardCharsets.UTF_8), token.get().getBytes(StandardCharsets.UTF_8));
    }
}
