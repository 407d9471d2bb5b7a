package otasim.console.flow;

import java.util.ArrayList;
import java.util.List;
import otasim.console.scene.Caption;
import otasim.console.scene.Recording;
import otasim.gateway.ota.PackageCheck;

/** Tells an update's whole way. Sizes, hashes, keys, checks and times are real; the server and the mobile network are only told. */
public final class Flow {
    private Flow() {}

    public static List<FlowStep> of(Delivery delivery, Recording recording) {
        List<FlowStep> steps = new ArrayList<>(MakerSteps.of(delivery));
        steps.addAll(GatewaySteps.of(delivery));
        steps.addAll(
                delivery.failedCheck().isPresent()
                        ? List.of(GatewaySteps.refusalReport())
                        : EcuSteps.of(delivery, recording));
        return steps;
    }

    public static Caption refusalOf(PackageCheck check) {
        return Caption.ofRefusedPackage(GatewaySteps.whyRefused(check));
    }
}
