package otasim.workbench.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import otasim.delta.InvalidInputException;
import otasim.delta.file.UserFiles;
import otasim.gateway.ota.PackageFile;
import otasim.gateway.ota.Refusal;
import otasim.proto.Target;
import otasim.report.text.PackageText;
import otasim.report.text.PatchText;
import otasim.sim.result.PackageResult;
import otasim.sim.result.PatchResult;

/** The part of {@code inspect} that reads packages. */
final class PackageInspection {
    private PackageInspection() {}

    static void print(Path file, Output output) {
        try {
            PackageFile opened = PackageFile.open(file);
            opened.checkPayloads();
            List<String> patches = new ArrayList<>();
            for (Target target : opened.head().manifest().getTargetsList()) {
                patches.add(PatchText.summary(PatchResult.of(opened.patch(target))));
            }
            PackageResult described = PackageResult.of(opened.head());
            output.print(described, out -> PackageText.print(described, patches, out));
        } catch (Refusal refusal) {
            throw new InvalidInputException(file + ": " + refusal.getMessage(), refusal);
        } catch (IOException e) {
            throw UserFiles.failure(file, "read", e);
        }
    }
}
