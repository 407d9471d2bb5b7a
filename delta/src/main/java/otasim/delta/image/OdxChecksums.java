package otasim.delta.image;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import otasim.delta.InvalidInputException;
import otasim.delta.bytes.Checksums;
import otasim.delta.image.container.XmlElement;

/**
 * Checks those checksums of an ECU-MEM that leave no doubt about their algorithm and the bytes that they cover. ODX
 * leaves the names of algorithms to each manufacturer, so all others are passed over.
 */
final class OdxChecksums {
    private enum Algorithm {
        CRC32(4),
        MD5(16),
        SHA1(20),
        SHA256(32);

        private final int resultBytes;

        Algorithm(int resultBytes) {
            this.resultBytes = resultBytes;
        }

        static Optional<Algorithm> named(XmlElement owner, String childName) {
            String name = textOf(owner, childName).replaceAll("[-_ ]", "");
            return Stream.of(values())
                    .filter(algorithm -> algorithm.name().equalsIgnoreCase(name))
                    .findFirst();
        }

        byte[] of(byte[] bytes) {
            try {
                return this == CRC32
                        ? bytesOf(Checksums.crc32(bytes))
                        : MessageDigest.getInstance(name().replace("SHA", "SHA-"))
                                .digest(bytes);
            } catch (NoSuchAlgorithmException e) {
                throw new IllegalStateException("every JDK has " + this, e);
            }
        }
    }

    private static final Pattern HEX_BYTES = Pattern.compile("(?:0[xX])?(\\p{XDigit}{2,64})");
    private static final Pattern DECIMAL = Pattern.compile("[0-9]{1,10}");
    private static final HexFormat DIGITS = HexFormat.of().withUpperCase();

    private final XmlElement mem;
    private final OdxFlashData data;
    private final Function<String, InvalidInputException> failure;
    /** The SECURITY elements of the sessions, by the name of the block that each is valid for. */
    private final Map<String, List<XmlElement>> securitiesByBlock;

    OdxChecksums(XmlElement mem, OdxFlashData data, Function<String, InvalidInputException> failure) {
        this.mem = mem;
        this.data = data;
        this.failure = failure;
        securitiesByBlock = mem.all("SESSIONS", "SESSION", "SECURITYS", "SECURITY").stream()
                .filter(security -> !textOf(security, "VALIDITY-FOR").isEmpty())
                .collect(Collectors.groupingBy(security -> textOf(security, "VALIDITY-FOR")));
    }

    /**
     * Checks the FW-CHECKSUM of a block that is one piece. Only a CRC-32 counts, because a hash there is made for a
     * signature, which may cover the address and the length too.
     */
    void checkBlock(XmlElement block, byte[] bytes) {
        List<XmlElement> securities = new ArrayList<>(block.all("SECURITYS", "SECURITY"));
        securities.addAll(securitiesByBlock.getOrDefault(textOf(block, "SHORT-NAME"), List.of()));
        for (XmlElement security : securities) {
            if (Algorithm.named(security, "SECURITY-METHOD").equals(Optional.of(Algorithm.CRC32))) {
                security.first("FW-CHECKSUM").ifPresent(result -> check(result, Algorithm.CRC32, bytes));
            }
        }
    }

    /** Checks each CHECKSUM of a session, which covers a range of source addresses. */
    void checkRanges(List<Segment> image) {
        if (mem.first("DATABLOCKS", "DATABLOCK", "TARGET-ADDR-OFFSET").isPresent()) {
            return;
        }
        for (XmlElement checksum : mem.all("SESSIONS", "SESSION", "CHECKSUMS", "CHECKSUM")) {
            Algorithm.named(checksum, "CHECKSUM-ALG")
                    .ifPresent(algorithm -> covered(checksum, image)
                            .ifPresent(bytes -> checksum.all("CHECKSUM-RESULT")
                                    .forEach(result -> check(result, algorithm, bytes))));
        }
    }

    /** Empty if the range has gaps and it is not clear what they hold. */
    private Optional<byte[]> covered(XmlElement checksum, List<Segment> image) {
        AddressRange range = new OdxNumbers(failure).sourceRange(checksum);
        if (range.bytes() > ImageFiles.MAX_IMAGE_BYTES) {
            return Optional.empty();
        }
        data.count((int) range.bytes());
        Optional<byte[]> fill = hexBytes(textOf(checksum, "FILLBYTE")).filter(value -> value.length == 1);
        byte[] bytes = new byte[(int) range.bytes()];
        fill.ifPresent(value -> Arrays.fill(bytes, value[0]));
        List<Segment> parts = image.stream()
                .flatMap(segment -> segment.within(range).stream())
                .toList();
        parts.forEach(part -> ByteBuffer.wrap(bytes).put((int) (part.address() - range.start()), part.bytes()));
        // With several sessions, what is a gap to this one may hold another's data.
        boolean isClear = fill.isPresent()
                ? mem.all("SESSIONS", "SESSION").size() == 1
                : parts.size() == 1 && parts.get(0).range().equals(range);
        return isClear ? Optional.of(bytes) : Optional.empty();
    }

    private void check(XmlElement result, Algorithm algorithm, byte[] bytes) {
        Optional<byte[]> stated = valueOf(result).filter(value -> value.length == algorithm.resultBytes);
        if (stated.isEmpty()) {
            return;
        }
        data.count(bytes.length);
        byte[] computed = algorithm.of(bytes);
        // Nothing says in which byte order a CRC is written.
        boolean isSwappedCrc = algorithm == Algorithm.CRC32
                && Arrays.equals(
                        stated.get(),
                        bytesOf(Integer.reverseBytes(ByteBuffer.wrap(computed).getInt())));
        if (!Arrays.equals(stated.get(), computed) && !isSwappedCrc) {
            throw failure.apply(
                    "the " + algorithm + " in a " + result.name() + " is " + DIGITS.formatHex(stated.get())
                            + ", but the data calls for " + DIGITS.formatHex(computed)
                            + ". Export or copy the file again; if its maker means another algorithm by that name, delete the element");
        }
    }

    private static Optional<byte[]> valueOf(XmlElement result) {
        if (!result.attribute("TYPE").equals("A_UINT32")) {
            return hexBytes(result.text());
        }
        return Optional.of(result.text())
                .filter(DECIMAL.asMatchPredicate())
                .map(digits -> bytesOf((int) Long.parseLong(digits)));
    }

    private static Optional<byte[]> hexBytes(String text) {
        Matcher hex = HEX_BYTES.matcher(text.replaceAll("\\s", ""));
        return hex.matches() && hex.group(1).length() % 2 == 0
                ? Optional.of(DIGITS.parseHex(hex.group(1)))
                : Optional.empty();
    }

    @SuppressWarnings("ByteBufferBackingArray") // The buffer is allocated whole.
    private static byte[] bytesOf(int value) {
        return ByteBuffer.allocate(Integer.BYTES).putInt(value).array();
    }

    private static String textOf(XmlElement owner, String childName) {
        return owner.first(childName).map(XmlElement::text).orElse("");
    }
}
