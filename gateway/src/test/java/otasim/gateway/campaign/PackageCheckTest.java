package otasim.gateway.campaign;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import otasim.gateway.ota.PackageCheck;
import otasim.gateway.ota.PackageHead;
import otasim.gateway.ota.Packages;
import otasim.gateway.ota.Refusal;
import otasim.gateway.signing.Signer;

class PackageCheckTest {
    private static final Set<Signer> TRUSTED = Set.of(Packages.KEY.signer());

    @TempDir
    Path folder;

    /** The package is release 2. It starts with a fault for every check, and loses one at each step. */
    @Test
    void aRefusalNamesTheFirstCheckThatFails() throws IOException {
        byte[] good = Packages.forEcus("body");
        byte[] badPatch = flipped(good, good.length - 1);
        byte[] badSignatureToo = flipped(
                badPatch, PackageHead.read(new ByteArrayInputStream(good)).bytes() - 1);

        assertThat(failedCheck(badSignatureToo, Set.of(), 2)).contains(PackageCheck.SIGNATURE);
        assertThat(failedCheck(badPatch, Set.of(), 2)).contains(PackageCheck.SIGNER);
        assertThat(failedCheck(badPatch, TRUSTED, 2)).contains(PackageCheck.CONTENTS);
        assertThat(failedCheck(good, TRUSTED, 2)).contains(PackageCheck.RELEASE);
        assertThat(failedCheck(good, TRUSTED, 1)).isEmpty();
    }

    private static byte[] flipped(byte[] bytes, int index) {
        byte[] copy = bytes.clone();
        copy[index] ^= 1;
        return copy;
    }

    private Optional<PackageCheck> failedCheck(byte[] bytes, Set<Signer> trusted, long installedRelease)
            throws IOException {
        try {
            Admission.check(Files.write(folder.resolve("a.ota"), bytes), trusted, installedRelease);
            return Optional.empty();
        } catch (Refusal refusal) {
            return Optional.of(refusal.check().orElseThrow());
        }
    }
}
