package otasim.bench;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import otasim.bench.MarkdownTable.Column;
import otasim.delta.sample.SampleFirmware;
import otasim.sim.text.Figures;

/** The wall time of `otasim diff` as a user meets it, JVM start included: against bsdiff on two files, and by image size. */
public final class DiffTime {
    private static final int REPEATS = 5;
    private static final int MEBIBYTE = 1 << 20;
    private static final List<Integer> SIZES_MEBIBYTES = List.of(2, 5, 10, 20);
    private static final int PERIOD_BYTES = 37;
    private static final int EDIT_SPACING_BYTES = 20_000;

    /** Synthetic data. All but the first are the classic worst cases of a matcher. */
    private enum Data {
        FIRMWARE,
        ALL_EQUAL,
        PERIODIC,
        RANDOM,
        UNRELATED
    }

    private record Row(Data data, List<Long> wallNanos) {}

    private DiffTime() {}

    public static void main(String[] files) throws IOException, InterruptedException {
        Path folder = Files.createTempDirectory("otasim-bench");
        try {
            if (files.length == 2) {
                againstBsdiff(Path.of(files[0]), Path.of(files[1]), folder);
            } else {
                bySize(folder);
            }
        } finally {
            for (String name : List.of("old", "new", "patch", "large.yaml", "")) {
                Files.deleteIfExists(folder.resolve(name));
            }
        }
    }

    private static void againstBsdiff(Path oldFile, Path newFile, Path folder)
            throws IOException, InterruptedException {
        long[] ours = new long[REPEATS];
        long[] theirs = new long[REPEATS];
        for (int i = 0; i < REPEATS; i++) {
            theirs[i] = Peer.BSDIFF.diff(oldFile, newFile).wallNanos();
            ours[i] = TimedProcess.otasimWallNanos("512m", "diff", oldFile, newFile, "-o", folder.resolve("patch"));
        }
        System.out.println(TimedProcess.againstBsdiff(ours, theirs) + "; 512 MB of heap");
    }

    private static void bySize(Path folder) throws IOException, InterruptedException {
        Path ecu = Files.writeString(
                folder.resolve("large.yaml"),
                "extends: rh850-f1l\ncode_flash:\n  blocks:\n    - {count: 768, size: 32KiB, erase: 141ms}\n");
        List<Row> rows = new ArrayList<>();
        for (Data data : Data.values()) {
            List<Long> wallNanos = new ArrayList<>();
            for (int mebibytes : SIZES_MEBIBYTES) {
                List<byte[]> pair = generate(data, mebibytes * MEBIBYTE);
                Path oldFile = Files.write(folder.resolve("old"), pair.get(0));
                Path newFile = Files.write(folder.resolve("new"), pair.get(1));
                // One printable byte, repeated, would be refused as text.
                wallNanos.add(TimedProcess.otasimWallNanos(
                        "2g", "diff", oldFile, newFile, "--raw", "--ecu", ecu, "-o", folder.resolve("patch")));
            }
            rows.add(new Row(data, wallNanos));
        }
        MarkdownTable.print(
                "synthetic data",
                rows,
                row -> row.data().name().toLowerCase(Locale.ROOT).replace('_', ' '),
                IntStream.range(0, SIZES_MEBIBYTES.size())
                        .mapToObj(i -> new Column<Row>(
                                SIZES_MEBIBYTES.get(i) + " MiB, s",
                                "%.1f",
                                row -> Figures.toSeconds(row.wallNanos().get(i))))
                        .toList());
    }

    private static List<byte[]> generate(Data data, int bytes) {
        SplittableRandom random = new SplittableRandom(bytes);
        return switch (data) {
            case FIRMWARE -> SampleFirmware.releases(1, bytes).subList(1, 3);
            case ALL_EQUAL -> edited(repeating(random, 1, bytes), random);
            case PERIODIC -> edited(repeating(random, PERIOD_BYTES, bytes), random);
            case RANDOM -> edited(repeating(random, bytes, bytes), random);
            case UNRELATED -> List.of(repeating(random, bytes, bytes), repeating(random, bytes, bytes));
        };
    }

    private static byte[] repeating(SplittableRandom random, int periodBytes, int bytes) {
        byte[] period = new byte[periodBytes];
        random.nextBytes(period);
        byte[] image = new byte[bytes];
        for (int i = 0; i < bytes; i++) {
            image[i] = period[i % periodBytes];
        }
        return image;
    }

    /** Inserts a byte into every block, so that none can be skipped. */
    private static List<byte[]> edited(byte[] image, SplittableRandom random) {
        ByteArrayOutputStream edited = new ByteArrayOutputStream();
        for (int offset = 0; offset < image.length; offset += EDIT_SPACING_BYTES) {
            edited.write(random.nextInt());
            edited.write(image, offset, Math.min(EDIT_SPACING_BYTES, image.length - offset));
        }
        return List.of(image, edited.toByteArray());
    }
}
