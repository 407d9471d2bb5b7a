package otasim.delta.image;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import otasim.delta.InvalidInputException;

/** Explains why an image does not lie in the application area, and finds the options that would put it there. */
final class Misplacement {
    private static final int MAX_LISTED_RANGES = 6;

    private final FirmwareImage image;
    private final List<AddressRange> ranges;
    private final AddressRange area;

    private Misplacement(FirmwareImage image, AddressRange area) {
        this.image = image;
        this.area = area;
        ranges = image.segments().stream().map(Segment::range).toList();
    }

    static InvalidInputException tooLarge(FirmwareImage image, int areaBytes) {
        return new InvalidInputException(String.format(
                Locale.ROOT,
                "%s: the image does not fit: it has %,d bytes, and the ECU's application area holds %,d. Choose a"
                        + " larger ECU with --ecu",
                image.name(),
                image.dataBytes(),
                areaBytes));
    }

    static InvalidInputException of(FirmwareImage image, AddressRange area, boolean rebase) {
        return new InvalidInputException(image.name() + ": " + new Misplacement(image, area).explain(rebase));
    }

    /** For a flash that is not one stretch of addresses. {@code regions} are those that matter to this image. */
    static InvalidInputException outsideRegions(FirmwareImage image, List<AddressRange> regions) {
        List<AddressRange> rest = outside(image, regions);
        AddressRange hull = new AddressRange(
                regions.stream().mapToLong(AddressRange::start).min().orElseThrow(),
                regions.stream().mapToLong(AddressRange::end).max().orElseThrow());
        boolean keepHelps = image.span().intersect(hull).isPresent()
                && rest.stream().allMatch(range -> range.intersect(hull).isEmpty());
        return new InvalidInputException(image.name() + ": the image does not fit the code flash " + list(regions)
                + ". Outside it: " + list(rest) + ". "
                + (keepHelps
                        ? "To leave out what is not application (option bytes, fuses, a bootloader), add --keep " + hull
                        : "Choose its own ECU with --ecu, or add those addresses to the profile"));
    }

    /** The same after --rebase. {@code regions} are at the file's addresses. */
    static InvalidInputException outsideMovedRegions(FirmwareImage image, List<AddressRange> regions) {
        return new InvalidInputException(
                image.name() + ": even when rebased, the image does not fit the regions of the code flash. Left over: "
                        + list(outside(image, regions))
                        + ". Choose another ECU with --ecu, or leave those bytes out with --keep");
    }

    static String list(List<AddressRange> ranges) {
        String listed = ranges.stream()
                .limit(MAX_LISTED_RANGES)
                .map(range -> String.format(
                        Locale.ROOT, "%s (%,d byte%s)", range, range.bytes(), range.bytes() == 1 ? "" : "s"))
                .collect(Collectors.joining(", "));
        int unlisted = ranges.size() - MAX_LISTED_RANGES;
        return unlisted > 0 ? listed + " and " + unlisted + " more" : listed;
    }

    private String explain(boolean rebase) {
        AddressRange fullest = fullestWindow();
        if (rebase) {
            return "even when rebased, the image does not fit the application area " + list(List.of(area))
                    + ". Left over: " + list(outside(ranges, fullest)) + ". "
                    + keepAdvice(fullest, "--keep " + fullest);
        }
        String problem = "the image does not fit the application area " + area + ". ";
        boolean fitsRebased = image.span().bytes() <= area.bytes();
        String rebaseAdvice = "move the whole image to the start of the area, add --rebase";
        if (2 * bytesWithin(area) >= bytesWithin(fullest)) {
            return problem + "Outside it: " + list(outside(ranges, area)) + ". " + keepAdvice(area, "--keep " + area)
                    + (fitsRebased ? ". Or, to " + rebaseAdvice : "");
        }
        problem += "It lies at " + list(ranges) + ". ";
        return fitsRebased
                ? problem + "Choose its own ECU with --ecu or, to " + rebaseAdvice
                : problem + keepAdvice(fullest, "--keep " + fullest + " --rebase");
    }

    private String keepAdvice(AddressRange window, String options) {
        boolean cutsCode =
                ranges.stream().anyMatch(range -> range.start() < window.end() && range.end() > window.end());
        return cutsCode
                ? "Choose a larger ECU with --ecu or, if the image's end is not needed, add " + options
                : "To leave out what is not application (option bytes, fuses, a bootloader), add " + options;
    }

    /** The stretch of the area's length that holds the most bytes. */
    private AddressRange fullestWindow() {
        long bestStart = 0;
        long bestBytes = 0;
        long wholeRangeBytes = 0;
        int next = 0;
        for (AddressRange first : ranges) {
            long end = first.start() + area.bytes();
            while (next < ranges.size() && ranges.get(next).start() < end) {
                wholeRangeBytes += ranges.get(next++).bytes();
            }
            long bytes = wholeRangeBytes - Math.max(0, ranges.get(next - 1).end() - end);
            if (bytes > bestBytes) {
                bestBytes = bytes;
                bestStart = first.start();
            }
            wholeRangeBytes -= first.bytes();
        }
        return new AddressRange(bestStart, bestStart + area.bytes());
    }

    private long bytesWithin(AddressRange window) {
        return ranges.stream()
                .flatMap(range -> range.intersect(window).stream())
                .mapToLong(AddressRange::bytes)
                .sum();
    }

    private static List<AddressRange> outside(FirmwareImage image, List<AddressRange> regions) {
        List<AddressRange> rest = image.segments().stream().map(Segment::range).toList();
        for (AddressRange region : regions) {
            rest = outside(rest, region);
        }
        return rest;
    }

    private static List<AddressRange> outside(List<AddressRange> ranges, AddressRange window) {
        List<AddressRange> outside = new ArrayList<>();
        for (AddressRange range : ranges) {
            if (range.start() < window.start()) {
                outside.add(new AddressRange(range.start(), Math.min(range.end(), window.start())));
            }
            if (range.end() > window.end()) {
                outside.add(new AddressRange(Math.max(range.start(), window.end()), range.end()));
            }
        }
        return outside;
    }
}
