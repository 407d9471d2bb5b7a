package otasim.ecu.profile;

import otasim.delta.layout.Extents;

/**
 * The parts of the code flash that are not simply the application's. Ranges are offsets in it.
 *
 * @param stagingBlocks how many of the last blocks no image may use, so that they are always free for staging
 * @param journalInCodeFlash whether the profile's data flash is really some blocks of the part's code flash
 */
public record Reservations(int stagingBlocks, Extents protectedBytes, Extents preserved, boolean journalInCodeFlash) {
    public static Reservations ofStaging(int blocks) {
        return new Reservations(blocks, Extents.NONE, Extents.NONE, false);
    }
}
