/** What a method implements, and what it is given. Internal. */
@NullMarked
package otasim.delta.codec;

import org.jspecify.annotations.NullMarked;
