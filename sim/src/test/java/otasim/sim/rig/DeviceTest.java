package otasim.sim.rig;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import otasim.delta.method.Method;
import otasim.ecu.flash.FlashMemory;
import otasim.ecu.flash.FlashMisuse;
import otasim.ecu.flash.FlashOperation;
import otasim.ecu.profile.Bootloader;
import otasim.link.bus.BusSettings;
import otasim.link.bus.VirtualBus;
import otasim.link.can.CanFrame;
import otasim.link.can.FramePort;
import otasim.link.clock.VirtualClock;
import otasim.link.event.EventSink;
import otasim.sim.fault.Cut;
import otasim.sim.fault.FaultPlan;
import otasim.sim.result.EcuResult;
import otasim.sim.result.Verdict;
import otasim.sim.scenario.Scenario;
import otasim.sim.scenario.VehicleScenario;
import otasim.sim.setting.Setup;

/** The rig knows a device only by its interface. */
class DeviceTest {
    private final VehicleScenario vehicle = VehicleScenario.ofOne(Scenarios.of(Method.WIDE_BLOCK, 9_000));

    @Test
    void anEcuThatStartsACorruptImageEndsItsRunAtOnce() {
        Scenario unsafe = Scenarios.withBootloader(Bootloader.NO_JOURNAL, vehicle.first());
        Cut cut = Scenarios.cutInRewrite(unsafe, 1);

        EcuResult result = Simulation.run(unsafe, FaultPlan.ofCuts(List.of(cut)), TimedSink.NONE);

        assertThat(result.verdict().outcome()).isEqualTo(Verdict.Outcome.CORRUPT_BOOT);
        assertThat(result.time().total() - cut.atNanos()).isBetween(Cut.OUTAGE_NANOS, 2 * Cut.OUTAGE_NANOS);
    }

    @Test
    void aSnapshotIsNotChangedByTheRunsThatStartFromIt() {
        List<Device.Snapshot> devices = Rig.devicesOf(vehicle, FaultPlan.NONE);
        Rig first = Rig.start(vehicle, devices, RigListener.NONE);
        first.runToEnd();
        Rig second = Rig.start(vehicle, devices, RigListener.NONE);

        assertThat(second.device(0).flash().orElseThrow().readBack())
                .isNotEqualTo(vehicle.first().newImage().flat());
        assertThat(second.runToEnd()).isEqualTo(Verdict.UPDATED);
        assertThat(second.nowNanos()).isEqualTo(first.nowNanos());
    }

    @Test
    void aMisuseOfFlashIsCaughtWhetherATimerOrAFrameCausesIt() {
        VirtualClock clock = new VirtualClock();
        VirtualBus bus = new VirtualBus(clock, BusSettings.of(500_000), 1, EventSink.NONE);
        List<FlashMisuse> caught = new ArrayList<>();
        FaultBarrier barrier = new FaultBarrier(clock, caught::add);
        FlashMemory memory = new FlashMemory(Setup.DEFAULT.ecu());
        Runnable misuse = () -> memory.apply(new FlashOperation.Program(FlashOperation.Area.CODE, 0, 1, new byte[1]));
        FramePort port = barrier.around(bus.attach(1, false));

        barrier.schedule(1, misuse);
        port.onFrame(frame -> misuse.run());
        port.reply(new CanFrame(2, false, false, new byte[1]), misuse);
        bus.attach(2, false).send(new CanFrame(1, false, false, new byte[1]), () -> {});
        clock.runAll();

        assertThat(caught).hasSize(3);
    }
}
