package otasim.workbench.interop;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import otasim.delta.bytes.Checksums;
import otasim.gateway.ota.PackageFile;
import otasim.gateway.signing.Signer;
import otasim.workbench.cli.Cli;

@Tag("long")
class OpensslTest {
    private static final int HEADER_BYTES = 41;

    @TempDir
    Path folder;

    @Test
    void opensslReadsOurKeysAndChecksOurSignature() throws Exception {
        Path key = folder.resolve("key");
        String fingerprint = Cli.succeed("keygen", "-o", key, "--json")
                .json()
                .get("fingerprint")
                .asString();
        Path publicKey = folder.resolve("key.pub");
        assertThat(Tool.run(folder, "openssl", "pkey", "-in", key, "-pubout")).isEqualTo(Files.readAllLines(publicKey));
        Path der = folder.resolve("der");
        Tool.run(folder, "openssl", "pkey", "-pubin", "-in", publicKey, "-outform", "DER", "-out", der);
        assertThat(Checksums.sha256Hex(Files.readAllBytes(der))).startsWith(fingerprint);

        byte[] bytes = Files.readAllBytes(pack(key));
        int signedBytes = HEADER_BYTES + ByteBuffer.wrap(bytes).getInt(HEADER_BYTES - Integer.BYTES);
        Path signed = Files.write(folder.resolve("signed"), Arrays.copyOf(bytes, signedBytes));
        Path signature = Files.write(
                folder.resolve("signature"),
                Arrays.copyOfRange(bytes, signedBytes, signedBytes + Signer.SIGNATURE_BYTES));

        assertThat(Tool.run(
                        folder,
                        "openssl",
                        "pkeyutl",
                        "-verify",
                        "-pubin",
                        "-inkey",
                        publicKey,
                        "-rawin",
                        "-in",
                        signed,
                        "-sigfile",
                        signature))
                .containsExactly("Signature Verified Successfully");
    }

    @Test
    void opensslsKeysSignAndAreTrusted() throws Exception {
        Path key = folder.resolve("key");
        Path publicKey = folder.resolve("key.pub");
        Tool.run(folder, "openssl", "genpkey", "-algorithm", "ed25519", "-text", "-out", key);
        Tool.run(folder, "openssl", "pkey", "-in", key, "-pubout", "-out", publicKey);
        List<Signer> trusted = Signer.read(publicKey);

        assertThat(PackageFile.openTrusted(pack(key), Set.copyOf(trusted))
                        .head()
                        .signer())
                .isEqualTo(trusted.get(0));
    }

    private Path pack(Path key) throws IOException {
        Path image = Files.write(folder.resolve("image.bin"), new byte[] {1, 2, 3});
        Path file = folder.resolve("a.ota");
        Cli.succeed(
                "pack", image, image, "--method", "full", "--target", "body", "--release", 1, "--key", key, "-o", file);
        return file;
    }
}
