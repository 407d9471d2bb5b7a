package otasim.sim.rig;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import otasim.ecu.flash.FlashMemory;
import otasim.ecu.flash.FlashMisuse;
import otasim.ecu.flash.TearModel;
import otasim.gateway.update.UpdateJob;
import otasim.gateway.update.UpdateResult;
import otasim.link.can.CanBus;
import otasim.link.clock.Scheduler;
import otasim.link.event.EventSink;
import otasim.link.uds.Staging;
import otasim.sim.estimate.Formula;
import otasim.sim.vehicle.VehicleEcu;

/** An ECU with firmware: the same {@link BenchEcu} and {@link Ledger} as in a single simulation. */
final class EmulatedDevice implements Device {
    /** The published decoder's cost, which is good enough to rank ECUs. */
    private static final int DECODE_CYCLES_PER_BYTE = 100;

    private final Scenario scenario;
    private final Ledger ledger;
    private final BenchEcu bench;
    private @Nullable FlashMisuse misuse;

    /** {@code ledger} must hear all that goes to {@code events}. */
    EmulatedDevice(
            EcuScenario.Simulated part,
            FaultPlan faults,
            Scheduler clock,
            CanBus bus,
            Ledger ledger,
            EventSink events) {
        VehicleEcu ecu = part.ecu();
        scenario = part.scenario();
        this.ledger = ledger;
        FlashMemory memory = ecu.explaining(() -> {
            FlashMemory flash = Rig.factoryFlash(scenario);
            faults.failingBlocks().stream()
                    .filter(failing -> failing.ecu().map(ecu.id()::equals).orElse(true))
                    .forEach(failing -> failing.applyTo(flash));
            return flash;
        });
        bench = new BenchEcu(ecu.id(), scenario, ecu.ids(), memory, new Guard(clock), bus, events);
        bench.ecu().startRunning();
    }

    @Override
    public UpdateJob job() {
        return scenario.job();
    }

    @Override
    public double nanosPerByte() {
        Setup setup = scenario.setup();
        boolean stagesInFlash = setup.mode().staging() == Staging.FLASH
                && scenario.patch().blocks().stream()
                        .anyMatch(block -> block.header().readsOwnBlock());
        int sampleBytes = 1 << 20;
        Formula formula = Formula.of(
                setup.ecu(),
                setup.link(),
                0,
                sampleBytes,
                setup.ecu().cpu().nanosOfCycles((long) DECODE_CYCLES_PER_BYTE * sampleBytes));
        return (double) (formula.decode() + formula.flash() * (stagesInFlash ? 2 : 1)) / sampleBytes;
    }

    @Override
    public void cut(Cut cut) {
        bench.cut(cut);
    }

    @Override
    public Finding judge(UpdateResult result) {
        try {
            if (misuse == null) {
                Verdict verdict = bench.judge(result);
                return new Finding(
                        verdict, Optional.of(verdict.isUpdated() ? BenchEcu.Running.NEW : bench.settledStart()));
            }
        } catch (FlashMisuse e) {
            misuse = e;
        }
        return new Finding(Verdict.of(misuse), Optional.of(BenchEcu.Running.NOTHING));
    }

    @Override
    public Optional<SimulationResult> details(Verdict verdict, long totalNanos) {
        byte[] readBack = bench.readBack();
        byte[] expected = scenario.newImage().content();
        // Results of many runs are kept, and need not each hold a copy of the same bytes.
        return Optional.of(ledger.result(verdict, totalNanos, Arrays.equals(readBack, expected) ? expected : readBack));
    }

    /** A bootloader that breaks a rule of the flash halts for good, and the rest of the car goes on. */
    private final class Guard implements Scheduler {
        private final Scheduler clock;

        Guard(Scheduler clock) {
            this.clock = clock;
        }

        @Override
        public long nowNanos() {
            return clock.nowNanos();
        }

        @Override
        public Timer schedule(long delayNanos, Runnable task) {
            return clock.schedule(delayNanos, () -> {
                try {
                    if (misuse == null) {
                        task.run();
                    }
                } catch (FlashMisuse e) {
                    misuse = e;
                    bench.ecu().cutPower(TearModel.PARTIAL, 0);
                }
            });
        }
    }
}
