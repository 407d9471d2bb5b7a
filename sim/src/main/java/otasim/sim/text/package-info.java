/** Figures and users' words as they are shown, the same in every locale. Internal. */
@NullMarked
package otasim.sim.text;

import org.jspecify.annotations.NullMarked;
