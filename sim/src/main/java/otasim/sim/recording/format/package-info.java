/** Streams the CAN frames and DoIP messages out of a logger's file. Start at {@link otasim.sim.recording.format.RecordingFile}. */
@NullMarked
package otasim.sim.recording.format;

import org.jspecify.annotations.NullMarked;
