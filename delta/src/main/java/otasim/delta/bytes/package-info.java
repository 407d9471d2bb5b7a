/** Numbers and checksums as every format here writes them. Internal. */
@NullMarked
package otasim.delta.bytes;

import org.jspecify.annotations.NullMarked;
