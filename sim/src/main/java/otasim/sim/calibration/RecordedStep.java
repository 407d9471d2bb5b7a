package otasim.sim.calibration;

import otasim.sim.recording.Phase;

/**
 * A step of a recorded run, with all its repeats.
 *
 * @param name unique in its run, and the same for the same step of another run
 * @param request holds no data that could be secret or personal
 * @param nanos until the next step begins
 * @param ecuNanos the part of that in which the tester waited for answers
 */
record RecordedStep(
        String name,
        Kind kind,
        Phase phase,
        byte[] request,
        boolean functional,
        boolean optional,
        double nanos,
        double ecuNanos) {
    /** What stands for it in a sequence. */
    enum Kind {
        SEND,
        UNLOCK,
        DRIVER,
        ERASE,
        DOWNLOAD,
        WAIT
    }

    RecordedStep plus(RecordedStep repeat) {
        return new RecordedStep(
                name,
                kind,
                phase,
                request,
                functional,
                optional || repeat.optional,
                nanos + repeat.nanos,
                ecuNanos + repeat.ecuNanos);
    }

    RecordedStep named(String other) {
        return new RecordedStep(other, kind, phase, request, functional, optional, nanos, ecuNanos);
    }
}
