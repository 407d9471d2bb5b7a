package otasim.bench.firmware;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import otasim.delta.InvalidInputException;
import otasim.delta.bytes.Checksums;

/** Every source here is the test's own: a server on loopback, a new repository, or a script in npm's place. */
class CorpusFolderTest {
    private static final String COMMIT = "ab".repeat(20);
    private static final byte[] ONE = {1, 2, 3};
    private static final byte[] TWO = {4, 5, 6, 7};

    /** Two bytes at 0x10, one at 0x14, and one at 0x8000, which lies outside the flash. */
    private static final String HEX = ":020010000102EB\n:0100140003E8\n:018000000976\n:00000001FF\n";

    private static final byte[] FLAT = {1, 2, -1, -1, 3};

    private static final Source UNUSED = image -> {
        throw new AssertionError(image.name() + " was asked of the wrong source");
    };

    @TempDir
    Path folder;

    private final Map<String, byte[]> served = new ConcurrentHashMap<>();
    private final List<String> requests = new CopyOnWriteArrayList<>();
    private final List<String> log = new ArrayList<>();
    private HttpServer server;
    private Path corpus;

    @BeforeEach
    void serve() throws IOException {
        corpus = folder.resolve("corpus");
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            String path = exchange.getRequestURI().getPath().replace("/acme/fw/" + COMMIT + "/", "");
            requests.add(path);
            byte[] body = served.getOrDefault(path, new byte[1]);
            exchange.sendResponseHeaders(served.containsKey(path) ? 200 : 404, body.length);
            exchange.getResponseBody().write(body);
            exchange.close();
        });
        server.start();
        served.putAll(Map.of("one", ONE, "out/two.zip", zip("fw.bin", TWO), "flat.hex", HEX.getBytes(UTF_8)));
    }

    @AfterEach
    void stop() {
        server.stop(0);
    }

    @Test
    void imagesArriveUnpackedAndFlatAndASecondRunFetchesOnlyWhatIsDamaged() throws Exception {
        assertThat(download()).isTrue();

        assertThat(corpus.resolve("one.bin")).hasBinaryContent(ONE);
        assertThat(corpus.resolve("two.bin")).hasBinaryContent(TWO);
        assertThat(corpus.resolve("flat.bin")).hasBinaryContent(FLAT);
        assertThat(corpus.resolve("pairs.tsv")).hasContent("name\told\tnew\tpeer\nfirst\tone.bin\ttwo.bin\t7");
        assertThat(corpus.resolve("unfitted.tsv")).hasContent("name\told\tnew\nsecond\tone.bin\tflat.bin");
        assertThat(requests).containsExactly("one", "out/two.zip", "flat.hex");

        requests.clear();
        assertThat(download()).isTrue();
        assertThat(requests).isEmpty();

        Files.write(corpus.resolve("two.bin"), ONE);
        assertThat(download()).isTrue();
        assertThat(requests).containsExactly("out/two.zip");
    }

    @ParameterizedTest
    @CsvSource({
        "gone, status 404",
        "changed, SHA-256",
        "no archive, damaged or truncated",
        "other entry, holds no fw.bin"
    })
    void aSourceThatFailsIsNamedAndLeavesNoFileWhileTheOthersArrive(String fault, String reason) throws Exception {
        switch (fault) {
            case "gone" -> served.remove("out/two.zip");
            case "changed" -> served.put("out/two.zip", zip("fw.bin", ONE));
            case "no archive" -> served.put("out/two.zip", TWO);
            default -> served.put("out/two.zip", zip("other.bin", TWO));
        }

        assertThat(download()).isFalse();

        assertThat(log)
                .anySatisfy(line -> assertThat(line).contains("two.bin: NOT FETCHED from acme/fw@" + COMMIT, reason))
                .anySatisfy(line -> assertThat(line).startsWith("Missing: first."));
        assertThat(corpus.toFile().list())
                .containsExactlyInAnyOrder("one.bin", "flat.bin", "pairs.tsv", "unfitted.tsv");
        assertThat(corpus.resolve("pairs.tsv")).hasContent("name\told\tnew");
    }

    @Test
    void onlyTheNamedPairsAreFetchedAndEarlierOnesStayListed() throws Exception {
        assertThat(download("first")).isTrue();
        assertThat(requests).containsExactly("one", "out/two.zip");

        assertThat(download("second")).isTrue();
        assertThat(corpus.resolve("pairs.tsv")).content().contains("first");
        assertThatThrownBy(() -> download("frist"))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("'frist'", "first");
    }

    @Test
    void neitherAUsersOwnListNorTheCatalogIsReplaced() throws IOException {
        String own = "name\told\tnew\nmine\ta.bin\tb.bin\n";
        Path list = Files.writeString(Files.createDirectory(corpus).resolve("pairs.tsv"), own);

        assertThatThrownBy(this::download).hasMessageContaining("pairs.tsv:2: 'mine' is a pair of your own");
        assertThat(list).hasContent(own);

        corpus = folder;
        assertThatThrownBy(this::download).hasMessageContaining("holds images.tsv");
        assertThat(requests).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "one.bin, ../one.bin, image",
        "out/two.zip, ../two.zip, path",
        "acme/fw, -acme/fw, project",
        "abab, main, revision"
    })
    void aListThatNamesMoreThanAFileOfACommitIsRefused(String good, String bad, String column) throws IOException {
        catalog("github\tacme/fw\t" + COMMIT);
        Path list = folder.resolve("images.tsv");
        Files.writeString(list, Files.readString(list).replace(good, bad));

        assertThatThrownBy(() -> Catalog.read(folder))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageMatching(".*images.tsv:[23]: .* the column " + column + ".*");
    }

    @Test
    void theShippedListsHaveSixteenPairsAndTenOthers() {
        List<Catalog.Pair> pairs = Catalog.read(Path.of("firmware")).pairs();

        assertThat(pairs.stream().collect(Collectors.groupingBy(Catalog.Pair::list, Collectors.counting())))
                .isEqualTo(Map.of("pairs.tsv", 16L, "unfitted.tsv", 10L));
        assertThat(pairs).extracting(Catalog.Pair::name).doesNotHaveDuplicates();
        assertThat(pairs)
                .noneMatch(
                        pair -> pair.oldImage().sha256().equals(pair.newImage().sha256()));
    }

    @Test
    @Tag("long")
    void aCloneGivesTheFilesOfTheListedCommitNotThoseOfItsHead() throws Exception {
        require("git");
        Path clones = Files.createDirectories(folder.resolve("clones"));
        Path clone = writeServed(clones.resolve("acme/fw"));
        String commit =
                "git add . && git -c user.name=t -c user.email=t@example.org -c commit.gpgsign=false commit -qm t";
        String first = new String(
                        Command.output(clone, "sh", "-c", "git init -q && " + commit + " && git rev-parse HEAD"), UTF_8)
                .strip();
        Command.output(clone, "sh", "-c", "echo later >one && " + commit);
        CorpusFolder target = new CorpusFolder(corpus, UNUSED, new LocalClones(clones), log::add);

        assertThat(target.fill(catalog("github\tacme/other\t" + first), List.of()))
                .isFalse();
        assertThat(log.get(0)).contains("holds no clone of acme/other");
        assertThat(target.fill(catalog("github\tacme/fw\t" + COMMIT), List.of()))
                .isFalse();
        assertThat(target.fill(catalog("github\tacme/fw\t" + first), List.of())).isTrue();
        assertThat(corpus.resolve("one.bin")).hasBinaryContent(ONE);
    }

    @Test
    @Tag("long")
    void eachPackageIsPackedOnceWithItsScriptsIgnored() throws Exception {
        require("tar");
        writeServed(folder.resolve("package"));
        Path program = Files.writeString(folder.resolve("npm"), """
                #!/bin/sh
                here=$(dirname "$0")
                echo "$@" >>"$here/calls"
                [ "$2" = @acme/fw@1.2.3 ] || { echo "no such version" >&2; exit 1; }
                tar -czf acme-fw.tgz -C "$here" package
                """);
        assertThat(program.toFile().setExecutable(true)).isTrue();

        try (NpmPackages npm = new NpmPackages(program.toString())) {
            CorpusFolder target = new CorpusFolder(corpus, npm, UNUSED, log::add);
            assertThat(target.fill(catalog("npm\t@acme/fw\t9.9.9"), List.of())).isFalse();
            assertThat(log.subList(0, 3)).allMatch(line -> line.endsWith("no such version"));
            assertThat(target.fill(catalog("npm\t@acme/fw\t1.2.3"), List.of())).isTrue();
        }

        assertThat(corpus.resolve("two.bin")).hasBinaryContent(TWO);
        assertThat(Files.readAllLines(folder.resolve("calls")))
                .hasSize(2)
                .allMatch(call -> call.matches("pack \\S+ --ignore-scripts.*"));
    }

    private boolean download(String... pairs) throws Exception {
        InetSocketAddress address = server.getAddress();
        Source git = new GitHubFiles(
                new URI("http", null, address.getAddress().getHostAddress(), address.getPort(), "/", null, null));
        return new CorpusFolder(corpus, UNUSED, git, log::add)
                .fill(catalog("github\tacme/fw\t" + COMMIT), List.of(pairs));
    }

    /** {@code release} is the host, the project and the revision. */
    private Catalog catalog(String release) throws IOException {
        Files.writeString(
                folder.resolve("images.tsv"),
                "image\thost\tproject\trevision\tpath\tzip_entry\tkeep\tsha256\tlicence\n"
                        + row("one.bin", release, "one\t-\t-", ONE)
                        + row("two.bin", release, "out/two.zip\tfw.bin\t-", TWO)
                        + row("flat.bin", release, "flat.hex\t-\t0x0:0x1000", FLAT));
        Files.writeString(folder.resolve("pairs.tsv"), "name\told\tnew\tpeer\nfirst\tone.bin\ttwo.bin\t7\n");
        Files.writeString(folder.resolve("unfitted.tsv"), "name\told\tnew\nsecond\tone.bin\tflat.bin\n");
        return Catalog.read(folder);
    }

    private static String row(String name, String release, String place, byte[] image) {
        return String.join("\t", name, release, place, Checksums.sha256Hex(image), "MIT") + "\n";
    }

    private Path writeServed(Path root) throws IOException {
        Files.createDirectories(root.resolve("out"));
        for (Map.Entry<String, byte[]> file : served.entrySet()) {
            Files.write(root.resolve(file.getKey()), file.getValue());
        }
        return root;
    }

    private static byte[] zip(String name, byte[] content) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            zip.putNextEntry(new ZipEntry(name));
            zip.write(content);
        }
        return bytes.toByteArray();
    }

    /** Skips the test if the tool is missing, except in CI. */
    private void require(String tool) throws IOException, InterruptedException {
        try {
            Command.output(folder, "sh", "-c", "command -v " + tool);
        } catch (IOException missing) {
            assumeTrue("true".equals(System.getenv("CI")), tool + " is not installed");
            throw missing;
        }
    }
}
