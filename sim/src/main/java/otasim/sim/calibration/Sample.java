package otasim.sim.calibration;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import otasim.delta.InvalidInputException;
import otasim.delta.image.AddressRange;
import otasim.delta.image.ImageFiles;
import otasim.delta.image.Segment;
import otasim.ecu.install.MemoryRange;
import otasim.link.uds.Service;
import otasim.sim.recording.Connection;
import otasim.sim.recording.Download;
import otasim.sim.recording.Erase;
import otasim.sim.recording.Exchange;
import otasim.sim.recording.Finding;
import otasim.sim.recording.Phase;
import otasim.sim.recording.ProgrammingRun;
import otasim.sim.recording.Recording;
import otasim.sim.text.Figures;
import otasim.sim.text.Quoted;

/**
 * One recorded run, ready for a fit.
 *
 * @param image the downloads that make up the image, in address order
 * @param segments their bytes, as far as they were sent
 * @param notes what the user should know about this run
 */
record Sample(String name, ProgrammingRun run, List<Download> image, List<Segment> segments, List<String> notes) {
    private static final long ADDRESS_LIMIT = 1L << Integer.SIZE;
    private static final byte ERASED = (byte) 0xFF;
    private static final long NOTEWORTHY_NANOS = 20_000_000;

    /** Without a number, the run that sends most. */
    static Sample of(Recording recording, OptionalInt number) {
        List<ProgrammingRun> runs = recording.runs();
        List<String> notes = new ArrayList<>(
                recording.findings().stream().map(Finding::message).toList());
        if (runs.isEmpty() || number.orElse(1) < 1 || number.orElse(1) > runs.size()) {
            throw new InvalidInputException(recording.name() + ": "
                    + (runs.isEmpty()
                            ? String.join(" ", notes)
                            : "it holds " + Figures.count(runs.size(), "programming run")
                                    + ". Give --run a number from 1 to " + runs.size()));
        }
        ProgrammingRun whole = number.isPresent()
                ? runs.get(number.getAsInt() - 1)
                : Collections.max(runs, Comparator.comparingLong(ProgrammingRun::imageBytes));
        if (runs.size() > 1 && number.isEmpty()) {
            notes.add("Run " + (runs.indexOf(whole) + 1) + " of " + runs.size()
                    + " sends most, and is used. --run chooses another.");
        }
        whole.findings().forEach(finding -> notes.add(finding.message()));
        ProgrammingRun run = withoutCutBlock(whole);
        List<Download> image = imageOf(run);
        if (image.size() < run.image().size()) {
            notes.add("Downloads that overlap the image count as a fixed time, and are not in image.srec.");
        }
        if (image.stream().anyMatch(download -> download.dataFormat().orElse(0) != 0)) {
            notes.add(
                    "The image was sent compressed or encrypted. image.srec holds those bytes, and predictions hold for images in that form.");
        }
        if (slowStartNanos(image) >= NOTEWORTHY_NANOS) {
            notes.add(
                    "The first block took " + Figures.duration(slowStartNanos(image))
                            + " longer than the others, as when an ECU erases then. That is assumed to come once, whatever the image's size.");
        }
        if (image.stream().mapToInt(download -> download.blocks().size()).sum() == 1) {
            notes.add(
                    "Only one block was recorded. The first is often slower than the rest, so predictions for larger images may be too long.");
        }
        List<Segment> segments = image.stream()
                .filter(download -> download.bytes() > 0)
                .map(download -> new Segment(rangeOf(download).start(), download.content(ERASED)))
                .toList();
        if (segments.isEmpty()) {
            notes.add(
                    "No byte of the image was recorded, so the times of a transfer are assumptions, and image.srec is filler.");
            segments = List.of(
                    new Segment(image.isEmpty() ? 0 : rangeOf(image.get(0)).start(), new byte[] {ERASED}));
        }
        return new Sample(Quoted.visible(recording.name()), run, image, segments, notes);
    }

    /** Where a download goes, at its full size even if the recording ends sooner. Address 0 stands for one that is not known. */
    static AddressRange rangeOf(Download download) {
        long announced = download.isFinished()
                ? 0
                : download.range().map(MemoryRange::sizeBytes).orElse(0L);
        long bytes = Math.max(1, Math.max(download.bytes(), Math.min(announced, ImageFiles.MAX_IMAGE_BYTES / 2)));
        long start = download.range()
                .map(MemoryRange::address)
                .filter(address -> address + bytes <= ADDRESS_LIMIT)
                .orElse(0L);
        return new AddressRange(start, start + bytes);
    }

    long bytes() {
        return image.stream().mapToLong(Download::bytes).sum();
    }

    List<AddressRange> imageRanges() {
        return image.isEmpty()
                ? List.of(segments.get(0).range())
                : image.stream().map(Sample::rangeOf).toList();
    }

    /** What it erases, if every request says so and the image starts inside. Else the ECU alone knows. */
    Optional<List<AddressRange>> erasedRanges() {
        List<AddressRange> ranges = erases().stream()
                .flatMap(erase -> erase.range().stream())
                .filter(range -> range.sizeBytes() > 0
                        && range.sizeBytes() <= ImageFiles.MAX_IMAGE_BYTES / 2
                        && range.address() + range.sizeBytes() <= ADDRESS_LIMIT)
                .map(range -> new AddressRange(range.address(), range.address() + range.sizeBytes()))
                .toList();
        boolean coversImage = segments.stream()
                .allMatch(segment -> FlashPlan.joined(ranges, 1).stream()
                        .anyMatch(range -> range.intersect(segment.range()).equals(Optional.of(segment.range()))));
        return Optional.of(ranges).filter(all -> coversImage && all.size() == erases().size());
    }

    List<Erase> erases() {
        return run.erases().stream()
                .filter(erase -> run.phases().phaseOf(erase.exchange()) == Phase.ERASE)
                .toList();
    }

    /** From the ECU's consent to each download until its last block is answered. */
    long blocksNanos() {
        return image.stream()
                .filter(download -> !download.blocks().isEmpty())
                .mapToLong(download -> download.blocks()
                                .get(download.blocks().size() - 1)
                                .exchange()
                                .endNanos()
                        - SlowStart.consentNanos(download))
                .sum();
    }

    long slowStartNanos() {
        return slowStartNanos(image);
    }

    Optional<Connection.Can> can() {
        return run.connection() instanceof Connection.Can can ? Optional.of(can) : Optional.empty();
    }

    /** One set of profiles describes one ECU on one bus. */
    void requireSameLinkAs(Sample main) {
        if (!address().equals(main.address())) {
            throw new InvalidInputException(name + ": its run uses other CAN ids or addresses than that of " + main.name
                    + ", so it is another ECU's. Calibrate each ECU on its own");
        }
        List<Connection.Can> buses =
                Stream.concat(can().stream(), main.can().stream()).toList();
        if (buses.stream().map(can -> can.tester().fd()).distinct().count() > 1
                || buses.stream()
                                .flatMap(can -> can.bus().rates().stream())
                                .distinct()
                                .count()
                        > 1) {
            throw new InvalidInputException(name + ": its bus has another bit rate or kind of frame than that of "
                    + main.name + ". Calibrate each on its own");
        }
    }

    private static long slowStartNanos(List<Download> image) {
        return Math.round(image.stream().mapToDouble(SlowStart::nanosOf).sum());
    }

    private List<?> address() {
        return run.connection() instanceof Connection.Doip doip
                ? List.of(doip.ecuAddress())
                : can().map(can -> List.of(can.ids(), can.tester().addressByte()))
                        .orElseThrow();
    }

    /** A block that the end of the recording interrupts has only a part of its time. */
    private static ProgrammingRun withoutCutBlock(ProgrammingRun run) {
        List<Exchange> exchanges = run.exchanges();
        Exchange last = exchanges.get(exchanges.size() - 1);
        return last.is(Service.TRANSFER_DATA) && last.answer().isEmpty() && exchanges.size() > 1
                ? ProgrammingRun.of(run.connection(), exchanges.subList(0, exchanges.size() - 1), 0)
                : run;
    }

    /** Makers also download signatures and tables, to the image's address or to a mere number. The larger of two rivals is kept. */
    private static List<Download> imageOf(ProgrammingRun run) {
        List<Download> kept = new ArrayList<>();
        for (Download download : run.image().stream()
                .sorted(Comparator.comparingLong(
                                (Download each) -> rangeOf(each).bytes())
                        .reversed())
                .toList()) {
            if (kept.stream()
                    .allMatch(
                            other -> rangeOf(other).intersect(rangeOf(download)).isEmpty())) {
                kept.add(download);
            }
        }
        kept.sort(Comparator.comparingLong(download -> rangeOf(download).start()));
        return kept;
    }
}
