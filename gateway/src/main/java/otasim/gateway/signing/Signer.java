package otasim.gateway.signing;

import com.google.protobuf.ByteString;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PublicKey;
import java.security.Signature;
import java.security.spec.X509EncodedKeySpec;
import java.util.ArrayList;
import java.util.List;
import otasim.delta.bytes.Checksums;

/** A public key. */
public record Signer(ByteString rawKey) {
    public static final int KEY_BYTES = 32;
    public static final int SIGNATURE_BYTES = 64;

    static final String ALGORITHM = "Ed25519";

    /** What stands before the key's own bytes in a SubjectPublicKeyInfo, RFC 8410. */
    private static final ByteString DER_PREFIX = ByteString.fromHex("302a300506032b6570032100");

    private static final int FINGERPRINT_DIGITS = 16;

    /** A file may hold several keys. */
    public static List<Signer> read(Path file) {
        List<Signer> signers = new ArrayList<>();
        for (byte[] der : Pem.read(file, Pem.PUBLIC)) {
            try {
                signers.add(of(decode(der)));
            } catch (GeneralSecurityException e) {
                throw Pem.notEd25519(file, e);
            }
        }
        return signers;
    }

    static Signer of(PublicKey key) {
        return new Signer(ByteString.copyFrom(key.getEncoded()).substring(DER_PREFIX.size()));
    }

    public boolean hasSigned(byte[] message, byte[] signature) {
        try {
            Signature verifier = Signature.getInstance(ALGORITHM);
            verifier.initVerify(decode(der()));
            verifier.update(message);
            return verifier.verify(signature);
        } catch (GeneralSecurityException e) {
            // The key or the signature is no point of the curve.
            return false;
        }
    }

    /** The start of the SHA-256 of the key in DER form. */
    public String fingerprint() {
        return Checksums.sha256Hex(der()).substring(0, FINGERPRINT_DIGITS);
    }

    byte[] der() {
        return DER_PREFIX.concat(rawKey).toByteArray();
    }

    private static PublicKey decode(byte[] der) throws GeneralSecurityException {
        return KeyFactory.getInstance(ALGORITHM).generatePublic(new X509EncodedKeySpec(der));
    }
}
