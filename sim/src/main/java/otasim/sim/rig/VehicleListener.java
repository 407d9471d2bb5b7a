package otasim.sim.rig;

import otasim.gateway.schedule.ScheduleEvent;

/** Says who hears a car's events. Each method is asked once for each name, before the run. */
public interface VehicleListener {
    VehicleListener NONE = new VehicleListener() {};

    /** Hears all that a single simulation tells of that ECU, its own frames included, and its {@link ScheduleEvent}s. */
    default TimedSink ecu(String id) {
        return TimedSink.NONE;
    }

    /** Hears every frame on that bus. */
    default TimedSink bus(String name) {
        return TimedSink.NONE;
    }
}
