package otasim.report.html;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import otasim.report.chart.Timeline;
import otasim.report.chart.TimelineChart;
import otasim.report.markup.Markup;
import otasim.sim.rig.TimedSink;
import otasim.sim.rig.VehicleListener;
import otasim.sim.rig.VehicleRun;
import otasim.sim.vehicle.Vehicle;
import otasim.sim.vehicle.VehicleEcu;

/** Gathers a timeline for each of a car's buses. */
public final class BusTimelines implements VehicleListener {
    private final Vehicle vehicle;
    private final Map<String, Timeline> byBus = new LinkedHashMap<>();

    public BusTimelines(Vehicle vehicle) {
        this.vehicle = vehicle;
    }

    @Override
    public TimedSink ecu(String id) {
        VehicleEcu ecu = vehicle.ecu(id);
        return byBus.computeIfAbsent(ecu.bus(), bus -> new Timeline())
                .sinkFor(vehicle.ecus().indexOf(ecu));
    }

    Stream<Markup.Element> sections(VehicleRun run) {
        return byBus.entrySet().stream()
                .map(bus -> Findings.section(
                        "Timeline of the bus " + bus.getKey(),
                        "CPU and flash are the mean of its ECUs that have firmware."
                                + (run.cuts().isEmpty() ? "" : " Dashed lines mark power cuts."),
                        TimelineChart.of(bus.getValue(), run.totalNanos())));
    }
}
