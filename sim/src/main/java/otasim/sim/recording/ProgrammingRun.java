package otasim.sim.recording;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import otasim.link.uds.Service;

/**
 * One reprogramming of one ECU, from the tester's first request to the last frame. The exchanges are the measurements;
 * downloads, erases and phases are views of them, and share their bytes.
 *
 * <p>What a fit can take from an {@link Exchange}:
 *
 * <pre>
 * previous.endNanos()
 *   | the tester's pause, and the wire time of request.firstFrameBits()
 * request.firstFrameNanos()
 *   | request.segmentation(): flow-control latencies at both ends, and the gaps between frames
 * request.lastFrameNanos()
 *   | the ECU's work, with pending.firstNanos() inside it, and the wire time of answer.firstFrameBits()
 * answer.firstFrameNanos()
 *   | answer.segmentation(), with the roles swapped
 * answer.lastFrameNanos(), which is endNanos()
 * </pre>
 *
 * @param exchanges in the order of their starts. Neither the first nor the last is a tester-present. Those in between are
 *     kept, and may lie inside another exchange.
 */
public record ProgrammingRun(
        Connection connection,
        List<Exchange> exchanges,
        List<Download> downloads,
        List<Erase> erases,
        Phases phases,
        List<Finding> findings) {

    /** {@code strayAnswers} is the number of the ECU's answers to requests that the recording lacks. */
    public static ProgrammingRun of(Connection connection, List<Exchange> exchanges, int strayAnswers) {
        List<Download> downloads = Download.among(exchanges);
        List<Erase> erases = Erase.among(exchanges, downloads);
        Phases phases = Phases.of(exchanges);
        ProgrammingRun unjudged = new ProgrammingRun(connection, exchanges, downloads, erases, phases, List.of());
        return new ProgrammingRun(
                connection, exchanges, downloads, erases, phases, RunFindings.of(unjudged, strayAnswers));
    }

    /** Its exchanges without the tester-presents. */
    public List<Exchange> steps() {
        return exchanges.stream()
                .filter(exchange -> !exchange.is(Service.TESTER_PRESENT))
                .toList();
    }

    public long startNanos() {
        return exchanges.get(0).startNanos();
    }

    /** The downloads that are not a flash driver. */
    public List<Download> image() {
        return downloads.stream().filter(Download::isImage).toList();
    }

    /** The bytes of the image that crossed the bus. */
    public long imageBytes() {
        return image().stream().mapToLong(Download::bytes).sum();
    }

    /** The download that says most about the transfer: the longest of the image, or else of the driver. */
    public Optional<Download> mainDownload() {
        return downloads.stream().max(Comparator.comparing(Download::isImage).thenComparingLong(Download::bytes));
    }

    /** BS and STmin as the ECU asked for them in the main download or, failing that, anywhere. */
    public Optional<FlowControl> ecuFlowControl() {
        return mainDownload()
                .flatMap(download -> download.segmentation().flowControl())
                .or(() -> firstFlowControl(exchanges.stream().map(Exchange::request)));
    }

    /** BS and STmin as the tester asked for them. */
    public Optional<FlowControl> testerFlowControl() {
        return firstFlowControl(exchanges.stream().flatMap(exchange -> exchange.answer().stream()));
    }

    private static Optional<FlowControl> firstFlowControl(Stream<TimedMessage> messages) {
        return messages.flatMap(message -> message.segmentation().flowControl().stream())
                .findFirst();
    }

    /** Whether the tester waited for a flow control after each BS frames of the main download. */
    public boolean testerKeepsBlockSize() {
        long due = 0;
        long seen = 0;
        for (Download.Block block : mainDownload().map(Download::blocks).orElse(List.of())) {
            Segmentation frames = block.exchange().request().segmentation();
            int blockSize = frames.flowControl().map(FlowControl::blockSize).orElse(0);
            if (blockSize > 0 && block.exchange().request().isWhole()) {
                due += (frames.consecutiveFrames().count() - 1) / blockSize;
                seen += frames.beforeFlowControl().count() - 1;
            }
        }
        // Half, so that a few lost flow controls do not count against it.
        return 2 * seen >= due;
    }

    /** Whether the frames of the main download were, on average, about as far apart as STmin asks. */
    public boolean testerKeepsStMin() {
        Segmentation frames = mainDownload().map(Download::segmentation).orElse(Segmentation.NONE);
        long stMinNanos = frames.flowControl().map(FlowControl::stMinNanos).orElse(0L);
        return frames.betweenFrames().nanos()
                >= 0.8 * stMinNanos * frames.betweenFrames().count();
    }

    public boolean has(Finding.Kind kind) {
        return findings.stream().anyMatch(finding -> finding.kind() == kind);
    }
}
