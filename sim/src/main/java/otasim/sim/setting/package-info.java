/** The settings of an update, each declared once, and the values that they are given. Internal. */
@NullMarked
package otasim.sim.setting;

import org.jspecify.annotations.NullMarked;
