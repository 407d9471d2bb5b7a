/** What a recording says about reprogramming: its runs, their exchanges, downloads and phases. Start at {@link otasim.sim.recording.ProgrammingRun}. All times are nanoseconds on the recording's clock. */
@NullMarked
package otasim.sim.recording;

import org.jspecify.annotations.NullMarked;
