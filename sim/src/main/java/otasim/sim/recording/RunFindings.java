package otasim.sim.recording;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import otasim.link.uds.NegativeCode;
import otasim.link.uds.Service;
import otasim.sim.text.Figures;

/** Says what is missing from a run, and where its tester or ECU departs from the standards. */
final class RunFindings {
    /** Turnarounds and gaps are tenths of a millisecond. */
    private static final long COARSE_NANOS = 500_000;

    private final ProgrammingRun run;
    private final List<Finding> findings = new ArrayList<>();

    private RunFindings(ProgrammingRun run) {
        this.run = run;
    }

    static List<Finding> of(ProgrammingRun run, int strayAnswers) {
        RunFindings checks = new RunFindings(run);
        checks.beginning();
        checks.end();
        checks.losses(strayAnswers);
        checks.shortfall();
        checks.refusals();
        checks.blocks();
        checks.timing();
        return List.copyOf(checks.findings);
    }

    private void add(Finding.Kind kind, String message) {
        findings.add(new Finding(kind, message));
    }

    private void beginning() {
        Exchange first = run.exchanges().get(0);
        List<Exchange> opening = run.exchanges().stream()
                .takeWhile(step -> !step.is(Service.TRANSFER_DATA))
                .toList();
        if (opening.isEmpty()) {
            add(
                    Finding.Kind.NO_BEGINNING,
                    "The beginning is missing: the run starts in the middle of a download, whose address"
                            + " and earlier bytes are unknown. Start the recording before the tool.");
        } else if (opening.stream().noneMatch(step -> step.is(Service.SESSION_CONTROL))) {
            add(
                    Finding.Kind.NO_BEGINNING,
                    "The beginning seems to be missing: no session is opened, and the run starts with " + name(first)
                            + ". The preamble may be too short.");
        }
    }

    private void end() {
        Exchange last = run.exchanges().get(run.exchanges().size() - 1);
        Optional<Download> download = run.image().stream().reduce((earlier, later) -> later);
        if (download.isEmpty()) {
            add(Finding.Kind.NO_END, "The run is cut off or was given up: it ends before any of the image is sent.");
        } else if (!download.get().isFinished()) {
            add(
                    Finding.Kind.NO_END,
                    "The run is cut off or was given up: its last download ends after "
                            + Figures.count(download.get().bytes())
                            + download.get()
                                    .range()
                                    .map(range -> " of " + Figures.count(range.sizeBytes()))
                                    .orElse("")
                            + " bytes. The times cover only what was recorded.");
        } else if (run.exchanges().stream()
                .noneMatch(step -> step.leavesProgramming()
                        && step.startNanos() >= download.get().lastExchange().startNanos())) {
            add(
                    Finding.Kind.NO_END,
                    "The run may be cut off: no reset or default session follows the last download."
                            + " The finish may be too short.");
        } else if (last.answer().isEmpty() && !last.suppressesAnswer()) {
            add(
                    Finding.Kind.LAST_REQUEST_UNANSWERED,
                    "The last request, " + name(last) + ", has no answer, so the ECU's time for it is not included.");
        }
    }

    private void losses(int strayAnswers) {
        List<Exchange> exchanges = run.exchanges();
        // Where the recording stops, the last message is cut off rather than lost.
        Exchange last = exchanges.get(exchanges.size() - 1);
        long cutBytes = last.is(Service.TRANSFER_DATA) && last.answer().isEmpty()
                ? last.request().length() - last.request().bytes().length
                : 0;
        long lostBytes = run.downloads().stream().mapToLong(Download::lostBytes).sum() - cutBytes;
        long incomplete = exchanges.subList(0, exchanges.size() - (last.answer().isEmpty() ? 1 : 0)).stream()
                .filter(step -> !step.request().isWhole()
                        || step.answer().filter(answer -> !answer.isWhole()).isPresent()
                        || (step.is(Service.TRANSFER_DATA)
                                && step.answer().isEmpty()
                                && step.request().length() > Download.BLOCK_HEADER_BYTES))
                .count();
        if (incomplete + strayAnswers > 0 || lostBytes > 0) {
            add(
                    Finding.Kind.LOST_FRAMES,
                    "Frames were lost: " + Figures.count(Math.max(1, incomplete + strayAnswers), "exchange")
                            + " or more " + (incomplete + strayAnswers > 1 ? "are" : "is") + " incomplete"
                            + (lostBytes > 0
                                    ? ", and the values of " + Figures.bytes(lostBytes) + " of the data are unknown"
                                    : "")
                            + ". The times between the recorded frames still hold.");
        }
    }

    private void shortfall() {
        run.downloads().stream()
                .filter(Download::isShort)
                .findFirst()
                .ifPresent(download -> add(
                        Finding.Kind.LOST_FRAMES,
                        "A download is accepted with only " + Figures.count(download.bytes()) + " of the "
                                + Figures.bytes(download.range().orElseThrow().sizeBytes())
                                + " that it announced, so whole blocks may have been lost."));
    }

    private void refusals() {
        List<Exchange> refused = run.exchanges().stream()
                .filter(step -> step.isRefused()
                        && (step.asksToErase()
                                || step.is(Service.REQUEST_DOWNLOAD)
                                || step.is(Service.TRANSFER_DATA)
                                || step.is(Service.TRANSFER_EXIT)))
                .toList();
        if (!refused.isEmpty()) {
            Exchange first = refused.get(0);
            add(
                    Finding.Kind.REFUSED,
                    "The ECU refused " + (first.asksToErase() ? "an erase" : "a " + name(first)) + " with "
                            + NegativeCode.describe(first.answer().orElseThrow().at(2))
                            + (refused.size() > 1 ? ", and " + Figures.count(refused.size() - 1, "later request") : "")
                            + ".");
        }
    }

    private void blocks() {
        int repeated =
                run.downloads().stream().mapToInt(Download::repeatedBlocks).sum();
        if (repeated > 0) {
            add(
                    Finding.Kind.REPEATED_BLOCKS,
                    "The tester sent " + Figures.count(repeated, "block")
                            + " again. The time includes the repeats, and the bytes do not.");
        }
        run.downloads().stream()
                .filter(download -> download.usedBlockLength()
                        > download.grantedBlockLength().orElse(Long.MAX_VALUE))
                .findFirst()
                .ifPresent(download -> add(
                        Finding.Kind.BLOCKS_LONGER_THAN_GRANTED,
                        "The tester sends blocks of "
                                + Figures.bytes(download.usedBlockLength()) + ", although the ECU granted "
                                + Figures.count(download.grantedBlockLength().orElseThrow()) + "."));
        if (!run.downloads().stream().allMatch(Download::followsIso14229)) {
            add(
                    Finding.Kind.NOT_ISO_14229,
                    "The blocks have no counter, as in KWP2000 or GMLAN. The times hold, but the"
                            + " bytes include any header of a block, and are not the image.");
        }
    }

    private void timing() {
        boolean keepsBlockSize = run.testerKeepsBlockSize();
        boolean keepsStMin = run.testerKeepsStMin();
        if (!keepsBlockSize || !keepsStMin) {
            add(
                    Finding.Kind.FLOW_CONTROL_IGNORED,
                    "The tester ignores the " + (keepsStMin ? "BS" : keepsBlockSize ? "STmin" : "BS and STmin")
                            + " of the ECU's flow control.");
        }
        if (run.connection() instanceof Connection.Can can && can.bus().resolutionNanos() >= COARSE_NANOS) {
            add(
                    Finding.Kind.COARSE_TIMESTAMPS,
                    "The timestamps come in steps or batches of "
                            + Figures.shortTime(can.bus().resolutionNanos()) + ", so shorter waits show only in sums.");
        }
    }

    private static String name(Exchange exchange) {
        return Service.withId(exchange.serviceId())
                .map(Service::standardName)
                .orElse(String.format(Locale.ROOT, "service 0x%02X", exchange.serviceId()));
    }
}
