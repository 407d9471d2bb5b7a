package otasim.delta.image;

import java.util.List;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import otasim.delta.InvalidInputException;
import otasim.delta.image.container.XmlElement;

/** Reads the numbers of ODX. Addresses are hexadecimal, sizes are decimal, and an end address belongs to its range. */
record OdxNumbers(Function<String, InvalidInputException> failure) {
    private static final Pattern ADDRESS = Pattern.compile("(?:0[xX])?0{0,16}(\\p{XDigit}{1,12})");
    private static final Pattern SIZE = Pattern.compile("\\+?0{0,16}([0-9]{1,12})");

    /** Of a SEGMENT or a CHECKSUM. */
    AddressRange sourceRange(XmlElement owner) {
        return range(owner, "SOURCE-START-ADDRESS", "SOURCE-END-ADDRESS", "UNCOMPRESSED-SIZE");
    }

    AddressRange filterRange(XmlElement filter) {
        return range(filter, "FILTER-START", "FILTER-END", "FILTER-SIZE");
    }

    /** 0 if none is given. */
    long compressedBytes(XmlElement segment) {
        return number(segment, "COMPRESSED-SIZE", SIZE).orElse(0);
    }

    long offset(XmlElement block) {
        return block.all("TARGET-ADDR-OFFSET").stream()
                .mapToLong(offset -> number(offset, "POSITIVE-OFFSET", ADDRESS).orElse(0)
                        - number(offset, "NEGATIVE-OFFSET", ADDRESS).orElse(0))
                .sum();
    }

    private AddressRange range(XmlElement owner, String startName, String endName, String sizeName) {
        long start = number(owner, startName, ADDRESS).orElse(-1);
        OptionalLong last = number(owner, endName, ADDRESS);
        long bytes = number(owner, sizeName, SIZE).orElse(last.orElse(-1) + 1 - start);
        if (start < 0 || bytes <= 0 || (last.isPresent() && last.getAsLong() + 1 != start + bytes)) {
            throw failure.apply("a " + owner.name() + " needs a " + startName + ", and a " + endName + " or " + sizeName
                    + " that agrees with it. Export the file again");
        }
        return new AddressRange(start, start + bytes);
    }

    private OptionalLong number(XmlElement owner, String childName, Pattern syntax) {
        List<XmlElement> children = owner.all(childName);
        if (children.isEmpty()) {
            return OptionalLong.empty();
        }
        boolean isAddress = syntax.equals(ADDRESS);
        Matcher number = syntax.matcher(children.get(0).text());
        if (children.size() > 1 || !number.matches()) {
            throw failure.apply("its " + childName + " is not one " + (isAddress ? "hexadecimal" : "decimal")
                    + " number of up to 12 digits. Export the file again");
        }
        return OptionalLong.of(Long.parseLong(number.group(1), isAddress ? 16 : 10));
    }
}
