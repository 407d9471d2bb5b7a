/** Finds where the bytes of a new image lie in an old one, and in which order to rewrite the blocks. */
@NullMarked
package otasim.delta.match;

import org.jspecify.annotations.NullMarked;
