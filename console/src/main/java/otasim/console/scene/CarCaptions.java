package otasim.console.scene;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import otasim.sim.result.Verdict;
import otasim.sim.setting.Settings;
import otasim.sim.text.Figures;

/** Explains an instant of a whole car's update. */
final class CarCaptions {
    private static final int MAX_NAMED = 3;

    private CarCaptions() {}

    static Caption of(List<EcuSnapshot> ecus) {
        List<EcuSnapshot> working =
                ecus.stream().filter(EcuSnapshot::isUnderWay).toList();
        long doneCount =
                ecus.stream().filter(ecu -> ecu.gateway().hasSucceeded()).count();
        List<EcuSnapshot> returning = working.stream()
                .filter(ecu -> ecu.view().filter(EcuView::goesBack).isPresent())
                .toList();
        if (!returning.isEmpty()) {
            return new Caption(
                    Caption.Tone.RECOVERY,
                    "Going back to the old image: " + names(returning.stream().map(EcuSnapshot::run)),
                    "A new application has failed its self-test. Its whole group goes back, so that no mix of releases stays in the car.");
        }
        String done = doneCount == 0 ? "" : "; " + doneCount + " of " + ecus.size() + " done";
        if (working.isEmpty()) {
            return Caption.plain(
                    "The gateway chooses what comes next" + done, "That depends on how the updates so far have ended.");
        }
        return Caption.plain(
                (working.size() == 1
                                ? "The gateway updates " + working.get(0).name()
                                : "The gateway updates " + working.size() + " ECUs at once")
                        + done,
                why(ecus, working));
    }

    static Caption atEnd(List<EcuRun> ecus, RunEnd end) {
        List<EcuRun> others =
                ecus.stream().filter(ecu -> !ecu.end().verdict().isUpdated()).toList();
        if (others.isEmpty()) {
            return new Caption(
                    Caption.Tone.GOOD,
                    "The whole car is updated in " + Figures.duration(end.nanos()),
                    "It is ready only when its last ECU is, however quick the others were." + end.costOfCuts());
        }
        String tally = " Updated: " + (ecus.size() - others.size()) + " of " + Figures.count(ecus.size(), "ECU") + ".";
        EcuRun worst = Collections.max(
                others, Comparator.comparing(ecu -> ecu.end().verdict().outcome()));
        if (worst.end().verdict().outcome() == Verdict.Outcome.ROLLED_BACK) {
            boolean hasGroup = others.stream()
                    .anyMatch(ecu -> ecu.ecu().setup().given(Settings.GROUP).isPresent());
            return new Caption(
                    Caption.Tone.RECOVERY,
                    "Rolled back: " + names(others.stream()),
                    "A new application has failed its self-test, so the old image runs again"
                            + (hasGroup ? " in its whole group." : ".") + tally);
        }
        Caption caption = worst.end().caption().about(worst.names().ecu());
        return new Caption(caption.tone(), caption.what(), caption.why() + tally);
    }

    /** It speaks of what lasts, since a sentence that changed with each erase could not be read. */
    private static String why(List<EcuSnapshot> ecus, List<EcuSnapshot> working) {
        long busCount =
                working.stream().map(ecu -> ecu.run().names().bus()).distinct().count();
        String sharing = working.size() > busCount
                ? "ECUs on one bus take turns: while one erases and writes its flash, the bus feeds another."
                : "An ECU that has its bus to itself leaves it idle whenever its flash is busy.";
        return sharing
                + ecus.stream()
                        .filter(ecu -> !ecu.awaited().isEmpty())
                        .findFirst()
                        .map(ecu ->
                                " The ECU " + ecu.name() + " must wait for " + String.join(", ", ecu.awaited()) + ".")
                        .orElse("");
    }

    private static String names(Stream<EcuRun> ecus) {
        List<String> names = ecus.map(ecu -> ecu.names().ecu()).toList();
        return names.size() > MAX_NAMED ? names.size() + " ECUs" : String.join(", ", names);
    }
}
