package otasim.sim.fault;

import otasim.link.event.Event;

/** What the test bench does to the power. */
public sealed interface PowerEvent extends Event {
    /** Told before anything is switched off. */
    record CutBegins(Cut cut) implements PowerEvent {}

    /** The gateway has booted again. */
    record GatewayRestarted() implements PowerEvent {}
}
