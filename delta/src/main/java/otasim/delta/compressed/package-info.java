/** The {@code compressed} method: the whole image, packed. Internal. */
@NullMarked
package otasim.delta.compressed;

import org.jspecify.annotations.NullMarked;
