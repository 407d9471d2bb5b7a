package otasim.console.scene;

import java.util.List;
import java.util.Optional;
import otasim.gateway.update.UpdateEvent;
import otasim.gateway.update.UpdateResult;
import otasim.sim.result.Verdict;
import otasim.sim.setting.Settings;
import otasim.sim.text.Figures;
import otasim.sim.text.Quoted;

/**
 * One ECU of a recording at one instant.
 *
 * @param view empty if only its sizes are known, so that there is no flash to look into
 */
record EcuSnapshot(EcuRun run, long nanos, Optional<EcuView> view, GatewayState gateway) {
    String name() {
        return run.names().ecu();
    }

    boolean hasEnded() {
        return nanos >= run.end().nanos();
    }

    boolean isUnderWay() {
        return gateway.step().isPresent() && gateway.result().isEmpty();
    }

    long outOfServiceNanos() {
        return view.map(ecu -> ecu.state().outOfServiceNanos(nanos)).orElse(0L);
    }

    /** {@code isForged} says that the new image is an attacker's. */
    EcuCard card(boolean isForged) {
        return new EcuCard(
                name(),
                hardware(),
                isForged && mode() == EcuCard.Mode.NEW_APPLICATION ? EcuCard.Mode.FORGED_APPLICATION : mode(),
                view.map(ecu -> ecu.banksAt(nanos)).orElse(List.of()),
                view.map(EcuView::inside),
                view.isPresent() ? "" : "Only the sizes of this ECU's update are known, so there is no flash to show.");
    }

    EcuSummary summary() {
        return new EcuSummary(
                name(),
                hardware(),
                status(),
                progress(),
                gateway.sentBytes(),
                gateway.patch().bytes().length,
                view.map(EcuView::writtenBlocks).orElse(0),
                view.isPresent() ? gateway.patch().blocks().size() : 0,
                Math.min(nanos, run.end().nanos()),
                outOfServiceNanos(),
                run.ecu().after().stream().map(Quoted::visible).toList(),
                run.ecu().setup().given(Settings.GROUP).map(Quoted::visible).orElse(""));
    }

    /** Empty unless it stands still for the sake of other ECUs that must come first. */
    List<String> awaited() {
        return gateway.step().isEmpty() && gateway.result().isEmpty() ? run.awaitedAt(nanos) : List.of();
    }

    private String hardware() {
        return Quoted.visible(run.ecu().setup().ecu().name());
    }

    private EcuCard.Mode mode() {
        if (hasEnded() && run.end().verdict().outcome() == Verdict.Outcome.CORRUPT_BOOT) {
            return EcuCard.Mode.CORRUPT_APPLICATION;
        }
        return view.map(EcuView::mode)
                .orElse(
                        gateway.hasSucceeded()
                                ? EcuCard.Mode.NEW_APPLICATION
                                : isUnderWay() ? EcuCard.Mode.BOOTLOADER : EcuCard.Mode.OLD_APPLICATION);
    }

    private EcuSummary.Progress progress() {
        if (mode() == EcuCard.Mode.OFF || mode() == EcuCard.Mode.CORRUPT_APPLICATION) {
            return EcuSummary.Progress.FAILED;
        }
        return gateway.result()
                .map(result -> result instanceof UpdateResult.Updated
                        ? EcuSummary.Progress.UPDATED
                        : result instanceof UpdateResult.RolledBack
                                ? EcuSummary.Progress.ROLLED_BACK
                                : EcuSummary.Progress.FAILED)
                .orElse(isUnderWay() ? EcuSummary.Progress.WORKING : EcuSummary.Progress.WAITING);
    }

    private String status() {
        return switch (progress()) {
            case UPDATED -> "Updated";
            case ROLLED_BACK -> "Back on the old image";
            case FAILED -> mode() == EcuCard.Mode.OFF ? "No power" : "Not updated";
            case WAITING -> awaited().isEmpty() ? "Waits for its turn" : "Waits for " + String.join(", ", awaited());
            case WORKING -> work();
        };
    }

    /** Having sent the whole patch is not the end, so this never speaks of a percentage. */
    private String work() {
        if (view.filter(EcuView::isOnTrial).isPresent()) {
            return "Tests itself";
        }
        if (view.filter(EcuView::isInstallingAlone).isPresent()
                || gateway.step().equals(Optional.of(UpdateEvent.Step.TRANSFERRING))) {
            return view.map(ecu -> ecu.isStoring()
                            ? "Stores its patch"
                            : ecu.writtenBlocks() + " of "
                                    + Figures.count(gateway.patch().blocks().size(), "block")
                                    + (ecu.goesBack() ? " restored" : " written"))
                    .orElse(gateway.hasSentAll() ? "All sent, still writing" : "Takes its patch");
        }
        if (gateway.isConfirming() || gateway.step().equals(Optional.of(UpdateEvent.Step.RESETTING))) {
            return "Restarts";
        }
        if (gateway.step().equals(Optional.of(UpdateEvent.Step.CHECKING))) {
            return view.filter(EcuView::isStoring).isPresent() ? "Stores its patch" : "Checks its image";
        }
        return "Talks to the gateway";
    }
}
