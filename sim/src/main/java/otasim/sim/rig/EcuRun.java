package otasim.sim.rig;

import java.util.Optional;
import otasim.sim.vehicle.Firmware;
import otasim.sim.vehicle.ImageSource;

/**
 * One ECU's part in a car's run.
 *
 * @param startNanos when the gateway first turned to it; for one that was skipped, the moment of that decision
 * @param waitedFor the ECU whose end let it start
 * @param busNanos the bus time that its frames took
 * @param running what it starts afterwards; empty if it has no firmware
 * @param simulated its details, with a total from its start to its end; empty if it has no firmware
 */
public record EcuRun(
        EcuScenario scenario,
        Verdict verdict,
        long startNanos,
        long endNanos,
        Optional<String> waitedFor,
        long busNanos,
        Optional<BenchEcu.Running> running,
        Optional<SimulationResult> simulated) {
    public String id() {
        return scenario.ecu().id();
    }

    /** Erasing and programming, the journal included. */
    public long flashNanos() {
        return scenario instanceof EcuScenario.SizesOnly sized
                ? sized.estimate().chosen().typical().flash()
                : simulated.orElseThrow().time().flash();
    }

    public long decodeNanos() {
        return scenario instanceof EcuScenario.SizesOnly sized
                ? sized.estimate().chosen().typical().decode()
                : simulated.orElseThrow().time().decode();
    }

    /** As its verdict has it, but an ECU without firmware is only ever "estimated". */
    public String outcomeLabel() {
        return simulated.isEmpty() && verdict.isUpdated()
                ? "estimated"
                : verdict.outcome().label();
    }

    /** The method's name, or "formula". */
    public String methodLabel() {
        return scenario instanceof EcuScenario.Simulated real
                ? real.scenario().patch().method().label()
                : "formula";
    }

    /** The name of the release that it runs afterwards, if that is one of the two. */
    public Optional<String> release() {
        Firmware firmware = scenario.ecu().firmware();
        return running.flatMap(started -> switch (started) {
                    case OLD -> firmware.oldImage();
                    case NEW -> firmware.newImage();
                    case NOTHING, CORRUPT -> Optional.empty();
                })
                .map(ImageSource::label);
    }
}
