/** What simulations, estimates and sweeps found. Each record is its own JSON, whose keys are a promise to scripts. Internal. */
@NullMarked
package otasim.sim.result;

import org.jspecify.annotations.NullMarked;
