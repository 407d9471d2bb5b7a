package otasim.sim.recording;

/** The parts of a run. Each holds the pauses after its exchanges, except that the pause after the last download is part of the finish. */
public enum Phase {
    /** Up to the first erase or, if that comes sooner, the image's first RequestDownload. It holds any flash driver. */
    PREAMBLE,
    /** From each erase request up to the next RequestDownload. */
    ERASE,
    /** The rest: the image's downloads, and what lies between them. */
    TRANSFER,
    /** From the end of the last download: checks, the reset, and what the tester restores after it. */
    FINISH
}
