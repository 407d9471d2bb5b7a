package otasim.sim.result;

import otasim.ecu.flash.Activity;
import otasim.ecu.flash.FlashOperation;

/** The kinds of run, by which results are grouped. */
public enum CutClass {
    NO_CUT("no cut"),
    BETWEEN_OPERATIONS("before and after flash operations"),
    STAGING_ERASE("inside a staging erase"),
    STAGING_PROGRAM("inside a staging program"),
    APPLICATION_ERASE("inside an application erase"),
    APPLICATION_PROGRAM("inside an application program"),
    JOURNAL_ERASE("inside a journal erase"),
    JOURNAL_PROGRAM("inside a journal write"),
    MESSAGE("at a chunk or other request"),
    ONE_SIDE("ECU or gateway alone"),
    DURING_RECOVERY("again during recovery"),
    ECU_IN_CAR("one ECU of the running car"),
    GATEWAY_IN_CAR("the gateway of the running car"),
    WHOLE_CAR("the whole car"),
    STORM("random storms");

    private final String label;

    CutClass(String label) {
        this.label = label;
    }

    public static CutClass inside(Activity activity) {
        boolean erases = activity.operation() instanceof FlashOperation.Erase;
        return switch (activity.purpose()) {
            case STAGING -> erases ? STAGING_ERASE : STAGING_PROGRAM;
            case APPLICATION -> erases ? APPLICATION_ERASE : APPLICATION_PROGRAM;
            case JOURNAL -> erases ? JOURNAL_ERASE : JOURNAL_PROGRAM;
        };
    }

    public String label() {
        return label;
    }
}
