package otasim.sim.result;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import otasim.delta.method.Method;
import otasim.sim.fault.FaultPlan;
import otasim.sim.rig.Scenarios;
import otasim.sim.rig.Simulation;
import otasim.sim.rig.TimedSink;
import otasim.sim.scenario.Scenario;

class TimelineTest {
    private final Scenario scenario = Scenarios.of(Method.BLOCK, 20_000);

    @Test
    void itsLanesAddUpToTheLedgerEvenWhenACutPreventsWork() {
        EcuResult result = Simulation.run(
                scenario, FaultPlan.ofCuts(List.of(Scenarios.cutInRewrite(scenario, 1))), TimedSink.NONE);
        TimeSpent time = result.time();
        Timeline timeline = result.timeline();

        assertThat(timeline.bus().totalNanos()).isEqualTo(time.bus());
        assertThat(timeline.flash().totalNanos()).isEqualTo(time.flash());
        assertThat(timeline.cpu().totalNanos()).isEqualTo(time.decode() + time.verify() + time.boot());
    }

    @Test
    void workStaysInItsPlaceWhileTheBinsWiden() {
        long hour = 3_600_000_000_000L;
        Occupancy occupancy = new Occupancy();
        occupancy.add(0, 1_000);
        occupancy.add(hour, 2 * hour);
        occupancy.add(3 * hour + hour / 4, 3 * hour + 3 * hour / 4);

        assertThat(occupancy.shares(4 * hour, 4)).containsExactly(new double[] {0, 1, 0, 0.5}, within(0.005));
    }
}
