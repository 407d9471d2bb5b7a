/** How long an update takes, why, and what another method or setting would change. Internal. */
@NullMarked
package otasim.sim.estimate;

import org.jspecify.annotations.NullMarked;
