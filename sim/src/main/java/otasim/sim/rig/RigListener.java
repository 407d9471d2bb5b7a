package otasim.sim.rig;

import java.util.function.Function;

/** Says who hears a run's events. Each method is asked once for each name, before the run. */
public interface RigListener {
    RigListener NONE = new RigListener() {};

    /** Hears that ECU, its frames, and what the gateway does for it. */
    default TimedSink ecu(String id) {
        return TimedSink.NONE;
    }

    /** Hears every frame on that bus, background traffic included. */
    default TimedSink bus(String name) {
        return TimedSink.NONE;
    }

    /** Is shown each device once its run has ended. */
    default void onEnd(Device device) {}

    static RigListener ofEcus(Function<String, TimedSink> sinks) {
        return NONE.and(sinks);
    }

    /** The same, with one more listener for each ECU. */
    default RigListener and(Function<String, TimedSink> sinks) {
        return new RigListener() {
            @Override
            public TimedSink ecu(String id) {
                return RigListener.this.ecu(id).and(sinks.apply(id));
            }

            @Override
            public TimedSink bus(String name) {
                return RigListener.this.bus(name);
            }

            @Override
            public void onEnd(Device device) {
                RigListener.this.onEnd(device);
            }
        };
    }
}
