/** The engineer's and the tester's work, run in the background. Internal. */
@NullMarked
package otasim.console.job;

import org.jspecify.annotations.NullMarked;
