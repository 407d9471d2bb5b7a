/** What the console shows at one instant, derived from an update's events. Internal. */
@NullMarked
package otasim.console.scene;

import org.jspecify.annotations.NullMarked;
