/** The registry of methods. Internal. */
@NullMarked
package otasim.delta.method;

import org.jspecify.annotations.NullMarked;
