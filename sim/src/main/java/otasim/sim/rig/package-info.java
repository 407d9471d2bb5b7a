/** Gateway, bus and ECU wired together on a virtual clock. Internal. */
@NullMarked
package otasim.sim.rig;

import org.jspecify.annotations.NullMarked;
