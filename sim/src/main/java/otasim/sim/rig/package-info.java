/** Gateway, buses and ECUs wired together on a virtual clock. Internal. */
@NullMarked
package otasim.sim.rig;

import org.jspecify.annotations.NullMarked;
