/** Starts an ECU profile from what a flash programmer knows of a chip: a probe-rs target file or a CMSIS flash algorithm. */
@NullMarked
package otasim.sim.chip;

import org.jspecify.annotations.NullMarked;
