package otasim.sim.rig;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import otasim.sim.result.Verdict;
import otasim.sim.setting.OwnBootloader;
import otasim.sim.vehicle.Vehicle;
import otasim.sim.vehicle.VehicleEcu;

/** The rules that no device can judge alone: which image had to run on it in the end, and that its group is on one release. */
final class Expectations {
    private Expectations() {}

    /** {@code findings} are in the vehicle's order. The gateway never began with the ECUs in {@code leftAlone}. */
    static List<Device.Finding> check(Vehicle vehicle, List<Device.Finding> findings, Set<String> leftAlone) {
        Map<String, Device.Finding> byId = new HashMap<>();
        vehicle.ecus().forEach(ecu -> byId.put(ecu.id(), findings.get(byId.size())));
        return vehicle.ecus().stream()
                .map(ecu -> {
                    Device.Finding found = Objects.requireNonNull(byId.get(ecu.id()));
                    if (leftAlone.contains(ecu.id()) && hadToStayOld(found.verdict(), vehicle, ecu)) {
                        return new Device.Finding(
                                new Verdict(
                                        Verdict.Outcome.FAILED,
                                        Optional.empty(),
                                        found.verdict().reason()),
                                found.running());
                    }
                    boolean groupFailed = vehicle.groupOf(ecu).stream()
                            .map(member -> Objects.requireNonNull(byId.get(member.id())))
                            .anyMatch(mate -> !mate.verdict().isUpdated());
                    return ecu.setup().ownBootloader().isPresent()
                                    || found.running().isEmpty()
                            ? found
                            : new Device.Finding(
                                    check(found.verdict(), vehicle.expectedOn(ecu), groupFailed), found.running());
                })
                .toList();
    }

    private static boolean hadToStayOld(Verdict verdict, Vehicle vehicle, VehicleEcu ecu) {
        return verdict.outcome() == Verdict.Outcome.FAILED && vehicle.expectedOn(ecu) == OwnBootloader.Expected.OLD;
    }

    private static Verdict check(Verdict verdict, OwnBootloader.Expected expected, boolean groupFailed) {
        if (verdict.isUpdated() && groupFailed) {
            return new Verdict(
                    Verdict.Outcome.UNRECOVERABLE,
                    Verdict.Rule.MIXED_GROUP,
                    "it runs the new release, and another ECU of its group does not");
        }
        if (verdict.isUpdated() && expected == OwnBootloader.Expected.OLD) {
            return new Verdict(
                    Verdict.Outcome.FAILED,
                    Verdict.Rule.WRONG_IMAGE,
                    "the new image runs in the end, and not the old one. To test the way back, add --self-test fail");
        }
        return verdict.outcome() == Verdict.Outcome.ROLLED_BACK && expected == OwnBootloader.Expected.NEW
                ? new Verdict(Verdict.Outcome.ROLLED_BACK, Verdict.Rule.WRONG_IMAGE, verdict.reason())
                : verdict;
    }
}
