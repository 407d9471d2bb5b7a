/** Spreading host work over the cores. Internal. */
@NullMarked
package otasim.sim.parallel;

import org.jspecify.annotations.NullMarked;
