package otasim.console.scene;

import otasim.link.can.CanIds;
import otasim.sim.rig.Scenario;

/** One ECU of a recorded run. */
public record Participant(String id, Scenario scenario, CanIds ids) {}
