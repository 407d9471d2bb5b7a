package otasim.gateway.ota;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import otasim.delta.decode.BlockOutput;
import otasim.delta.image.FlashMap;
import otasim.delta.image.PlacedImage;
import otasim.delta.patch.Patch;
import otasim.delta.patch.PatchHeader;
import otasim.delta.patch.RamBudget;
import otasim.gateway.signing.Signer;
import otasim.gateway.signing.SigningKey;
import otasim.proto.Manifest;
import otasim.proto.Target;

/** Collects targets and signs them. The same targets and key give the same bytes. */
public final class PackageWriter {
    /** The ECU that an update is for, and the limits within which its patch was made. */
    public record Recipient(String ecuId, String hardware, FlashMap flash, RamBudget budget) {}

    private final Manifest.Builder manifest = Manifest.newBuilder();
    private final List<Patch> payloads = new ArrayList<>();

    /** {@code fallback} must need no base. */
    public PackageWriter add(
            Recipient ecu,
            long release,
            PlacedImage oldImage,
            PlacedImage newImage,
            Patch patch,
            Optional<Patch> fallback) {
        PatchHeader header = patch.header();
        byte[] content = header.placed(header.masked(newImage.flat())).content();
        Target.Builder target = manifest.addTargetsBuilder()
                .setEcuId(ecu.ecuId())
                .setHardware(ecu.hardware())
                .setRelease(release)
                .setImageSha256(Digests.of(content))
                .setImageBytes(content.length)
                .setStartAddress(ecu.flash().addresses().addressOf(0))
                // A gateway that merges patches counts on the usual program buffer.
                .setRamBudgetBytes(ecu.budget().totalBytes() - ecu.budget().programBytes() + BlockOutput.BUFFER_BYTES)
                .setChunkBytes(ecu.budget().chunkBytes())
                .setPatch(Digests.describe(patch.bytes()));
        if (header.needsBase()) {
            PlacedImage base = ecu.flash().application(oldImage);
            target.setBaseSha256(Digests.of(base.content()));
            if (!header.surroundings().preserved().isEmpty()) {
                target.setPartialBaseBytes(1);
            } else if (header.oldImage().holes().contains(0)) {
                target.setPartialBaseBytes(
                        header.oldImage().bytes() - header.oldImage().checked().start() + 1);
            }
        }
        payloads.add(patch);
        fallback.ifPresent(full -> {
            target.setFallback(Digests.describe(full.bytes()));
            payloads.add(full);
        });
        return this;
    }

    public byte[] sign(SigningKey key) {
        Manifest built = manifest.build();
        PackageFormat.check(built);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.writeBytes(signedHead(built.toByteArray(), key));
        payloads.forEach(patch -> out.writeBytes(patch.bytes()));
        return out.toByteArray();
    }

    /** Everything before the payloads. */
    static byte[] signedHead(byte[] manifest, SigningKey key) {
        byte[] signed = ByteBuffer.allocate(PackageFormat.HEADER_BYTES + manifest.length)
                .put(PackageFormat.MAGIC)
                .put((byte) PackageFormat.VERSION)
                .put(key.signer().rawKey().toByteArray())
                .putInt(manifest.length)
                .put(manifest)
                .array();
        return ByteBuffer.allocate(signed.length + Signer.SIGNATURE_BYTES)
                .put(signed)
                .put(key.sign(signed))
                .array();
    }
}
