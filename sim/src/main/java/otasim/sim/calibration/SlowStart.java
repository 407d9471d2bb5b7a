package otasim.sim.calibration;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import otasim.sim.recording.Download;
import otasim.sim.recording.Exchange;

/** Many ECUs erase or set up their flash when the first block arrives. That time comes once, so no block's mean may hold it. */
final class SlowStart {
    /** If another block is nearly as slow, the delay recurs, as when each sector is erased on the way. */
    private static final double MIN_LEAD = 2;

    private SlowStart() {}

    /** How much longer the first block took than the others of its length; 0 unless it stands out. */
    static double nanosOf(Download download) {
        List<Download.Block> blocks = download.blocks();
        DoubleSummaryStatistics others = IntStream.range(1, blocks.size())
                .filter(i -> blocks.get(i).dataBytes() == blocks.get(0).dataBytes()
                        && blocks.get(i).offset()
                                == blocks.get(i - 1).offset()
                                        + blocks.get(i - 1).dataBytes())
                .mapToDouble(i -> (double) (blocks.get(i).exchange().endNanos()
                        - blocks.get(i - 1).exchange().endNanos()))
                .summaryStatistics();
        if (others.getCount() == 0 || blocks.get(0).offset() > 0) {
            return 0;
        }
        double extraNanos = blocks.get(0).exchange().endNanos() - consentNanos(download) - others.getAverage();
        return extraNanos > MIN_LEAD * (others.getMax() - others.getAverage()) ? extraNanos : 0;
    }

    /** The blocks that show what every further one would take. */
    static List<Download.Block> steadyBlocks(Download download) {
        return download.blocks()
                .subList(nanosOf(download) > 0 ? 1 : 0, download.blocks().size());
    }

    /** When the ECU agreed to the download, or else when its first recorded block began. */
    static long consentNanos(Download download) {
        return download.opening()
                .map(Exchange::endNanos)
                .orElse(download.firstExchange().startNanos());
    }
}
