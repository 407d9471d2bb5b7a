package otasim.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import otasim.delta.InvalidInputException;
import otasim.delta.bytes.Checksums;
import otasim.link.wire.WireAddress;

/** Talks to a server on loopback through bare sockets, which send exactly what they are told to. */
class HttpServerTest {
    private static final int LIMIT_BYTES = 1 << 20;
    private static final String TOKEN = "0123456789+abcdef";

    record Note(String text) {}

    @TempDir
    Path folder;

    private final EventStream events = new EventStream();
    private final List<Socket> sockets = new ArrayList<>();
    private HttpServer server;

    @AfterEach
    void stop() throws IOException {
        for (Socket socket : sockets) {
            socket.close();
        }
        if (server != null) {
            server.close();
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "200 | Host: localhost:1",
                "200 | Host: [::1]:1",
                "200 | Host: 127.0.0.1:1~Origin: http://127.0.0.1:1",
                "403 | Host: shop.example",
                "403 | Host: localhost.shop.example",
                "403 | Host: 127.0.0.1.shop.example:1",
                "403 | Accept: */*",
                "403 | Host: localhost:1~Origin: http://shop.example",
                "403 | Host: localhost:1~Origin: http://localhost:2",
                "403 | Host: localhost:1~Origin: null"
            })
    void onlyThisMachinesOwnPagesGetIn(int status, String headers) throws IOException {
        start(Optional.empty(), 8, Duration.ofMinutes(1));

        assertThat(answer(send("GET /echo/a HTTP/1.1\n" + headers.replace('~', '\n') + "\n\n")))
                .startsWith("HTTP/1.1 " + status);
    }

    @Test
    void aTokenIsRequiredOnceItIsSet() throws IOException {
        start(Optional.of(TOKEN), 8, Duration.ofMinutes(1));

        assertThat(ask("GET /echo/a", "")).startsWith("HTTP/1.1 401").contains("WWW-Authenticate: Bearer");
        assertThat(ask("GET /events", "Authorization: Bearer x" + TOKEN + "\n")).startsWith("HTTP/1.1 401");
        assertThat(ask("GET /?token=wrong", "")).startsWith("HTTP/1.1 401");
        assertThat(ask("GET /echo/a", "Authorization: bearer " + TOKEN + "\n")).startsWith("HTTP/1.1 200");
        assertThat(ask("GET /?token=" + TOKEN, ""))
                .startsWith("HTTP/1.1 303")
                .contains("otasim_token=" + TOKEN + ";", "HttpOnly");
        assertThat(ask("GET /echo/a", "Cookie: a=b; otasim_token=" + TOKEN + "\n"))
                .startsWith("HTTP/1.1 200");
    }

    @Test
    void anyAddressButLoopbackNeedsAGoodToken() throws IOException {
        InetAddress everywhere = InetAddress.getByAddress(new byte[4]);

        assertThatThrownBy(() -> new AccessGuard("0.0.0.0", everywhere, Optional.empty()))
                .hasMessageContaining("needs a token");
        assertThatThrownBy(() -> new AccessGuard("0.0.0.0", everywhere, Optional.of("short")))
                .hasMessageContaining("16 to 256");
    }

    @Test
    void badRequestsAreNamed() throws IOException {
        start(Optional.empty(), 64, Duration.ofMinutes(1));

        assertThat(ask("GET /echo/a%2Fb+%0A", "")).endsWith("{\"text\":\"a/b+\\n\"}\n");
        assertThat(ask("HEAD /echo/a", "")).startsWith("HTTP/1.1 200").endsWith("\r\n\r\n");
        assertThat(ask("GET /nothing", "")).startsWith("HTTP/1.1 404");
        assertThat(ask("PUT /upload", "")).startsWith("HTTP/1.1 405").contains("Allow: POST");
        assertThat(ask("GET /echo/%zz", "")).startsWith("HTTP/1.1 400");
        assertThat(ask("GET /echo/a", "Long: " + "x".repeat(20_000) + "\n")).startsWith("HTTP/1.1 400");
        assertThat(ask("POST /upload", "Content-Length: -1\n")).startsWith("HTTP/1.1 400");
        assertThat(answer(send("\026\003\001 hello\n\n"))).startsWith("HTTP/1.1 400");
        assertThat(ask("GET /failing", "")).startsWith("HTTP/1.1 500").doesNotContain("secret");
    }

    @Test
    void assetsStayInTheirFolder() throws IOException {
        start(Optional.empty(), 8, Duration.ofMinutes(1));

        assertThat(ask("GET /assets/", "")).contains("text/html", "<title>asset</title>");
        assertThat(ask("GET /assets/../assets/index.html", "")).startsWith("HTTP/1.1 404");
        assertThat(ask("GET /assets/%2e%2e%2fassets/index.html", "")).startsWith("HTTP/1.1 404");
    }

    @Test
    void anUploadArrivesWholeEvenIfTheClientThenClosesItsHalf() throws Exception {
        start(Optional.empty(), 8, Duration.ofMinutes(1));
        byte[] body = new byte[LIMIT_BYTES];
        new Random(1).nextBytes(body);
        Socket client = send(head("POST /upload", "Expect: 100-continue\nContent-Length: " + body.length + "\n"));
        String invitation = "HTTP/1.1 100 Continue\r\n\r\n";
        assertThat(client.getInputStream().readNBytes(invitation.length()))
                .asString()
                .isEqualTo(invitation);
        client.getOutputStream().write(body);
        client.shutdownOutput();

        assertThat(answer(client)).startsWith("HTTP/1.1 200").contains(Checksums.sha256Hex(body));
        awaitFiles(0);
    }

    @Test
    void anOversizedBodyIsRefusedWhetherOrNotItsLengthIsDeclared() throws Exception {
        start(Optional.empty(), 8, Duration.ofMinutes(1));
        assertThat(ask("POST /upload", "Content-Length: 99999999999\n"))
                .startsWith("HTTP/1.1 413")
                .contains("too_large");

        int chunkBytes = 4 * LIMIT_BYTES;
        Socket client =
                send(head("POST /upload", "Transfer-Encoding: chunked\n") + Integer.toHexString(chunkBytes) + "\n");
        client.getOutputStream().write(new byte[chunkBytes]);

        assertThat(answer(client)).startsWith("HTTP/1.1 413");
        awaitFiles(0);
    }

    @Test
    void aClientThatLeavesMidwayLeavesNoFile() throws Exception {
        start(Optional.empty(), 8, Duration.ofMinutes(1));
        Socket client = send(head("POST /upload", "Content-Length: 100\n") + "half");
        awaitFiles(1);
        assertThat(ask("GET /echo/a", "")).startsWith("HTTP/1.1 200");

        client.shutdownOutput();

        assertThat(answer(client)).isEmpty();
        awaitFiles(0);
    }

    @Test
    void stalledClientsTimeOut() throws Exception {
        start(Optional.empty(), 8, Duration.ofMillis(300));
        List<Socket> stalled = List.of(
                send(""),
                send("GET /echo/a HTTP/1.1\nHo"),
                send(head("POST /upload", "Content-Length: 9999\n") + "x".repeat(2_000)));

        for (Socket client : stalled) {
            assertThat(answer(client)).startsWith("HTTP/1.1 408");
        }
        awaitFiles(0);
    }

    @Test
    void aConnectionBeyondTheLimitIsToldToComeBack() throws IOException {
        start(Optional.empty(), 2, Duration.ofMinutes(1));
        send("");
        send("");

        assertThat(ask("GET /echo/a", "")).startsWith("HTTP/1.1 503").contains("busy");
    }

    @Test
    void aDiskThatTakesNothingIsReported() throws IOException {
        start(Optional.empty(), 8, Duration.ofMinutes(1));

        assertThat(answer(send(head("POST /nowhere", "Content-Length: 2\n") + "ab")))
                .startsWith("HTTP/1.1 507")
                .contains("storage_failed");
    }

    @Test
    void aListenerGetsEachEventOnOneLineAndIsDroppedIfItStopsReading() throws IOException {
        start(Optional.empty(), 8, Duration.ofMinutes(1));
        BufferedReader lines = new BufferedReader(
                new InputStreamReader(send(head("GET /events", "")).getInputStream(), StandardCharsets.UTF_8));
        assertThat(lines.lines().takeWhile(line -> !line.equals(": alive")).toList())
                .contains("content-type: text/event-stream");

        events.publish("note", new Note("a\n\nevent: forged"));
        assertThat(lines.lines().limit(3).toList())
                .containsExactly("", "event: note", "data: {\"text\":\"a\\n\\nevent: forged\"}");

        int published = 500;
        Note large = new Note("x".repeat(100_000));
        for (int i = 0; i < published; i++) {
            events.publish("note", large);
        }
        assertThat(lines.lines().filter("event: note"::equals).count()).isLessThan(published);
    }

    @Test
    void aBusyPortIsNamed() {
        start(Optional.empty(), 8, Duration.ofMinutes(1));

        assertThatThrownBy(() -> HttpServer.start(
                        HttpSettings.of(
                                new WireAddress.Tcp("127.0.0.1", server.uri().getPort()), Optional.empty()),
                        List.of()))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(server.uri().toString());
    }

    private void start(Optional<String> token, int maxConnections, Duration timeout) {
        Route.Handler hashing =
                request -> Response.json(new Note(Checksums.sha256Hex(Files.readAllBytes(request.file()))));
        server = HttpServer.start(
                new HttpSettings(new WireAddress.Tcp("127.0.0.1", 0), token, maxConnections, timeout),
                List.of(
                        Route.get("/echo/{text}", request -> Response.json(new Note(request.pathValue(0)))),
                        Route.get("/failing", request -> {
                            throw new IllegalStateException("secret");
                        }),
                        Route.upload("/upload", folder, LIMIT_BYTES, hashing),
                        Route.upload("/nowhere", folder.resolve("missing"), LIMIT_BYTES, hashing),
                        Route.events("/events", events),
                        Route.assets("/assets/", "/otasim/gateway/http/assets/")));
    }

    private static String head(String methodAndPath, String headers) {
        return methodAndPath + " HTTP/1.1\nHost: localhost\n" + headers + "\n";
    }

    private String ask(String methodAndPath, String headers) throws IOException {
        return answer(send(head(methodAndPath, headers)));
    }

    private Socket send(String text) throws IOException {
        Socket socket = new Socket(
                InetAddress.getByName(server.uri().getHost()), server.uri().getPort());
        sockets.add(socket);
        socket.setSoTimeout(30_000);
        socket.getOutputStream().write(text.replace("\n", "\r\n").getBytes(StandardCharsets.UTF_8));
        return socket;
    }

    private static String answer(Socket socket) throws IOException {
        return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }

    private void awaitFiles(int count) throws InterruptedException {
        for (int i = 0; i < 3_000 && folder.toFile().list().length != count; i++) {
            Thread.sleep(10);
        }
        assertThat(folder.toFile().list()).hasSize(count);
    }
}
