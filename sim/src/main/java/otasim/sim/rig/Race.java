package otasim.sim.rig;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import otasim.delta.method.Method;
import otasim.ecu.profile.EcuProfile;
import otasim.gateway.sequence.Sequence;
import otasim.gateway.sequence.Step;
import otasim.link.profile.LinkProfile;
import otasim.link.uds.PatchMode;
import otasim.link.uds.Staging;
import otasim.sim.parallel.Memo;
import otasim.sim.result.EcuResult;
import otasim.sim.scenario.Scenario;
import otasim.sim.setting.Settings;
import otasim.sim.setting.Setup;

/** Finds the fastest of several ways to make one update. It remembers its runs, and makes none twice. */
public final class Race {
    /**
     * The formula takes bit stuffing, background traffic and error frames at their mean, so a run can be a little quicker. */
    private static final double FORMULA_MARGIN = 0.9;

    /** All that decides a run's course. */
    private record Conditions(Method method, EcuProfile ecu, LinkProfile link, PatchMode mode, Sequence sequence) {}

    private final Memo<Conditions, EcuResult> runs = new Memo<>();

    /** All scenarios of one race have the same images and seed, and for each method the same patch. */
    public EcuResult run(Scenario scenario) {
        Scenario plain = scenario.stagesAnything()
                ? scenario
                : scenario.with(scenario.setup().with(Settings.STAGING, Staging.FLASH));
        Setup setup = plain.setup();
        return runs.get(
                new Conditions(plain.patch().method(), setup.ecu(), setup.link(), setup.mode(), setup.sequence()),
                () -> Simulation.run(plain));
    }

    /** Among those that update the ECU; of equals, the first. One that the bus alone makes too slow is not simulated. */
    public Optional<Scenario> fastest(List<Scenario> candidates) {
        List<Scenario> finishers = new ArrayList<>();
        long bestNanos = Long.MAX_VALUE;
        for (Scenario candidate : candidates.stream()
                .sorted(Comparator.comparingLong(Race::busNanos))
                .toList()) {
            if (FORMULA_MARGIN * busNanos(candidate) <= bestNanos
                    && run(candidate).verdict().isUpdated()) {
                finishers.add(candidate);
                bestNanos = Math.min(bestNanos, run(candidate).time().total());
            }
        }
        return candidates.stream()
                .filter(finishers::contains)
                .min(Comparator.comparingLong(candidate -> run(candidate).time().total()));
    }

    private static long busNanos(Scenario scenario) {
        LinkProfile link = scenario.setup().link();
        boolean maySilenceBus = scenario.setup()
                .sequence()
                .steps()
                .anyMatch(step -> step.action() instanceof Step.Send send && send.functional());
        return (maySilenceBus ? link.withBackground(List.of()) : link)
                .formula(scenario.patch().bytes().length)
                .totalNanos();
    }
}
