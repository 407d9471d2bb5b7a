package otasim.gateway.ota;

import com.google.protobuf.ByteString;
import java.util.HexFormat;
import java.util.Optional;
import otasim.delta.bytes.Checksums;
import otasim.proto.Payload;

/** SHA-256 values as manifests and the store hold them. */
public final class Digests {
    static final int BYTES = 32;

    private static final int SHORT_BYTES = 8;

    private Digests() {}

    public static ByteString of(byte[] content) {
        return ByteString.copyFrom(Checksums.sha256(content));
    }

    public static Payload describe(byte[] content) {
        return Payload.newBuilder()
                .setLength(content.length)
                .setSha256(of(content))
                .build();
    }

    public static String hex(ByteString digest) {
        return HexFormat.of().formatHex(digest.toByteArray());
    }

    public static Optional<String> hexUnlessEmpty(ByteString digest) {
        return digest.isEmpty() ? Optional.empty() : Optional.of(hex(digest));
    }

    /** Enough to tell images or packages apart. */
    public static String shortHex(ByteString digest) {
        return hex(digest.substring(0, Math.min(SHORT_BYTES, digest.size())));
    }
}
