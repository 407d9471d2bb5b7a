package otasim.workbench.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import otasim.delta.columnar.CacheGeometry;
import otasim.delta.columnar.CodingSet;
import otasim.delta.columnar.ColumnarFile;
import otasim.delta.file.UserFiles;
import otasim.sim.text.Figures;
import otasim.sim.text.Quoted;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "columnar",
        header = "Compress a data file of fixed-length records.",
        description = "For calibration tables and maps. Each group of records can be unpacked alone.",
        subcommands = {ColumnarCommand.Pack.class, ColumnarCommand.Unpack.class})
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ColumnarCommand {
    record ColumnarJson(
            int dataBytes, int packedBytes, int recordBytes, int recordsPerGroup, int groups, int writtenBytes) {}

    private ColumnarCommand() {}

    @Command(
            name = "pack",
            header = "Compress a file of records.",
            description = "Codes each byte column of each group of records in whichever way is smallest.")
    static final class Pack implements Callable<Integer> {
        @Parameters(paramLabel = "DATA", description = "Any file of up to 64 MiB, read as it is.")
        private Path dataFile;

        @Option(
                names = {"-o", "--output"},
                required = true,
                paramLabel = "FILE.otc",
                description = "Where to write it.")
        private Path packedFile;

        @Option(
                names = "--record-length",
                paramLabel = "N",
                converter = Converters.SmallBytes.class,
                description = "The length of a record, up to 4096. Default: detected, up to 256.")
        private @Nullable Integer recordBytes;

        @Option(
                names = "--codings",
                paramLabel = "SET",
                description = "full (default): all ten, the smallest. fast: two, the quickest to unpack.")
        private CodingSet codings = CodingSet.FULL;

        @Option(
                names = "--cache-size",
                paramLabel = "SIZE",
                converter = Converters.SmallBytes.class,
                description = "The reader's data cache, which bounds a group. Default: 32KiB.")
        private int cacheBytes = CacheGeometry.DEFAULT.bytes();

        @Option(names = "--cache-ways", paramLabel = "N", description = "Default: 8.")
        private int cacheWays = CacheGeometry.DEFAULT.ways();

        @Option(names = "--cache-replacement", paramLabel = "RULE", description = "lru (default) or fifo.")
        private CacheGeometry.Replacement replacement = CacheGeometry.DEFAULT.replacement();

        @Mixin
        private Output output;

        @Override
        public Integer call() {
            Output.requireWritable(List.of(dataFile), packedFile);
            CacheGeometry cache = new CacheGeometry(cacheBytes, cacheWays, replacement);
            byte[] packed = ColumnarFile.pack(
                    UserFiles.read(dataFile, ColumnarFile.MAX_DATA_BYTES),
                    recordBytes == null ? OptionalInt.empty() : OptionalInt.of(recordBytes),
                    codings,
                    cache);
            return write(packedFile, packed, ColumnarFile.open(packedFile.toString(), packed), output);
        }
    }

    @Command(
            name = "unpack",
            header = "Restore a packed file, or one group of it.",
            description = "Nothing is written unless every group read passes its checksum.")
    static final class Unpack implements Callable<Integer> {
        @Parameters(paramLabel = "FILE.otc", description = "A file from `otasim columnar pack`.")
        private Path packedFile;

        @Option(
                names = {"-o", "--output"},
                required = true,
                paramLabel = "DATA",
                description = "Where to write the records.")
        private Path dataFile;

        @Option(names = "--group", paramLabel = "N", description = "Unpack only this group, counted from 0.")
        private @Nullable Integer group;

        @Mixin
        private Output output;

        @Override
        public Integer call() {
            Output.requireWritable(List.of(packedFile), dataFile);
            ColumnarFile file =
                    ColumnarFile.open(packedFile.toString(), UserFiles.read(packedFile, ColumnarFile.MAX_FILE_BYTES));
            return write(dataFile, group == null ? file.unpack() : file.group(group), file, output);
        }
    }

    private static int write(Path target, byte[] content, ColumnarFile file, Output output) {
        UserFiles.write(target, content);
        output.print(
                new ColumnarJson(
                        file.dataBytes(),
                        file.packedBytes(),
                        file.recordBytes(),
                        file.recordsPerGroup(),
                        file.groupCount(),
                        content.length),
                out -> {
                    out.println(
                            "Wrote " + Quoted.visible(target.toString()) + ": " + Figures.bytes(content.length) + ".");
                    out.println("The data has " + Figures.bytes(file.dataBytes()) + " in records of "
                            + Figures.bytes(file.recordBytes()) + ". Packed, it takes "
                            + Figures.percent(file.packedBytes(), file.dataBytes()) + " of that, in "
                            + Figures.count(file.groupCount(), "group") + " of up to "
                            + Figures.count(file.recordsPerGroup(), "record") + ".");
                });
        return Main.DONE;
    }
}
