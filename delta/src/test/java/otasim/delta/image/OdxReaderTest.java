package otasim.delta.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static otasim.delta.image.Containers.assertRefused;
import static otasim.delta.image.Containers.latin1;
import static otasim.delta.image.Containers.odx;
import static otasim.delta.image.Containers.segmentsOf;
import static otasim.delta.image.Containers.zip;
import static otasim.delta.image.ImageWriter.describe;
import static otasim.delta.image.ImageWriter.noise;
import static otasim.delta.image.ImageWriter.sRecord;
import static otasim.delta.image.ImageWriter.text;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class OdxReaderTest {
    private static final String INLINE = data("d", "BINARY", "<DATA>0102\n 03aB</DATA>");
    private static final String HEX =
            new String(text(ImageWriter.hexLines(new Segment(0x100, new byte[] {1, 2, 3, 4}))), StandardCharsets.UTF_8);
    private static final String AT_8000 = block("d", segments(segment("8000", 4)));
    private static final String CLEAN = odx(AT_8000, INLINE);
    /** "123456789", whose CRC-32 is the published check value 0xCBF43926. */
    private static final String DIGITS =
            odx(block("d", segments(segment("8000", 9))), data("d", "BINARY", "<DATA>313233343536373839</DATA>"));

    @TempDir
    Path folder;

    @Test
    void binaryDataWithoutSegmentsHasNoAddress() {
        FirmwareImage image = ImageFiles.parse("f", latin1(odx("", INLINE)));
        assertThat(describe(image.segments())).containsExactly("0=010203ab");
        assertThat(image.hasAddresses()).isFalse();
        assertThat(image.format()).isEqualTo(ImageFormat.ODX_F);
    }

    @Test
    void blocksOfEveryFormatAreCombined() {
        String endAddress = "<SEGMENT><SOURCE-START-ADDRESS> a0000000 </SOURCE-START-ADDRESS>"
                + "<SOURCE-END-ADDRESS>A0000002</SOURCE-END-ADDRESS></SEGMENT>";
        String blocks = block("d", segments(endAddress + segment("8000", 1)))
                + block("h", "")
                + block("e", "").replace("CODE", "ERASE");
        String datas = INLINE
                + data("h", "INTEL-HEX", "<DATA>" + HEX + "</DATA>")
                + data("s", "MOTOROLA-S", "<DATA><![CDATA[" + sRecord(1, "020009") + "]]></DATA>")
                + data("e", "BINARY", "<DATA>00</DATA>");
        assertThat(segmentsOf(latin1(odx(blocks, datas))))
                .containsExactly("100=01020304", "200=09", "8000=ab", "a0000000=010203");
    }

    @Test
    void filtersAndSegmentsSelectAndTheOffsetMoves() {
        String filter =
                "<FILTERS><FILTER><FILTER-START>0101</FILTER-START><FILTER-END>0102</FILTER-END></FILTER></FILTERS>"
                        + "<TARGET-ADDR-OFFSET><POSITIVE-OFFSET>1000</POSITIVE-OFFSET></TARGET-ADDR-OFFSET>";
        String segment = segments(segment("0103", 1))
                + "<TARGET-ADDR-OFFSET><NEGATIVE-OFFSET>0100</NEGATIVE-OFFSET></TARGET-ADDR-OFFSET>";
        String hex = data("h", "INTEL-HEX", "<DATA>" + HEX + "</DATA>");
        assertThat(segmentsOf(latin1(odx(block("h", filter) + block("h", segment), hex))))
                .containsExactly("3=04", "1101=0203");
        assertRefused(latin1(odx(block("h", segments(segment("0103", 2))), hex)), "does not fill the SEGMENT");
    }

    @Test
    void aNumberedLogicalBlockHasNoAddress() {
        String alfid = security("ALFID", "<FW-SIGNATURE>014101</FW-SIGNATURE>");
        String seventh = block("d", segments(segment("07", 4)));

        FirmwareImage image = ImageFiles.parse("f", latin1(withSession(odx(seventh, INLINE), alfid)));

        assertThat(describe(image.segments())).containsExactly("0=010203ab");
        assertThat(image.hasAddresses()).isFalse();
        assertRefused(latin1(withSession(odx(seventh.replace(">4<", ">5<"), INLINE), alfid)), "add up to 5 bytes");
        assertRefused(
                latin1(withSession(odx(seventh + seventh.replace("07", "30"), INLINE), alfid)),
                "number of a logical block");
        assertThat(segmentsOf(latin1(withSession(CLEAN.replace("8000", "00008000"), alfid))))
                .containsExactly("8000=010203ab");
    }

    @ParameterizedTest
    @CsvSource({"A_BYTEFIELD,CBF43926", "A_BYTEFIELD,2639f4cb", "A_UINT32,3421780262"})
    void theCrcOfABlockIsChecked(String type, String value) {
        String crc = security(
                "CRC32", "<FW-CHECKSUM TYPE='" + type + "'>" + value + "</FW-CHECKSUM><VALIDITY-FOR>d</VALIDITY-FOR>");

        for (String document : List.of(
                withSession(DIGITS, crc),
                DIGITS.replace("</SEGMENTS>", "</SEGMENTS>" + crc),
                withSession(DIGITS.replaceAll("<SEGMENTS>.*</SEGMENTS>", ""), crc))) {
            assertThat(segmentsOf(latin1(document))).singleElement().asString().endsWith("=313233343536373839");
            assertRefused(latin1(document.replace("3839", "3830")), "DATABLOCK d: the CRC32 in a FW-CHECKSUM is");
        }
    }

    /** The results are those of Python's zlib and hashlib. */
    @ParameterizedTest
    @CsvSource({
        "CRC-32,9,'',CBF43926",
        "CRC32,11,FF,6324C0D8",
        "MD5,9,'',25f9e794323b453885f5181f1b624d0b",
        "SHA-1,9,'',f7c3bc1d808e04732adf679965ccc34ca7ae3441",
        "sha256,4,'',03ac674216f3e15c761ee1a5e255f067953623c8b388b4459e13f978d7c846f4"
    })
    void theChecksumOfARangeIsChecked(String algorithm, int bytes, String fill, String value) {
        String document = withSession(DIGITS, checksum(algorithm, bytes, fill, value));

        assertThat(segmentsOf(latin1(document))).containsExactly("8000=313233343536373839");
        assertRefused(
                latin1(document.replace("3132", "3032")), "in a CHECKSUM-RESULT is " + value.toUpperCase(Locale.ROOT));
    }

    @Test
    void aChecksumThatLeavesDoubtIsPassedOver() {
        String wrong = "<FW-CHECKSUM>00000000</FW-CHECKSUM><VALIDITY-FOR>d</VALIDITY-FOR>";

        for (String session : List.of(
                security("CRC32_MPEG", wrong),
                security("CRC32", wrong.replace("00000000", "0000")),
                security("CRC32", wrong.replace(">d<", ">other<")),
                checksum("CRC16", 9, "", "0000"),
                checksum("CRC32", 11, "", "00000000"),
                checksum("CRC32", 11, "FF", "00000000") + "</SESSION><SESSION>")) {
            assertThat(segmentsOf(latin1(withSession(DIGITS, session)))).containsExactly("8000=313233343536373839");
        }
    }

    @Test
    void ordinaryVariantsGiveTheSameImage() {
        for (String variant : List.of(
                "\uFEFF" + CLEAN.replace("\n", "\r\n"),
                "\n " + CLEAN,
                CLEAN.substring(CLEAN.indexOf("<ODX")),
                CLEAN.replace("03aB", "03<!-- Tür -->aB"),
                CLEAN.replaceAll("<(/?)([A-Z])", "<$1odx:$2"),
                CLEAN.replace("<DATA>", "<ENCRYPT-COMPRESS-METHOD>00</ENCRYPT-COMPRESS-METHOD><DATA>"))) {
            for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE")) {
                assertThat(segmentsOf(variant.getBytes(Charset.forName(charset))))
                        .containsExactly("8000=010203ab");
            }
        }
    }

    static Stream<Arguments> refusals() {
        String other = data("o", "BINARY", "<DATA>FFFFFFFF</DATA>");
        String ecuMem = CLEAN.substring(CLEAN.indexOf("<ECU-MEM "), CLEAN.indexOf("</ECU-MEMS>"));
        return Stream.of(
                Arguments.of(odx("", ""), "an ODX document with no flash data"),
                Arguments.of(odx(AT_8000, INLINE + other), "FLASHDATA o: its binary data has no address"),
                Arguments.of(
                        odx(AT_8000 + block("o", segments(segment("8000", 4))), INLINE + other),
                        "DATABLOCK o: conflicting overlap"),
                Arguments.of(CLEAN.replace(ecuMem, ecuMem + ecuMem), "more than one ECU"),
                Arguments.of(odx(AT_8000, other), "refers to FLASHDATA"),
                Arguments.of(odx(AT_8000, INLINE + INLINE), "the ID of another"),
                Arguments.of(CLEAN.replace(">4<", ">40<"), "add up to 40 bytes, but its data has 4"),
                Arguments.of(CLEAN.replace(">4<", ">0x4<"), "not one decimal number"),
                Arguments.of(CLEAN.replace("03aB", "03a"), "not pairs of hex digits"),
                Arguments.of(CLEAN.replace("BINARY", "USER-DEFINED"), "DATAFORMAT is 'USER-DEFINED'"),
                Arguments.of(
                        CLEAN.replace("<DATA>", "<ENCRYPT-COMPRESS-METHOD>A1</ENCRYPT-COMPRESS-METHOD><DATA>"),
                        "compressed or encrypted"),
                Arguments.of(
                        CLEAN.replace("</SEGMENT>", "<COMPRESSED-SIZE>3</COMPRESSED-SIZE></SEGMENT>"), "is compressed"),
                Arguments.of(odx(block("d", segments(segment("02", 999))), INLINE), "number of a logical block"),
                Arguments.of(external("app.bin"), "Give a PDX"),
                Arguments.of(external("app*.bin"), "late-bound"),
                Arguments.of(CLEAN.replace("</ODX>", ""), "damaged or truncated: line 8"),
                Arguments.of(CLEAN + CLEAN, "damaged or truncated"),
                Arguments.of(
                        CLEAN.replace("<ODX ", "<!DOCTYPE ODX [<!ENTITY e 'aB'>]><ODX ")
                                .replace("03aB", "03&e;"),
                        "a DOCTYPE is not read"),
                Arguments.of(odx("<A>".repeat(99), ""), "64 levels"),
                Arguments.of(odx("<A/>".repeat(200_000), ""), "200,000 elements"),
                Arguments.of(odx(AT_8000.repeat(512), INLINE), "limit of 1,024"));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("refusals")
    void whatCannotBeReadIsNamed(String document, String message) {
        assertRefused(latin1(document), message);
    }

    @Test
    void dataFilesAreReadOnlyBesideOrBelowTheDocument() throws IOException {
        Files.write(Files.createDirectories(folder.resolve("flash/bin")).resolve("app.bin"), new byte[] {1, 2, 3, 4});
        Path outside = Files.write(folder.resolve("outside.bin"), new byte[4]);
        assertThat(describe(readNaming("bin\\app.bin").segments())).containsExactly("8000=01020304");
        assertThatThrownBy(() -> readNaming("bin")).hasMessageContaining("DATAFILE bin: there is no such file");
        for (String path : List.of("../outside.bin", "bin/../../outside.bin", outside.toString())) {
            assertThatThrownBy(() -> readNaming(path)).hasMessageContaining("outside the ODX-F file's folder");
        }
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aLinkDoesNotLeadOutOfTheFolder() throws IOException {
        Path outside = Files.write(folder.resolve("outside.bin"), new byte[4]);
        Files.createSymbolicLink(
                Files.createDirectories(folder.resolve("flash")).resolve("app.bin"), outside);
        assertThatThrownBy(() -> readNaming("app.bin")).hasMessageContaining("outside the ODX-F file's folder");
    }

    @Test
    void aPdxBringsItsDataFiles() {
        byte[] document = latin1(odx("", data("h", "INTEL-HEX", "<DATAFILE>app.hex</DATAFILE>")));
        byte[] pdx = zip(Map.of(
                "v1/a.ODX-F", document,
                "v1/App.HEX", latin1(HEX),
                "__MACOSX/v1/._a.ODX-F", noise(9),
                "v1/a.odx-d", noise(9)));
        FirmwareImage image = ImageFiles.parse("f", pdx);
        assertThat(describe(image.segments())).containsExactly("100=01020304");
        assertThat(image.format()).isEqualTo(ImageFormat.PDX);
        for (int length = 4; length < pdx.length; length++) {
            assertRefused(Arrays.copyOf(pdx, length), "a zip archive that is damaged");
        }
        assertRefused(zip(Map.of("v1/a.odx-f", document, "app.hex", latin1(HEX))), "the archive has no such file");
    }

    @Test
    void aPdxHoldsFlashDataForExactlyOneEcu() {
        assertRefused(zip(Map.of("a.odx-d", noise(9))), "a PDX archive with no flash data");
        assertRefused(zip(Map.of("a.odx-f", latin1(CLEAN), "b.odx-f", latin1(CLEAN))), "in a.odx-f and", "in b.odx-f");
    }

    @Test
    void anArchiveOverItsLimitsIsRefused() {
        assertRefused(zip(Map.of("a.odx-f", new byte[33 << 20])), "200 times its own size");
        Map<String, byte[]> entries = new HashMap<>();
        for (int i = 0; i <= 4_096; i++) {
            entries.put(i + ".odx-d", new byte[0]);
        }
        assertRefused(zip(entries), "4,096 entries");
    }

    private FirmwareImage readNaming(String dataFile) throws IOException {
        return ImageFiles.read(Files.writeString(folder.resolve("flash/app.odx-f"), external(dataFile)));
    }

    private static String external(String dataFile) {
        return odx(AT_8000, data("d", "BINARY", "<DATAFILE>" + dataFile + "</DATAFILE>"));
    }

    private static String data(String id, String format, String content) {
        return "<FLASHDATA ID='" + id + "'><DATAFORMAT SELECTION='" + format + "'/>" + content + "</FLASHDATA>";
    }

    private static String block(String dataId, String content) {
        return "<DATABLOCK TYPE='CODE'><SHORT-NAME>" + dataId + "</SHORT-NAME><FLASHDATA-REF ID-REF='" + dataId + "'/>"
                + content + "</DATABLOCK>";
    }

    private static String segments(String content) {
        return "<SEGMENTS>" + content + "</SEGMENTS>";
    }

    private static String segment(String address, int bytes) {
        return "<SEGMENT><SOURCE-START-ADDRESS>" + address + "</SOURCE-START-ADDRESS><UNCOMPRESSED-SIZE>" + bytes
                + "</UNCOMPRESSED-SIZE></SEGMENT>";
    }

    private static String withSession(String document, String content) {
        return document.replace("<MEM>", "<MEM><SESSIONS><SESSION>" + content + "</SESSION></SESSIONS>");
    }

    private static String security(String method, String content) {
        return "<SECURITYS><SECURITY><SECURITY-METHOD>" + method + "</SECURITY-METHOD>" + content
                + "</SECURITY></SECURITYS>";
    }

    private static String checksum(String algorithm, int bytes, String fill, String value) {
        return "<CHECKSUMS><CHECKSUM><FILLBYTE>" + fill + "</FILLBYTE><SOURCE-START-ADDRESS>8000</SOURCE-START-ADDRESS>"
                + "<CHECKSUM-ALG>" + algorithm + "</CHECKSUM-ALG><UNCOMPRESSED-SIZE>" + bytes + "</UNCOMPRESSED-SIZE>"
                + "<CHECKSUM-RESULT TYPE='A_BYTEFIELD'>" + value + "</CHECKSUM-RESULT></CHECKSUM></CHECKSUMS>";
    }
}
