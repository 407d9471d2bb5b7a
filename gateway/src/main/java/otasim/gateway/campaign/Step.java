package otasim.gateway.campaign;

import com.google.protobuf.ByteString;
import java.util.List;
import otasim.delta.patch.RamBudget;
import otasim.proto.Target;

/** What one package does for one ECU. */
record Step(String packageId, Target target) {
    String ecuId() {
        return target.getEcuId();
    }

    long release() {
        return target.getRelease();
    }

    ByteString base() {
        return target.getBaseSha256();
    }

    ByteString image() {
        return target.getImageSha256();
    }

    boolean needsNoBase() {
        return base().isEmpty();
    }

    /** Whether an ECU that reports this image, which is not the base, may hold the base among more. If so, the ECU's own check decides. */
    boolean mayBeBaseIn(ByteString imageSha256, int imageBytes) {
        return target.getPartialBaseBytes() > 0
                && imageBytes >= target.getPartialBaseBytes()
                && !imageSha256.equals(image());
    }

    RamBudget budget() {
        return new RamBudget(target.getRamBudgetBytes(), target.getChunkBytes());
    }

    static List<String> packageIds(List<Step> steps) {
        return steps.stream().map(Step::packageId).toList();
    }
}
