package otasim.sim.chip;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import otasim.delta.InvalidInputException;
import otasim.delta.file.UserFiles;
import otasim.delta.image.ElfSymbols;
import otasim.delta.text.TextDecoding;

/** A file that describes the flash of one chip or of many. */
public sealed interface ChipFile permits TargetFile, FlmFile {
    int MAX_FILE_BYTES = 8 << 20;

    static ChipFile read(Path file) {
        return parse(file.toString(), UserFiles.read(file, MAX_FILE_BYTES));
    }

    /** Tells the format by the content; {@code file} is what messages call it. */
    static ChipFile parse(String file, byte[] content) {
        if (ElfSymbols.isElf(content)) {
            return new FlmFile(file, content);
        }
        String head = TextDecoding.decode(Arrays.copyOf(content, Math.min(content.length, 64)))
                .strip();
        if (head.startsWith("PK\3\4") || head.startsWith("<")) {
            throw new InvalidInputException(file + ": this is " + (head.startsWith("<") ? "XML" : "a zip archive")
                    + ". If it is a CMSIS pack or its description, unzip the pack and name one of its .FLM files");
        }
        return new TargetFile(file, content);
    }

    List<String> chipNames();

    /** A profile that has been loaded, and has simulated an update. A chip for which none can be made is refused. */
    StartedProfile startProfile(String chipName);
}
