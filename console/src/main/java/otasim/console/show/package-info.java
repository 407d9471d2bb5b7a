/** The runs that the console can play: lessons, and results of its jobs. Internal. */
@NullMarked
package otasim.console.show;

import org.jspecify.annotations.NullMarked;
