package otasim.workbench.release;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import otasim.console.ConsoleServer;
import otasim.gateway.http.HttpSettings;
import otasim.link.wire.WireAddress;
import otasim.workbench.cli.Cli;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.MissingNode;

/** The HTTP routes of the first release still answer, and so do the commands that need a live gateway or ECU. */
class ReleasedRoutesTest {
    private static final byte[] NO_BODY = {};
    private static final HttpClient HTTP = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();

    @TempDir
    Path folder;

    private Surface surface;
    private Workspace workspace;
    private String server;

    /** The gateway is led through the states in which its optional keys appear. */
    @Test
    void everyRouteAndKeyOfTheGatewayIsKept() throws Exception {
        surface = new Surface("gateway.txt");
        workspace = new Workspace(folder);
        // The second ECU is not the one that the gateway expects, which gives it a problem to report.
        String car = "--vehicle '{link: canfd-2m, ecus: [{id: body, old: v1.bin}, {id: %s}]}'";
        try (Workspace.Server ecus = workspace.serve("ecu --state ./ecu --listen ADDRESS " + car.formatted("seat"));
                Workspace.Server gateway = workspace.serve("gateway --state ./gateway --trust ./key.pub --http ADDRESS"
                        + " --can tcp://127.0.0.1:" + ecus.port() + " " + car.formatted("door"))) {
            server = "http://127.0.0.1:" + gateway.port();
            List<String> events = followEvents();
            Stream.of("/", "/console/api/offer", "/console/api/live").forEach(path -> ask("GET " + path));
            await(
                    "GET /api/ecus",
                    all -> all.at("/ecus/0/online").asBoolean(false) && all.findValue("problem") != null);
            deferAndInstall();
            cancelAndFail();
            ecus.stop();
            await("GET /api/health", health -> health.findValue("problem") != null);
            Workspace.await(
                    "the event of the lost link", () -> String.join("", events).contains("\"connected\":false"));
            addEvents(List.copyOf(events));
        }
        command("dump, with no image", "dump --state ./ecu --id body -o ./dump.bin");
        workspace
                .serve("ecu --state ./other --id body --image ./v1.bin --listen ADDRESS")
                .stop();
        command("dump", "dump --state ./other -o ./dump.bin");
        surface.assertNothingIsLost();
    }

    @Test
    void everyRouteOfTheConsoleIsKept() throws Exception {
        surface = new Surface("console.txt");
        workspace = new Workspace(folder);
        HttpSettings loopback = HttpSettings.of(new WireAddress.Tcp("127.0.0.1", 0), Optional.empty());
        try (ConsoleServer console = new ConsoleServer(loopback, 4_096)) {
            server = console.uri().toString();
            surface.subjects().stream()
                    .filter(route -> !route.contains("/api/"))
                    .forEach(this::ask);
            String show =
                    ask("GET /console/api/offer").at("/lessons/0/parts/0/id").asString("");
            ask("GET /console/api/outline?show={id}", show, NO_BODY);
            ask("GET /console/api/scene?show={id}&cuts=&at=0", show, NO_BODY);
            ask("POST /console/api/images/old?name=v1.bin", "", Files.readAllBytes(workspace.file("v1.bin")));
            ask("POST /console/api/images/new?name=v2.bin", "", Files.readAllBytes(workspace.file("v2.bin")));
            ask("GET /console/api/images");
            String settings = "?ecu=rh850-f1l&link=canfd-2m&method=block&staging=flash&rebase=false&keep=";
            runJob("/console/api/jobs/compare", settings);
            runJob("/console/api/jobs/sweep", settings + "&depth=1&storms=0");
            ask("DELETE /console/api/images");
        }
        surface.assertNothingIsLost();
    }

    private void runJob(String job, String query) {
        if (ask("POST " + job + query).has("job")) {
            ask("GET " + job);
            await(
                    "GET " + job + "/report",
                    answer -> !answer.path("message").asString("").contains("no report yet"));
        }
        ask("DELETE " + job);
    }

    private void deferAndInstall() throws IOException {
        pack("./v1.bin ./v2.bin --release 2 --method block");
        command("push --later", "push ./next.ota --later --to " + server);
        byte[] bytes = pack("./v2.bin ./v3.bin --release 3 --method block --fallback");
        String id =
                ask("POST /api/packages?install=later", "", bytes).path("id").asString("");
        await("GET /api/packages", all -> all.findValue("merged") != null);
        ask("GET /api/packages/{id}", id, NO_BODY);
        ask("POST /api/packages/{id}/install", id, NO_BODY);
        command("push --wait", "push ./next.ota --wait --to " + server);
        ask("POST /api/packages?install=now", "", bytes);
        ask("GET /api/packages/{id}", id, NO_BODY);
        ask("GET /api/packages");
        ask("GET /api/campaigns/{id}", "1", NO_BODY);
        ask("POST /api/ecus/refresh");
        ask("DELETE /api/packages/{id}", id, NO_BODY);

        pack("./v1.bin ./v2.bin --release 1 --method block");
        command("push, refused", "push ./next.ota --to " + server);
        ask("POST /api/packages", "", NO_BODY);
    }

    /** A long update is cancelled after its first blocks, so the next patch finds no base image. */
    private void cancelAndFail() throws IOException {
        Files.write(workspace.file("long.bin"), new byte[512 << 10]);
        pack("./v3.bin ./long.bin --release 4 --method full");
        command("push", "push ./next.ota --to " + server);
        await(
                "GET /api/campaigns",
                all -> all.at("/campaigns/1/ecus/0/progress/sent_bytes").asInt(0) > 10_000);
        ask("GET /api/campaigns/{id}", "2", NO_BODY);
        ask("POST /api/campaigns/{id}/cancel", "2", NO_BODY);
        await("GET /api/ecus", all -> all.at("/ecus/0/contents").asString("").equals("part_of_update"));

        pack("./v3.bin ./v4.bin --release 5 --method block");
        command("push --wait, failed", "push ./next.ota --wait --to " + server);
        ask("GET /api/campaigns/{id}", "3", NO_BODY);
        ask("GET /api/campaigns");
    }

    private byte[] pack(String options) throws IOException {
        workspace.succeed("pack --target body --key ./key -o ./next.ota " + options);
        return Files.readAllBytes(workspace.file("next.ota"));
    }

    private void command(String subject, String line) throws IOException {
        Cli result = workspace.run(line + " --json");
        surface.add(subject, "status", result.status());
        surface.addKeys(subject, result.json());
    }

    private List<String> followEvents() {
        List<String> lines = new CopyOnWriteArrayList<>();
        HttpRequest request =
                HttpRequest.newBuilder(URI.create(server + "/api/events")).build();
        HttpResponse<Stream<String>> stream =
                HTTP.sendAsync(request, HttpResponse.BodyHandlers.ofLines()).join();
        surface.add("GET /api/events", "status", stream.statusCode());
        // It ends with an error when the gateway stops.
        var unused =
                CompletableFuture.runAsync(() -> stream.body().forEach(lines::add), task -> new Thread(task).start());
        return lines;
    }

    private void addEvents(List<String> lines) {
        for (int i = 1; i < lines.size(); i++) {
            if (lines.get(i).startsWith("data: ")) {
                surface.addKeys(
                        lines.get(i - 1),
                        JsonMapper.shared().readTree(lines.get(i).substring("data: ".length())));
            }
        }
    }

    private void await(String route, Predicate<JsonNode> condition) {
        try {
            Workspace.await(route, () -> condition.test(ask(route)));
        } catch (AssertionError timeout) {
            // If the route or a key that is waited for has gone, this names it.
            surface.assertNothingIsLost();
            throw timeout;
        }
    }

    private JsonNode ask(String route) {
        return ask(route, "", NO_BODY);
    }

    /** Adds the answer's status, and its keys unless they are private to the console's page. */
    private JsonNode ask(String route, String id, byte[] body) {
        String[] words = route.replace("{id}", id).split(" ", 2);
        HttpRequest request = HttpRequest.newBuilder(URI.create(server + words[1]))
                .method(words[0], HttpRequest.BodyPublishers.ofByteArray(body))
                .timeout(Workspace.TIMEOUT)
                .build();
        HttpResponse<String> response =
                HTTP.sendAsync(request, HttpResponse.BodyHandlers.ofString()).join();
        boolean isJson = response.headers().allValues("Content-Type").contains("application/json");
        JsonNode json = isJson ? JsonMapper.shared().readTree(response.body()) : MissingNode.getInstance();
        surface.add(route, "status", response.statusCode());
        if (words[1].startsWith("/api/")) {
            surface.addKeys(route, json);
        }
        return json;
    }
}
