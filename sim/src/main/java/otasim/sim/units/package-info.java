/** Quantities as people write them, on the command line and in files. Internal. */
@NullMarked
package otasim.sim.units;

import org.jspecify.annotations.NullMarked;
