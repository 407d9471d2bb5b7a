package otasim.sim.rig;

import static org.assertj.core.api.Assertions.assertThat;
import static otasim.sim.rig.Cars.ecu;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import otasim.ecu.Ecu;
import otasim.ecu.Factory;
import otasim.gateway.schedule.EcuOutcome;
import otasim.gateway.schedule.Pacing;
import otasim.gateway.schedule.ScheduledUpdate;
import otasim.gateway.schedule.UpdateSchedule;
import otasim.link.bus.VirtualBus;
import otasim.link.clock.VirtualClock;
import otasim.link.event.EventSink;
import otasim.link.profile.LinkProfile;
import otasim.link.transport.Transport;
import otasim.sim.scenario.EcuScenario;
import otasim.sim.scenario.Scenario;
import otasim.sim.scenario.VehicleScenario;
import otasim.sim.vehicle.VehicleEcu;

/** The gateway's schedule as a live gateway meets it: ECUs that are absent, and campaigns that are called off. */
class UpdateScheduleTest {
    private static final long SECOND_NANOS = 1_000_000_000;

    @TempDir
    Path folder;

    private final VirtualClock clock = new VirtualClock();
    private final Map<String, EcuOutcome> outcomes = new HashMap<>();
    private final Map<String, Long> endNanos = new HashMap<>();
    private long gatewayEvents;

    private List<ScheduledUpdate> updates(String yaml, String... absent) {
        VehicleScenario car = Cars.scenario(folder, yaml);
        LinkProfile link = car.ecus().get(0).ecu().setup().link();
        VirtualBus bus = new VirtualBus(clock, link.bus(), 1, EventSink.NONE);
        List<ScheduledUpdate> updates = new ArrayList<>();
        for (EcuScenario part : car.ecus()) {
            VehicleEcu ecu = part.ecu();
            Scenario scenario = ((EcuScenario.Simulated) part).scenario();
            if (!List.of(absent).contains(ecu.id())) {
                new Ecu(
                                ecu.config(),
                                Factory.program(ecu.setup().ecu(), scenario.oldImage()),
                                clock,
                                () -> bus.attach(ecu.ids().request(), false),
                                EventSink.NONE)
                        .startRunning();
            }
            Transport transport =
                    link.testerTransport(clock, bus.attach(ecu.ids().response(), false), ecu.ids());
            updates.add(
                    new ScheduledUpdate(ecu.id(), ecu.bus(), link, transport, scenario.job(), ecu.after(), event -> {
                        gatewayEvents++;
                        endNanos.put(ecu.id(), clock.nowNanos());
                    }));
        }
        return updates;
    }

    private UpdateSchedule start(List<ScheduledUpdate> updates) {
        UpdateSchedule schedule = new UpdateSchedule(clock, updates, Pacing.INTERLEAVED, outcomes::putAll);
        schedule.start();
        return schedule;
    }

    @ParameterizedTest
    @ValueSource(strings = {"can-50k", "isotp-500k"})
    void anUrgentEcuThatNeverAnswersHoldsNobodyUp(String link) {
        start(updates(
                "link: " + link + "\necus:\n" + ecu("absent", 24, "") + ecu("next", 2, ", after: absent")
                        + ecu("other", 8, ""),
                "absent"));
        clock.runAll();

        assertThat(outcomes.get("other").isUpdated()).isTrue();
        assertThat(endNanos.get("other")).isLessThan(3 * SECOND_NANOS);
        assertThat(outcomes.get("absent").toString()).contains("has not answered");
        assertThat(outcomes.get("next")).isEqualTo(new EcuOutcome.Skipped("absent"));
    }

    @Test
    void aCancelledScheduleFallsSilentAndALaterOneFinishes() {
        List<ScheduledUpdate> updates =
                updates("ecus:\n" + ecu("a", 24, "") + ecu("b", 16, "") + ecu("c", 8, ", after: a"));
        UpdateSchedule schedule = start(updates);
        clock.runUntil(SECOND_NANOS);
        long eventsBefore = gatewayEvents;

        schedule.cancel();
        clock.runAll();

        assertThat(gatewayEvents).isEqualTo(eventsBefore);
        assertThat(outcomes).isEmpty();

        start(updates);
        clock.runAll();

        assertThat(outcomes.values()).hasSize(3).allMatch(EcuOutcome::isUpdated);
    }

    @Test
    void anEcuThatIsNotScheduledKeepsNobodyWaiting() {
        start(updates("ecus:\n" + ecu("a", 2, "") + ecu("b", 2, ", after: a")).subList(1, 2));
        clock.runAll();

        assertThat(outcomes).containsOnlyKeys("b");
        assertThat(outcomes.get("b").isUpdated()).isTrue();
    }
}
