/** Typed YAML in which every mistake is reported as {@code file:line: cause. Fix}. Internal. */
@NullMarked
package otasim.sim.yaml;

import org.jspecify.annotations.NullMarked;
