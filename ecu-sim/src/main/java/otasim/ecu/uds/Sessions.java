package otasim.ecu.uds;

import otasim.ecu.install.InstallScheme;
import otasim.link.uds.Identifiers;
import otasim.link.uds.Message;
import otasim.link.uds.NegativeCode;
import otasim.link.uds.Service;

/** Services 0x10, 0x11, 0x28, 0x3E and 0x85: which session is active, and whether the application is running. */
final class Sessions {
    private static final long NANOS_PER_MILLI = 1_000_000;
    private static final int MAX_TIMING = 0xFFFF;
    private static final int MAX_COMMUNICATION_TYPE = 3;

    private final AnnouncedTimes times;
    private final InstallScheme scheme;
    private final Runnable onChange;
    private final Runnable reset;
    private boolean resetting;
    private int active = Identifiers.DEFAULT_SESSION;
    private boolean applicationRunning;

    Sessions(UdsServer.Parts ecu, boolean applicationRunning, Runnable onChange, Runnable reset) {
        scheme = ecu.scheme();
        times = ecu.announced();
        this.applicationRunning = applicationRunning;
        this.onChange = onChange;
        this.reset = reset;
    }

    int active() {
        return active;
    }

    boolean isApplicationRunning() {
        return applicationRunning;
    }

    /** From the moment that a reset is decided, nothing new may start. */
    boolean isResetting() {
        return resetting;
    }

    boolean allows(Service service) {
        return switch (service) {
            case SESSION_CONTROL, ECU_RESET, READ_DATA, TESTER_PRESENT -> true;
            case SECURITY_ACCESS, COMMUNICATION_CONTROL, CONTROL_DTC_SETTING -> active != Identifiers.DEFAULT_SESSION;
            case ROUTINE_CONTROL, REQUEST_DOWNLOAD, TRANSFER_DATA, TRANSFER_EXIT ->
                active == Identifiers.PROGRAMMING_SESSION;
        };
    }

    void control(Request request) {
        int session = request.subFunction();
        if (!accepts(request, Identifiers.DEFAULT_SESSION, Identifiers.EXTENDED_SESSION, 2)) {
            return;
        }
        Message response = request.positive()
                .u16((int) Math.min(MAX_TIMING, times.p2Nanos() / NANOS_PER_MILLI))
                .u16((int) Math.min(MAX_TIMING, times.p2StarNanos() / NANOS_PER_MILLI / 10));
        leave(request, () -> {
            if (session == Identifiers.DEFAULT_SESSION
                    && !applicationRunning
                    && active != Identifiers.DEFAULT_SESSION) {
                answerAndReset(request, response);
            } else {
                enter(session);
                request.answer(response);
            }
        });
    }

    /** S3 has run out. A tester that has gone away must not keep a whole application from running. */
    void expire() {
        if (active != Identifiers.DEFAULT_SESSION && !applicationRunning) {
            resetting = true;
            reset.run();
        } else {
            enter(Identifiers.DEFAULT_SESSION);
        }
    }

    void reset(Request request) {
        if (accepts(request, Identifiers.HARD_RESET, Identifiers.SOFT_RESET, 2)) {
            leave(request, () -> answerAndReset(request, request.positive()));
        }
    }

    /** The ECU sends no application frames and stores no trouble codes, so these services only check their requests. */
    void controlCommunication(Request request) {
        if (!accepts(request, 0, Identifiers.DISABLE_RX_AND_TX, 3)) {
            return;
        }
        if ((request.u8(2) & MAX_COMMUNICATION_TYPE) == 0) {
            request.refuse(NegativeCode.REQUEST_OUT_OF_RANGE);
        } else {
            request.answer(request.positive());
        }
    }

    void controlDtcSetting(Request request) {
        // Any option record, such as the group FF FF FF, is allowed.
        if (accepts(request, Identifiers.DTC_ON, Identifiers.DTC_OFF, request.length())) {
            request.answer(request.positive());
        }
    }

    void testerPresent(Request request) {
        if (accepts(request, 0, 0, 2)) {
            request.answer(request.positive());
        }
    }

    private void leave(Request request, Runnable then) {
        scheme.conclude(succeeded -> {
            if (succeeded) {
                then.run();
            } else {
                request.refuse(NegativeCode.PROGRAMMING_FAILURE);
            }
        });
    }

    private void answerAndReset(Request request, Message response) {
        resetting = true;
        request.answer(response, reset);
    }

    private void enter(int session) {
        active = session;
        applicationRunning &= session != Identifiers.PROGRAMMING_SESSION;
        onChange.run();
    }

    private static boolean accepts(Request request, int firstSubFunction, int lastSubFunction, int length) {
        if (request.subFunction() < firstSubFunction || request.subFunction() > lastSubFunction) {
            request.refuse(NegativeCode.SUB_FUNCTION_NOT_SUPPORTED);
            return false;
        }
        if (request.length() != length) {
            request.refuse(NegativeCode.INCORRECT_LENGTH);
            return false;
        }
        return true;
    }
}
