/** A vehicle's ECUs with their images and patches, ready to be run. Internal. */
@NullMarked
package otasim.sim.scenario;

import org.jspecify.annotations.NullMarked;
