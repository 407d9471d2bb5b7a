/** What a run is subjected to: power cuts and failing flash. Internal. */
@NullMarked
package otasim.sim.fault;

import org.jspecify.annotations.NullMarked;
