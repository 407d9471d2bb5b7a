/** XML documents and zip archives from anywhere, read within limits and without opening anything that they name. */
@NullMarked
package otasim.delta.image.container;

import org.jspecify.annotations.NullMarked;
