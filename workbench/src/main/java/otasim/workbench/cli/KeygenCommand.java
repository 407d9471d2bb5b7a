package otasim.workbench.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import otasim.gateway.signing.SigningKey;
import otasim.sim.text.Quoted;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "keygen",
        header = "Make a key pair for signing packages.",
        description =
                "Writes an Ed25519 private key to KEY and its public key to KEY.pub, as PEM. It never overwrites a"
                        + " file.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class KeygenCommand implements Callable<Integer> {
    record KeyJson(String privateKey, String publicKey, String fingerprint) {}

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "KEY",
            description = "Where to write the private key.")
    private Path keyFile;

    @Mixin
    private Output output;

    @Override
    public Integer call() {
        Output.requireWritable(List.of(), keyFile);
        SigningKey key = SigningKey.generate();
        key.write(keyFile);
        KeyJson written = new KeyJson(
                keyFile.toString(),
                SigningKey.publicFileOf(keyFile).toString(),
                key.signer().fingerprint());
        output.print(
                written,
                out -> out.println(Quoted.visible("Wrote key " + written.fingerprint() + ". Keep "
                        + written.privateKey() + " secret, and give " + written.publicKey() + " to the gateway.")));
        return Main.DONE;
    }
}
