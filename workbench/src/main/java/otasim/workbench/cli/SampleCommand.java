package otasim.workbench.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import otasim.delta.bytes.Checksums;
import otasim.delta.file.UserFiles;
import otasim.delta.sample.SampleFirmware;
import otasim.report.document.Table;
import otasim.report.text.TextLayout;
import otasim.sim.setting.Setup;
import otasim.sim.text.Figures;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "sample",
        header = "Write four releases of a synthetic firmware.",
        description =
                "Writes v1.bin to v4.bin: generated V850-style code, pointer tables and calibration records, relinked"
                        + " for each release. It is synthetic, and would not run.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class SampleCommand implements Callable<Integer> {
    record SampleJson(boolean synthetic, List<Release> files) {}

    record Release(String path, int imageBytes, String imageSha256) {}

    @Parameters(paramLabel = "DIR", description = "The folder, which is made if need be.")
    private Path folder;

    @Option(
            names = "--size",
            paramLabel = "SIZE",
            converter = Converters.Bytes.class,
            description = "About how large each release is, such as 1MiB.")
    private long sizeBytes = SampleFirmware.DEFAULT_BYTES;

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "Another seed gives another firmware. Default: ${DEFAULT-VALUE}.")
    private long seed = Setup.DEFAULT_SEED;

    @Mixin
    private Output output;

    @Override
    public Integer call() {
        List<byte[]> images = SampleFirmware.releases(seed, (int) Math.min(Integer.MAX_VALUE, sizeBytes));
        try {
            Files.createDirectories(folder);
        } catch (IOException e) {
            throw UserFiles.failure(folder, "make", e);
        }
        List<Release> releases = new ArrayList<>();
        for (byte[] image : images) {
            Path file = folder.resolve("v" + (releases.size() + 1) + ".bin");
            UserFiles.write(file, image);
            releases.add(new Release(file.toString(), image.length, Checksums.sha256Hex(image)));
        }
        output.print(new SampleJson(true, releases), out -> {
            out.println("Wrote four releases of a synthetic firmware:");
            Table table = new Table("lr");
            releases.forEach(release -> table.row(release.path(), Figures.bytes(release.imageBytes())));
            TextLayout.print(table, out);
        });
        return Main.DONE;
    }
}
