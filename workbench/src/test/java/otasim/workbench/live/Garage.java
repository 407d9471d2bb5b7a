package otasim.workbench.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import otasim.delta.image.PlacedImage;
import otasim.delta.sample.SampleFirmware;
import otasim.ecu.flash.TearModel;
import otasim.ecu.install.SelfTest;
import otasim.ecu.state.StateFolder;
import otasim.gateway.Gateway;
import otasim.gateway.http.HttpSettings;
import otasim.gateway.keys.Trust;
import otasim.gateway.network.BusLine;
import otasim.gateway.network.EcuSlot;
import otasim.gateway.schedule.Pacing;
import otasim.gateway.signing.SigningKey;
import otasim.gateway.status.GatewayEvent;
import otasim.gateway.store.Disk;
import otasim.link.event.Event;
import otasim.link.live.Speed;
import otasim.link.profile.LinkProfile;
import otasim.link.uds.Install;
import otasim.link.uds.PatchMode;
import otasim.link.wire.WireAddress;
import otasim.sim.profile.Profiles;
import otasim.sim.setting.Settings;
import otasim.sim.setting.Setup;
import otasim.sim.vehicle.Firmware;
import otasim.sim.vehicle.ImageSource;
import otasim.sim.vehicle.Vehicle;
import otasim.sim.vehicle.VehicleEcu;
import otasim.workbench.cli.Cli;
import otasim.workbench.cli.Ports;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A live gateway and live ECUs in this process, on loopback, with four releases of synthetic firmware. */
final class Garage implements AutoCloseable {
    private static final List<byte[]> RELEASES = SampleFirmware.releases(1, 24_000);
    private static final LinkProfile LINK = Profiles.link("canfd-2m").withP2Nanos(500_000_000);
    private static final HttpClient HTTP = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    record Answer(int status, JsonNode json) {}

    final Path folder;
    final Path key;
    final List<Event> events = new CopyOnWriteArrayList<>();
    final AtomicInteger frames = new AtomicInteger();

    /** These count from the next start of the gateway. */
    List<EcuSlot> slots = List.of(slot(Optional.empty(), 0, List.of()));

    Trust trust;
    Disk disk = Disk.REAL;
    Clock clock = Clock.systemUTC();
    long maxPackageBytes = 1 << 20;
    Duration httpTimeout = Duration.ofSeconds(10);

    /** These count from the next start of the ECUs. */
    Setup ecuSetup = Setup.DEFAULT.withLink(LINK);

    Set<String> failingSelfTest = Set.of();

    private final WireAddress can = new WireAddress.Tcp("127.0.0.1", Ports.free());
    private final WireAddress.Tcp http = new WireAddress.Tcp("127.0.0.1", Ports.free());
    private volatile Predicate<Event> cutsPower = event -> false;
    private volatile EcuHost host;
    private Gateway gateway;

    Garage(Path folder) throws IOException {
        this.folder = folder;
        key = folder.resolve("key");
        SigningKey signingKey = SigningKey.generate();
        signingKey.write(key);
        trust = Trust.of(Set.of(signingKey.signer()));
        for (int version = 1; version <= RELEASES.size(); version++) {
            Files.write(image(version), RELEASES.get(version - 1));
        }
    }

    /** As {@code gateway --install} does. */
    void chooseScheme(Install install) {
        slots = slots.stream()
                .map(slot -> new EcuSlot(
                        slot.declared(),
                        slot.bus(),
                        slot.link(),
                        slot.ids(),
                        slot.mode().with(install),
                        slot.after(),
                        slot.programming(),
                        slot.flash()))
                .toList();
    }

    static EcuSlot slot(Optional<String> id, int index, List<String> after) {
        return declaredSlot(id.map(name -> new EcuSlot.Declared(name, "rh850-f1l")), index, after);
    }

    private static EcuSlot declaredSlot(Optional<EcuSlot.Declared> declared, int index, List<String> after) {
        return new EcuSlot(
                declared,
                "main",
                LINK,
                LINK.idsFor(index),
                PatchMode.DEFAULT,
                after,
                Setup.DEFAULT.liveProgramming(""),
                Setup.DEFAULT.ecu().flashMap());
    }

    /** The ECU "body" with version 1, and a gateway that has read it. */
    void start() {
        startEcus("body");
        startGateway();
        await(() -> get("/ecus").at("/ecus/0/online").asBoolean(false));
    }

    /** New ones hold version 1. */
    void startEcus(String... ids) {
        startEcus(HostedEcu::of, ids);
    }

    /** Each keeps the profile that its state file holds. */
    void startStoredEcus(String... ids) {
        startEcus(ecu -> new HostedEcu(ecu.id(), ecu, Optional.empty()), ids);
    }

    private void startEcus(Function<VehicleEcu, HostedEcu> hosting, String... ids) {
        host = EcuHost.start(
                new EcuHost.Settings(
                        folder.resolve("ecus"),
                        Optional.of(can),
                        Optional.empty(),
                        LINK,
                        Optional.empty(),
                        Speed.MAX,
                        TearModel.PARTIAL,
                        1,
                        Optional.empty()),
                IntStream.range(0, ids.length)
                        .mapToObj(i -> hosting.apply(new VehicleEcu(
                                ids[i],
                                Vehicle.ONLY_BUS,
                                LINK.idsFor(i),
                                ecuSetup.with(
                                        Settings.SELF_TEST,
                                        failingSelfTest.contains(ids[i]) ? SelfTest.FAIL : SelfTest.PASS),
                                new Firmware(
                                        Optional.of(new ImageSource.File(image(1))),
                                        Optional.empty(),
                                        Optional.empty()),
                                List.of(),
                                Optional.empty())))
                        .toList());
    }

    void stopEcus() {
        if (host != null) {
            host.close();
            host = null;
        }
    }

    void startGateway() {
        gateway = Gateway.open(
                new Gateway.Settings(
                        folder.resolve("gateway"),
                        folder.resolve("inbox"),
                        trust,
                        List.of(new BusLine("main", can, LINK.bus(), 1)),
                        slots,
                        Pacing.INTERLEAVED,
                        Speed.MAX,
                        new HttpSettings(http, Optional.empty(), 256, httpTimeout),
                        maxPackageBytes),
                disk,
                clock);
        gateway.listen(this::observe);
        gateway.start(List.of());
    }

    void stopGateway() {
        if (gateway != null) {
            gateway.close();
            gateway = null;
        }
    }

    WireAddress can() {
        return can;
    }

    Gateway gateway() {
        return gateway;
    }

    /** Runs something that starts an update, and returns once the ECUs have lost their power near the end of a patch. */
    void cutDuring(Runnable start) {
        cutAt(
                event -> event instanceof GatewayEvent.Progressed progressed
                        && progressed.progress().sentBytes()
                                > progressed.progress().patchBytes() * 0.75,
                start);
    }

    /** The same at the first event that passes the test. */
    void cutAt(Predicate<Event> moment, Runnable start) {
        cutsPower = moment;
        start.run();
        await(() -> host == null);
    }

    /** The ECUs "body", "seat" and "door", which the gateway knows as one group. */
    void declareGroup() {
        List<String> ids = List.of("body", "seat", "door");
        slots = IntStream.range(0, ids.size())
                .mapToObj(i -> declaredSlot(
                        Optional.of(new EcuSlot.Declared(ids.get(i), "rh850-f1l", Optional.of("cabin"))), i, List.of()))
                .toList();
    }

    /** For that group, with the block method. */
    Path packGroup(int from, int to, int release, Object... options) throws IOException {
        Path car = Files.writeString(folder.resolve("group.yaml"), """
                link: canfd-2m
                ecus:
                  - {id: body, group: cabin, method: block, old: v%1$d.bin, new: v%2$d.bin}
                  - {id: seat, group: cabin, method: block, old: v%1$d.bin, new: v%2$d.bin}
                  - {id: door, group: cabin, method: block, old: v%1$d.bin, new: v%2$d.bin}
                """.formatted(from, to));
        Path file = folder.resolve(UUID.randomUUID() + ".ota");
        Cli.succeed(Stream.concat(
                        Stream.of("pack", "--vehicle", car, "--release", release, "--key", key, "-o", file),
                        Stream.of(options))
                .toArray());
        return file;
    }

    /** Writes a key pair, and returns the private key's file. */
    Path newKey(String name) {
        SigningKey.generate().write(folder.resolve(name));
        return folder.resolve(name);
    }

    Answer setVehicle(String json) {
        return send("PUT", "/vehicle", HttpRequest.BodyPublishers.ofString(json));
    }

    /** A connection to the gateway's API, for a client that misbehaves. */
    Socket connect() throws IOException {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), http.port());
        socket.setSoTimeout((int) PATIENCE.toMillis());
        return socket;
    }

    Path image(int version) {
        return folder.resolve("v" + version + ".bin");
    }

    /** For "body", with the block method and the garage's key, unless the options say otherwise. */
    Path pack(int from, int to, long release, Object... options) {
        Path file = folder.resolve(UUID.randomUUID() + ".ota");
        List<Object> words = new ArrayList<>(List.of("pack", image(from), image(to), "--release", release, "-o", file));
        words.addAll(List.of(options));
        Map.of("--target", "body", "--method", "block", "--key", key).forEach((name, value) -> {
            if (!words.contains(name)) {
                words.addAll(List.of(name, value));
            }
        });
        Cli.succeed(words.toArray());
        return file;
    }

    Cli push(Path file, Object... options) {
        return Cli.run(
                Stream.concat(Stream.of("push", file, "--to", "127.0.0.1:" + http.port(), "--json"), Stream.of(options))
                        .toArray());
    }

    /** Pushes and waits, which must succeed, and returns what was printed of the first ECU. */
    JsonNode install(Path file) {
        Cli pushed = push(file, "--wait");
        assertThat(pushed.status()).as(pushed.out()).isZero();
        return pushed.json().at("/ecus/0");
    }

    Answer upload(Path file, String query) {
        try {
            return send("POST", "/packages" + query, HttpRequest.BodyPublishers.ofFile(file));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Answer ask(String method, String path) {
        return send(method, path, HttpRequest.BodyPublishers.noBody());
    }

    JsonNode get(String path) {
        return ask("GET", path).json();
    }

    Stream<String> eventLines() {
        return HTTP.sendAsync(request("/events").build(), HttpResponse.BodyHandlers.ofLines())
                .join()
                .body();
    }

    JsonNode awaitEnd(int campaign) {
        await(() -> get("/campaigns/" + campaign).has("ended"));
        return get("/campaigns/" + campaign);
    }

    List<String> packageStates() {
        return get("/packages")
                .get("packages")
                .valueStream()
                .map(held -> held.get("state").asString())
                .toList();
    }

    <T extends Event> List<T> eventsOf(Class<T> type) {
        return events.stream().filter(type::isInstance).map(type::cast).toList();
    }

    /** Judges by the flash, for which it stops the ECUs. */
    void assertFlashHolds(String id, int version) {
        stopEcus();
        assertThat(StateFolder.inspect(folder.resolve("ecus"), id).image().map(PlacedImage::content))
                .get()
                .isEqualTo(RELEASES.get(version - 1));
    }

    static void await(BooleanSupplier condition) {
        Instant deadline = Instant.now().plus(PATIENCE);
        while (!condition.getAsBoolean()) {
            assertThat(Instant.now()).as("time when the wait was given up").isBefore(deadline);
            LockSupport.parkNanos(20_000_000);
        }
    }

    @Override
    public void close() {
        stopGateway();
        stopEcus();
    }

    private void observe(Event event) {
        if (event instanceof GatewayEvent.Frame) {
            frames.incrementAndGet();
            return;
        }
        Event inner = event instanceof GatewayEvent.Updating updating ? updating.event() : event;
        events.add(inner);
        if (cutsPower.test(inner)) {
            cutsPower = later -> false;
            stopEcus();
        }
    }

    private Answer send(String method, String path, HttpRequest.BodyPublisher body) {
        HttpResponse<String> response = HTTP.sendAsync(
                        request(path).method(method, body).build(), HttpResponse.BodyHandlers.ofString())
                .join();
        return new Answer(response.statusCode(), JsonMapper.shared().readTree(response.body()));
    }

    private HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + http.port() + "/api" + path))
                .timeout(PATIENCE);
    }
}
