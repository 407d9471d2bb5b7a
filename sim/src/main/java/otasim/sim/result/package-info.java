/** The JSON that commands print. Its keys are a promise to scripts; these classes are internal. */
@NullMarked
package otasim.sim.result;

import org.jspecify.annotations.NullMarked;
