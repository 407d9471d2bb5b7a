package otasim.workbench.cli;

import java.io.PrintWriter;
import otasim.sim.parallel.Progress;
import otasim.sim.text.Figures;

/** One line that redraws itself. It draws only on a terminal, so that pipes and logs stay clean. */
final class ProgressBar implements Progress, AutoCloseable {
    private static final int BAR_WIDTH = 30;
    private static final int LINE_WIDTH = 78;
    private static final long REDRAW_NANOS = 100_000_000;

    private final PrintWriter out;
    private final boolean visible;
    private String drawnLabel = "";
    private long drawnNanos;

    ProgressBar(PrintWriter out, boolean visible) {
        this.out = out;
        this.visible = visible;
    }

    @Override
    public void show(String label, long done, long total) {
        if (visible) {
            draw(label, done, total);
        }
    }

    @Override
    public synchronized void close() {
        if (!drawnLabel.isEmpty()) {
            out.print("\r" + " ".repeat(LINE_WIDTH) + "\r");
            out.flush();
            drawnLabel = "";
        }
    }

    private synchronized void draw(String label, long done, long total) {
        long now = System.nanoTime();
        if (label.equals(drawnLabel) && now - drawnNanos < REDRAW_NANOS) {
            return;
        }
        drawnLabel = label;
        drawnNanos = now;
        String bar = Figures.bar(done, total, BAR_WIDTH);
        String line =
                "[" + bar + ".".repeat(BAR_WIDTH - bar.length()) + "] " + Figures.percent(done, total) + "  " + label;
        out.print("\r" + (line + " ".repeat(LINE_WIDTH)).substring(0, LINE_WIDTH));
        out.flush();
    }
}
