/** The Java API, and the only package whose compatibility is promised. Start at {@link otasim.api.OtaUpdate}. */
@NullMarked
package otasim.api;

import org.jspecify.annotations.NullMarked;
