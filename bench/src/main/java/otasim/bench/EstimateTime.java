package otasim.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import otasim.sim.text.Figures;

/** The wall time and the memory of `otasim estimate OLD NEW` as a user meets them, against bsdiff. It needs Linux. */
public final class EstimateTime {
    private static final int REPEATS = 3;

    private EstimateTime() {}

    public static void main(String[] files) throws IOException, InterruptedException {
        if (files.length != 2) {
            System.err.println("usage: EstimateTime OLD NEW");
            System.exit(2);
        }
        long[] ours = new long[REPEATS];
        long[] theirs = new long[REPEATS];
        long peakKibibytes = 0;
        Path usage = Files.createTempFile("otasim-bench", ".txt");
        try {
            for (int i = 0; i < REPEATS; i++) {
                theirs[i] =
                        Peer.BSDIFF.diff(Path.of(files[0]), Path.of(files[1])).wallNanos();
                // GNU time knows the peak of resident memory, which the heap's limit does not bound.
                ours[i] = TimedProcess.wallNanos(new ProcessBuilder(
                        "time",
                        "--format=%M",
                        "--output=" + usage,
                        System.getProperty("otasim.launcher", "otasim"),
                        "estimate",
                        files[0],
                        files[1]));
                peakKibibytes = Math.max(
                        peakKibibytes, Long.parseLong(Files.readString(usage).strip()));
            }
        } finally {
            Files.delete(usage);
        }
        System.out.println(TimedProcess.againstBsdiff(ours, theirs) + "; at most " + Figures.count(peakKibibytes >> 10)
                + " MiB resident");
    }
}
