package otasim.sim.chip;

/** The marks in a started profile, each with its note. In a source's note, {@code %s} is the file's name. */
enum Mark {
    FILE(true, "%s"),
    RANGE(true, "the range of a flash algorithm in %s; it may serve larger chips than yours"),
    TIME_OUT(true, "the programmer's time-out in %s; an upper bound, far above a data sheet's maximum"),
    GUESS(false, "the file does not say; a figure that is common on microcontrollers"),
    UNIT(false, "the file's page size is the programmer's buffer, not what the flash programs at once"),
    PAGE_SHARE(false, "the programmer's time-out for a page, shared among its units; an upper bound"),
    VIEW(false, "the file's names suggest a second view of the same flash"),
    BOARD(false, "external flash; its size and sectors are those of the part on your board"),
    SHORTENED(false, "the file's range is larger than can be simulated, so only its start is kept"),
    SMALL_RAM(false, "three quarters of the RAM that the file lists"),
    LAYOUT(false, "no data flash in the file can hold the journal, so these blocks of code flash do");

    private final boolean isSource;
    private final String note;

    Mark(boolean isSource, String note) {
        this.isSource = isSource;
        this.note = note;
    }

    boolean isSource() {
        return isSource;
    }

    String note(String fileName) {
        return note.replace("%s", fileName);
    }
}
