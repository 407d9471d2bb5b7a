/** Finds the programming runs in a recording, with no ids given. Start at {@link otasim.sim.recording.search.RunSearch}. */
@NullMarked
package otasim.sim.recording.search;

import org.jspecify.annotations.NullMarked;
