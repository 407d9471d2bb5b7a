package otasim.workbench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import otasim.delta.image.ImageFiles;
import otasim.delta.image.Segment;
import otasim.delta.image.write.ImageWriter;
import otasim.delta.patch.ImageId;
import tools.jackson.databind.JsonNode;

/** Files as linkers write them, on real parts: with bootloaders below, gaps inside and serial numbers among them. */
class FlashMapCommandsTest {
    private static final byte[] BOOT = noise(1, 0x1800);
    private static final byte[] APP = noise(2, 0x2000);
    private static final byte[] NEW_APP = changed(APP, 100);

    @TempDir
    Path folder;

    @BeforeEach
    void writeReleases() throws IOException {
        write("boot+app-1.srec", new Segment(0, BOOT), new Segment(0x2000, APP));
        write("app-1.srec", new Segment(0x2000, APP));
        write("app-2.srec", new Segment(0x2000, NEW_APP));
    }

    @Test
    void aBootloaderBelowTheNewImageIsLeftAloneAndNamed() throws IOException {
        Cli result = succeed("simulate boot+app-1.srec app-2.srec --ecu s32k144 --dump-flash flash.bin --json");

        assertThat(result.json().get("blocks_changed").asInt()).isEqualTo(1);
        assertThat(result.json().at("/images/new_format").asString()).isEqualTo("S-record");
        assertThat(result.json().at("/images/notes/0").asString()).contains("left alone", "0x00000000:0x00001800");
        assertThat(read("flash.bin")).hasSize(512 << 10).startsWith(BOOT).containsSequence(NEW_APP);
    }

    @ParameterizedTest
    @ValueSource(strings = {"tuned", "full"})
    void aPatchBetweenApplicationsAppliesBesideABootloader(String method) {
        succeed("diff app-1.srec app-2.srec --ecu s32k144 -o a.patch --method " + method);
        succeed("apply boot+app-1.srec a.patch --ecu s32k144 -o out.hex");

        List<Segment> segments = ImageFiles.read(folder.resolve("out.hex")).segments();
        assertThat(segments).extracting(Segment::address).containsExactly(0L, 0x2000L);
        assertThat(segments).extracting(Segment::bytes).containsExactly(BOOT, NEW_APP);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--method wide-block",
                "--method tuned --base boot+app-1.srec",
                "--method auto --base boot+app-1.srec"
            })
    void patchesWithGapsAndPreservedBytesMerge(String merging) throws IOException {
        Segment calibration = new Segment(0x9000, noise(9, 50));
        byte[] third = changed(NEW_APP, 0x1800);
        write("boot+app-1.srec", new Segment(0, BOOT), new Segment(0x2000, changed(APP, 0x10)), calibration);
        write("app-1.srec", new Segment(0x2000, APP), calibration);
        write("app-2.srec", new Segment(0x2000, NEW_APP), calibration);
        write("app-3.srec", new Segment(0x2000, third), calibration);
        String options = " --ecu s32k144 --method wide-block --preserve 0x2010:0x2014";
        succeed("diff app-1.srec app-2.srec -o a.patch" + options);
        succeed("diff app-2.srec app-3.srec -o b.patch" + options);

        succeed("compose a.patch b.patch -o ab.patch --ecu s32k144 " + merging);
        succeed("apply boot+app-1.srec ab.patch --ecu s32k144 -o out.hex");

        assertThat(ImageFiles.read(folder.resolve("out.hex")).segments())
                .extracting(segment -> segment.bytes()[0x10])
                .containsExactly(
                        BOOT[0x10], changed(APP, 0x10)[0x10], calibration.bytes()[0x10]);
        assertThat(ImageFiles.read(folder.resolve("out.hex")).segments().get(1).bytes())
                .isEqualTo(changed(third, 0x10));
    }

    @Test
    void applyWritesNoBytesForARangeThatNeitherFileHolds() throws IOException {
        write("cal.srec", new Segment(0x2000, NEW_APP), new Segment(0x9000, noise(9, 50)));

        succeed("diff app-1.srec cal.srec --ecu s32k144 -o a.patch --method block --protect 0x6000:0x7000");
        succeed("apply app-1.srec a.patch --ecu s32k144 -o out.hex");

        assertThat(ImageFiles.read(folder.resolve("out.hex")).segments())
                .extracting(Segment::address)
                .containsExactly(0x2000L, 0x9000L);
    }

    @Test
    void aFullImageRewritesOnlyItsOwnSectors() throws IOException {
        write("f4.srec", new Segment(0x0800_8000, noise(3, 20_000)));

        JsonNode blocks = succeed("diff f4.srec f4.srec --ecu stm32f4 --method full -o a.patch --json")
                .json()
                .get("blocks");

        assertThat(blocks.findValues("index")).extracting(JsonNode::asInt).containsExactly(2, 3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"full", "compressed", "block", "wide-block", "tuned", "tiny", "columnar", "substituted"})
    void noMethodSendsGaps(String method) throws IOException {
        write("cal.srec", new Segment(0x2100, noise(4, 3_000)), new Segment(0x7_0800, noise(5, 64)));

        JsonNode result = succeed("simulate app-1.srec cal.srec --ecu s32k144 --json --method " + method)
                .json();

        assertThat(result.get("patch_bytes").asInt()).isLessThan(3_064 + 150);
        assertThat(result.get("blocks_changed").asInt()).isEqualTo(2);
        assertThat(result.get("full_reflash_s").asDouble()).isLessThan(2.2);
    }

    @Test
    void diffAndSimulateGiveAPatchTheSameShareOfTheImage() throws IOException {
        write("cal.srec", new Segment(0x2000, noise(4, 100)), new Segment(0x9800, noise(5, 100)));

        assertThat(succeed("diff app-1.srec cal.srec --method full -o a.patch").out())
                .contains(succeed("simulate app-1.srec cal.srec --method full")
                        .out()
                        .replaceAll("(?s).*by full: (\\S+ %).*", "$1"));
    }

    @Test
    void aCrcInTheLastWordOfFlashLeavesStagingToAFreeBlock() throws IOException {
        write("crc-1.srec", new Segment(0x2000, APP), new Segment(0x7_FFFC, noise(6, 4)));
        write("crc-2.srec", new Segment(0x2000, NEW_APP), new Segment(0x7_FFFC, noise(7, 4)));

        assertThat(succeed("simulate crc-1.srec crc-2.srec --ecu s32k144 --json")
                        .json()
                        .get("blocks_changed")
                        .asInt())
                .isEqualTo(2);
    }

    @Test
    void aBinaryThatIsPaddedToTheWholeFlashRuns() throws IOException {
        Segment lastByte = new Segment(0x7_FFFF, new byte[] {-1});
        write("padded-1.bin", new Segment(0, APP), lastByte);
        write("padded-2.bin", new Segment(0, NEW_APP), lastByte);

        succeed("simulate padded-1.bin padded-2.bin --ecu s32k144 --method block --dump-flash flash.bin");

        assertThat(read("flash.bin")).isEqualTo(read("padded-2.bin"));
    }

    @Test
    void anImageMayUseTheCachedAndTheUncachedViewAtOnce() throws IOException {
        write("tc-1.hex", new Segment(0x8000_8000L, APP), new Segment(0xA000_4000L, BOOT));
        write("tc-2.hex", new Segment(0x8000_8000L, NEW_APP), new Segment(0xA000_4000L, BOOT));
        write("twice.hex", new Segment(0x8000_4000L, APP), new Segment(0xA000_4000L, BOOT));

        assertThat(succeed("simulate tc-1.hex tc-2.hex --ecu aurix-tc3xx --json")
                        .json()
                        .get("blocks_changed")
                        .asInt())
                .isEqualTo(1);
        assertThat(run("simulate tc-1.hex twice.hex --ecu aurix-tc3xx").refusal())
                .contains("through an alias");
    }

    @Test
    void aBinaryBesideAFileWithAddressesGetsAWarningWithBoth() throws IOException {
        write("app-1.bin", new Segment(0, APP));

        assertThat(succeed("simulate app-1.bin app-2.srec --ecu s32k144").out())
                .contains("OLD lies at 0x00000000 and NEW at 0x00002000");
    }

    @Test
    void oldBytesThatNewLacksGetANoteUnlessTheyArePreservedOrTheImageOnlyShrinks() throws IOException {
        write("cal.srec", new Segment(0x2000, APP), new Segment(0x9000, noise(4, 16)));
        write("short.srec", new Segment(0x2000, Arrays.copyOf(APP, 100)));
        String options = " --ecu s32k144 --method block -o a.patch";

        assertThat(succeed("diff cal.srec app-2.srec" + options).out())
                .contains("0x00009000:0x00009010", "Staging may erase them");
        assertThat(succeed("diff cal.srec app-2.srec --preserve 0x9000:0x9010" + options)
                        .out())
                .doesNotContain("Staging");
        assertThat(succeed("diff app-1.srec short.srec" + options).out()).doesNotContain("Staging");
    }

    @Test
    void aSmallJournalIsNamedWhenItErasesGapsOrCannotRecordARange() throws IOException {
        Files.writeString(
                folder.resolve("small.yaml"),
                "extends: s32k144\ndata_flash: {blocks: [{count: 4, size: 64, erase: 1ms}]}");
        write("cal.srec", new Segment(0x2000, APP), new Segment(0x9000, noise(4, 16)));
        write("dump.bin", new Segment(0, BOOT), new Segment(0x2100, APP));
        write("late.srec", new Segment(0x2100, NEW_APP));
        String options = " --ecu small.yaml --method block -o a.patch";

        assertThat(succeed("diff app-1.srec cal.srec" + options).out())
                .contains("end up erased: 0x00004000:0x00009000");
        assertThat(run("diff app-1.srec app-2.srec --preserve 0x2010:0x2014" + options)
                        .refusal())
                .contains("journal is too small", "0x00002010:0x00002014");
        // A dump's padding before the image is nothing to preserve.
        succeed("diff dump.bin late.srec" + options);
    }

    @Test
    void aPreservedSerialNumberSurvives() throws IOException {
        write("base.bin", new Segment(0, APP));
        write("new.bin", new Segment(0, NEW_APP));
        write("unit.bin", new Segment(0, changed(changed(APP, 0x1F0), 0x1002)));
        succeed("diff base.bin new.bin -o plain.patch");
        succeed("diff base.bin new.bin -o a.patch --preserve 0x1F0:0x1F8 --preserve 0x1000:0x1004");

        assertThat(run("apply unit.bin plain.patch -o out.bin").refusal()).contains("another base image", "--preserve");
        assertThat(run("apply base.bin plain.patch -o out.bin --preserve 0x1F0:0x1F8")
                        .refusal())
                .contains("preserved bytes in block 0");
        assertThat(succeed("inspect a.patch").out())
                .contains("offsets 0x000001F0:0x000001F8", "offsets 0x00001000:0x00001004");
        succeed("apply unit.bin a.patch -o out.bin");
        assertThat(read("out.bin")).isEqualTo(changed(changed(NEW_APP, 0x1F0), 0x1002));
    }

    @Test
    void aChangeToAProtectedRangeIsRefusedByAddress() throws IOException {
        write("same-boot.srec", new Segment(0, BOOT), new Segment(0x2000, NEW_APP));
        write("other-boot.srec", new Segment(0, changed(BOOT, 0x123)), new Segment(0x2000, NEW_APP));
        String options = " --ecu s32k144 --protect 0:0x2000 --method full --json";

        assertThat(succeed("simulate boot+app-1.srec same-boot.srec" + options)
                        .json()
                        .get("blocks_changed")
                        .asInt())
                .isEqualTo(2);
        assertThat(run("simulate boot+app-1.srec other-boot.srec" + options).refusal())
                .contains("0x00000123", "protected");
        assertThat(run("simulate app-1.srec app-2.srec --protect 0x8000000:0x8004000")
                        .refusal())
                .contains("outside the code flash");
    }

    @Test
    void imagesThatLookEncryptedAreCalledSoAndOthersAreNot() throws IOException {
        write("other.srec", new Segment(0x2000, noise(8, APP.length)));

        assertThat(succeed("estimate app-1.srec other.srec").out()).contains("look encrypted or compressed");
        assertThat(succeed("estimate app-1.srec app-2.srec").out())
                .containsPattern("compressed +none")
                .doesNotContain("look encrypted");
    }

    @Test
    void aBaseWithTheSameFnv1aIsRefused() throws IOException {
        Map<ImageId, byte[]> seen = new HashMap<>();
        byte[] base;
        byte[] twin;
        do {
            base = noise(seen.size(), 8);
            twin = seen.put(ImageId.format1(base), base);
        } while (twin == null);
        write("base.bin", new Segment(0, base));
        write("twin.bin", new Segment(0, twin));
        succeed("diff base.bin app-2.srec --rebase -o a.patch --method block");

        assertThat(twin).isNotEqualTo(base);
        assertThat(run("apply twin.bin a.patch -o out.bin").refusal()).contains("another base image");
    }

    @Test
    void aPartWithRegionsLargeUnitsAndNoDataFlashNeedsFewKeys() throws IOException {
        Files.writeString(folder.resolve("part.yaml"), """
                hardware: part
                cpu_clock: 100MHz
                ram_budget: 8KiB
                code_flash:
                  start: 0
                  blocks:
                    - {count: 8, size: 4KiB, erase: 10ms}
                    - {start: 0x10000, count: 8, size: 8KiB, erase: 20ms}
                  program_unit: 512
                  program: 1ms
                protected: 0:0x2000
                """);
        write("two.srec", new Segment(0x2000, NEW_APP), new Segment(0x1_0100, BOOT));
        write("between.srec", new Segment(0x2000, NEW_APP), new Segment(0x9000, BOOT));

        succeed(
                "simulate boot+app-1.srec two.srec --ecu part.yaml --cut-at 0.4s --dump out.srec --dump-flash flash.bin");

        assertThat(ImageFiles.read(folder.resolve("out.srec")).segments())
                .extracting(Segment::address)
                .containsExactly(0x2000L, 0x1_0100L);
        assertThat(read("flash.bin")).hasSize(0x2_0000).startsWith(BOOT);
        assertThat(run("simulate app-1.srec between.srec --ecu part.yaml").refusal())
                .contains("Outside it: 0x00009000");
    }

    @Test
    void aJournalMayHaveLargeUnitsButNotOverlapTheCode() throws IOException {
        Files.writeString(folder.resolve("wide.yaml"), "extends: s32k144\ndata_flash: {program_unit: 32}");
        Files.writeString(folder.resolve("overlap.yaml"), "extends: s32k144\ndata_flash: {start: 0x7E000}");

        succeed("simulate app-1.srec app-2.srec --ecu wide.yaml");
        assertThat(run("simulate app-1.srec app-2.srec --ecu overlap.yaml").refusal())
                .contains("overlap.yaml:2", "the two flashes overlap");
    }

    @Test
    void textIsRefusedUnlessItIsToBeTakenRaw() throws IOException {
        Files.writeString(
                folder.resolve("text.bin"), "These are notes on the release, and no firmware at all.\n".repeat(9));

        assertThat(run("inspect text.bin").refusal()).contains("--raw");
        assertThat(succeed("simulate text.bin app-2.srec --raw --json")
                        .json()
                        .at("/images/new_format")
                        .asString())
                .isEqualTo("raw binary");
    }

    @ParameterizedTest
    @CsvSource({"0xFF, block", "0xFF, full --sequence iso14229", "0x00, compressed", "0x00, full", "0x00, tuned"})
    void aJournalThatTheFirstReleaseTookStillWorksWithItsShortHash(String erasedValue, String method)
            throws IOException {
        writeTightProfile(erasedValue);
        Segment calibration = new Segment(0x6010, noise(9, 50));
        write("gaps-1.srec", new Segment(0x40, APP), calibration);
        write("gaps-2.srec", new Segment(0x40, NEW_APP), calibration);
        Files.write(folder.resolve("1.bin"), APP);
        Files.write(folder.resolve("2.bin"), NEW_APP);

        for (String images : List.of("1.bin 2.bin", "gaps-1.srec gaps-2.srec")) {
            assertThat(succeed("simulate " + images + " --ecu tight.yaml --method " + method)
                            .out())
                    .contains("32-bit hash", "equals the new image");
        }
    }

    @Test
    void theShortHashIsRefusedWhereItWouldCoverABootloader() throws IOException {
        writeTightProfile("0xFF");

        assertThat(run("simulate boot+app-1.srec app-2.srec --ecu tight.yaml --method full")
                        .refusal())
                .contains("too small to record an image that starts above the first block");
    }

    private void writeTightProfile(String erasedValue) throws IOException {
        Files.writeString(folder.resolve("tight.yaml"), """
        extends: rh850-f1l
        code_flash: {erased_value: %s}
        data_flash: {program_unit: 16, blocks: [{count: 4, size: 64, erase: 2ms}]}
        """.formatted(erasedValue));
    }

    private void write(String name, Segment... segments) throws IOException {
        Files.write(folder.resolve(name), ImageWriter.bytesFor(Path.of(name), List.of(segments), 0xFF));
    }

    private byte[] read(String name) throws IOException {
        return Files.readAllBytes(folder.resolve(name));
    }

    private Cli run(String line) {
        return Cli.run(words(line));
    }

    private Cli succeed(String line) {
        return Cli.succeed(words(line));
    }

    private Object[] words(String line) {
        return Cli.words(line).stream()
                .map(word -> word.matches(".*\\.[a-z]+") ? folder.resolve(word) : word)
                .toArray();
    }

    private static byte[] noise(long seed, int count) {
        byte[] bytes = new byte[count];
        new SplittableRandom(seed).nextBytes(bytes);
        return bytes;
    }

    private static byte[] changed(byte[] bytes, int offset) {
        byte[] copy = bytes.clone();
        copy[offset] ^= 0x55;
        return copy;
    }
}
