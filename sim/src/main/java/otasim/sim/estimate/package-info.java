/** How long an update takes by each method, and what would shorten it. Internal. */
@NullMarked
package otasim.sim.estimate;

import org.jspecify.annotations.NullMarked;
