/** Typed YAML in which every mistake is reported as {@code file:line: cause. Mend}. Internal. */
@NullMarked
package otasim.sim.yaml;

import org.jspecify.annotations.NullMarked;
