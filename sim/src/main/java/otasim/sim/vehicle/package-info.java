/** What is to be updated: a car as its file describes it, or a single ECU as a vehicle of one. Internal. */
@NullMarked
package otasim.sim.vehicle;

import org.jspecify.annotations.NullMarked;
