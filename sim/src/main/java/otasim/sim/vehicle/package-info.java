/** A car as its vehicle file describes it: buses, ECUs, their images and their order. Internal. */
@NullMarked
package otasim.sim.vehicle;

import org.jspecify.annotations.NullMarked;
