/** Writes firmware images in the formats that flash tools take. */
@NullMarked
package otasim.delta.image.write;

import org.jspecify.annotations.NullMarked;
