package otasim.sim.calibration;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import otasim.ecu.profile.FlashSpec;
import otasim.link.transport.Waits;
import otasim.link.uds.Service;
import otasim.sim.recording.Download;
import otasim.sim.recording.Exchange;
import otasim.sim.recording.FlowControl;
import otasim.sim.recording.Gaps;
import otasim.sim.recording.ProgrammingRun;
import otasim.sim.recording.Segmentation;
import otasim.sim.setting.Setup;

/**
 * The causes of a transfer's time. Each is the mean of its intervals over all recordings, so that their sums hold even
 * where timestamps are coarse. Time lost to other traffic on the bus counts as waiting.
 *
 * @param isMeasured false if no block was recorded, and the values are typical ones
 * @param isSplitMeasured whether blocks of different lengths told the ECU's time for a block from that for its bytes
 */
record TransferFit(
        long stMinNanos,
        int blockSize,
        Waits waits,
        double programNanosPerByte,
        boolean isMeasured,
        boolean isSplitMeasured) {
    private static final long MAX_IN_MESSAGE_NANOS = 400_000_000;
    private static final long MAX_BETWEEN_NANOS = 4_000_000_000L;
    private static final double MIN_PENDING_SHARE = 0.9;

    /** A mean wait this close to STmin differs only by the noise of timestamps. */
    private static final double MIN_ST_MIN_SHARE = 0.99;

    static TransferFit of(List<Sample> samples, Stopwatch watch, Setup typical) {
        ProgrammingRun main = samples.get(0).run();
        List<Download> downloads =
                samples.stream().flatMap(sample -> sample.image().stream()).toList();
        List<Exchange> blocks = downloads.stream()
                .flatMap(download -> SlowStart.steadyBlocks(download).stream())
                .map(Download.Block::exchange)
                .filter(block -> block.answer().isPresent() && block.request().isWhole())
                .toList();
        Segmentation frames =
                downloads.stream().map(Download::segmentation).reduce(Segmentation.NONE, Segmentation::plus);
        long stMinNanos = main.testerKeepsStMin()
                ? keptStMinNanos(
                        main.ecuFlowControl().map(FlowControl::stMinNanos).orElse(0L), frames.betweenFrames(), watch)
                : 0;
        int blockSize = main.testerKeepsBlockSize()
                ? main.ecuFlowControl().map(FlowControl::blockSize).orElse(0)
                : 0;
        long refusalNanos = refusalNanos(main, watch);
        if (blocks.isEmpty()) {
            Waits usual = typical.link().waits();
            FlashSpec flash = typical.ecu().codeFlash();
            return new TransferFit(
                    stMinNanos,
                    blockSize,
                    new Waits(
                            usual.testerFrameGapNanos(),
                            usual.testerFlowControlNanos(),
                            between(stepPauseNanos(main, watch)),
                            0,
                            refusalNanos,
                            usual.ecuFlowControlNanos(),
                            usual.ecuPerBlockNanos(),
                            false,
                            true),
                    (double) flash.programTime().typicalNanos() / flash.programUnitBytes(),
                    false,
                    false);
        }
        List<Line.Point> work = blocks.stream()
                .map(block ->
                        new Line.Point(block.request().length() - Download.BLOCK_HEADER_BYTES, watch.ecuNanos(block)))
                .toList();
        Optional<Line> split = Line.through(work).filter(line -> line.fixedNanos() >= 0);
        Line ecu = split.orElseGet(() -> Line.withFixed(idleBlockNanos(samples, watch), work));
        // After a flow control that is not the first, STmin still applies, but many testers do not wait for it.
        Gaps afterFlowControl = frames.afterFlowControl();
        long messages = downloads.stream()
                .flatMap(download -> download.blocks().stream())
                .filter(block -> block.exchange()
                                        .request()
                                        .segmentation()
                                        .afterFlowControl()
                                        .count()
                                > 0
                        && block.exchange().request().isWhole())
                .count();
        double stMinShare =
                afterFlowControl.count() == 0 ? 0 : Math.max(0, 1 - (double) messages / afterFlowControl.count());
        double reactionNanos = afterFlowControl.meanWaitNanos(watch.rates());
        boolean waitsStMin =
                stMinShare * stMinNanos == 0 || reactionNanos >= MIN_ST_MIN_SHARE * stMinShare * stMinNanos;
        double blockPauseNanos = blockPauseNanos(downloads, watch);
        double pauseNanos = Math.min(blockPauseNanos, stepPauseNanos(main, watch));
        Waits waits = new Waits(
                inMessage(frames.betweenFrames().meanWaitNanos(watch.rates()) - stMinNanos),
                inMessage(reactionNanos - (waitsStMin ? stMinShare * stMinNanos : 0)),
                between(pauseNanos),
                between(blockPauseNanos - pauseNanos),
                refusalNanos,
                inMessage(frames.beforeFlowControl().meanWaitNanos(watch.rates())),
                between(ecu.fixedNanos()),
                blocks.stream().filter(block -> block.pendingCount() > 0).count() >= MIN_PENDING_SHARE * blocks.size(),
                waitsStMin);
        return new TransferFit(stMinNanos, blockSize, waits, ecu.nanosPerByte(), true, split.isPresent());
    }

    /**
     * Closes the difference between the recorded and the simulated blocks. Missing time goes to the gap between frames.
     * Too much is taken from every cause alike.
     *
     * @param causedNanos what all causes add up to in the simulation
     */
    TransferFit corrected(double missingNanos, double causedNanos, double frameGaps, double blocks) {
        double factor = Math.max(0, 1 + Math.min(0, missingNanos) / Math.max(1, causedNanos));
        double added = Math.max(0, missingNanos);
        boolean hasGaps = frameGaps >= blocks;
        return new TransferFit(
                stMinNanos,
                blockSize,
                new Waits(
                        inMessage(factor * waits.testerFrameGapNanos() + (hasGaps ? added / frameGaps : 0)),
                        inMessage(factor * waits.testerFlowControlNanos()),
                        between(factor * waits.testerPauseNanos()),
                        between(factor * waits.testerPerBlockNanos()),
                        waits.testerRefusalNanos(),
                        inMessage(factor * waits.ecuFlowControlNanos()),
                        between(factor * waits.ecuPerBlockNanos() + (hasGaps ? 0 : added / blocks)),
                        waits.ecuPendingPerBlock(),
                        waits.testerStMinAfterFlowControl()),
                factor * programNanosPerByte,
                isMeasured,
                isSplitMeasured);
    }

    /** A tester that counts STmin from a frame's start leaves less of it. That is rounded down to what ISO-TP can express. */
    private static long keptStMinNanos(long askedNanos, Gaps betweenFrames, Stopwatch watch) {
        long keptNanos = Math.max(0, Math.round(betweenFrames.meanWaitNanos(watch.rates()) / MIN_ST_MIN_SHARE));
        return betweenFrames.count() == 0 || keptNanos >= askedNanos
                ? askedNanos
                : keptNanos - keptNanos % (keptNanos < 1_000_000 ? 100_000 : 1_000_000);
    }

    /** The blocks of a flash driver go to RAM, so they show the time for a block alone. Failing that, any quick answer does. */
    private static double idleBlockNanos(List<Sample> samples, Stopwatch watch) {
        return samples.stream()
                .flatMap(sample -> sample.run().downloads().stream())
                .filter(download -> !download.isImage())
                .flatMap(download -> download.blocks().stream())
                .map(Download.Block::exchange)
                .filter(block -> block.answer().isPresent())
                .mapToDouble(watch::ecuNanos)
                .min()
                .orElseGet(() -> watch.quickAnswerNanos(samples));
    }

    /** What the tester takes when it does not mean to wait. Longer pauses become the waits of their steps. */
    private static double stepPauseNanos(ProgrammingRun run, Stopwatch watch) {
        List<Exchange> steps = run.steps();
        return Stopwatch.lowerQuartile(IntStream.range(1, steps.size())
                .filter(i -> steps.get(i - 1).answer().isPresent()
                        && !steps.get(i - 1).is(Service.TRANSFER_DATA)
                        && !steps.get(i).is(Service.TRANSFER_DATA))
                .mapToDouble(i -> watch.pauseNanos(steps.get(i - 1), steps.get(i))));
    }

    /** Pauses across a lost block, and before a slow start, are left out. */
    private static double blockPauseNanos(List<Download> downloads, Stopwatch watch) {
        DoubleSummaryStatistics pauses = new DoubleSummaryStatistics();
        for (Download download : downloads) {
            Optional<Exchange> before = download.opening().filter(opening -> SlowStart.nanosOf(download) == 0);
            long offset = 0;
            for (Download.Block block : download.blocks()) {
                if (block.offset() == offset && before.flatMap(Exchange::answer).isPresent()) {
                    pauses.accept(watch.pauseNanos(before.orElseThrow(), block.exchange()));
                }
                before = Optional.of(block.exchange());
                offset = block.offset() + block.dataBytes();
            }
        }
        return pauses.getAverage();
    }

    private static long refusalNanos(ProgrammingRun run, Stopwatch watch) {
        List<Exchange> steps = run.steps();
        return between(IntStream.range(0, steps.size())
                .filter(i ->
                        steps.get(i).suppressesAnswer() && steps.get(i).answer().isEmpty())
                .mapToDouble(i -> i + 1 == steps.size() ? 0 : watch.pauseNanos(steps.get(i), steps.get(i + 1)))
                .map(nanos -> Math.min(nanos, (double) Waits.IDEAL.testerRefusalNanos()))
                .min()
                .orElse(0));
    }

    private static long inMessage(double nanos) {
        return Math.max(0, Math.min(MAX_IN_MESSAGE_NANOS, Math.round(nanos)));
    }

    private static long between(double nanos) {
        return Math.max(0, Math.min(MAX_BETWEEN_NANOS, Math.round(nanos)));
    }
}
