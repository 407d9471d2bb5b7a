/** The install scheme that rewrites the only image block by block, and survives a cut at any instant. */
@NullMarked
package otasim.ecu.inplace;

import org.jspecify.annotations.NullMarked;
