/** Turns recordings of an ECU being flashed into profiles that predict other updates. Start reading at {@link otasim.sim.calibration.Calibrator}. */
@NullMarked
package otasim.sim.calibration;

import org.jspecify.annotations.NullMarked;
