/** Reads the cyclic frames of a CAN database in the DBC format. Internal. */
@NullMarked
package otasim.sim.dbc;

import org.jspecify.annotations.NullMarked;
