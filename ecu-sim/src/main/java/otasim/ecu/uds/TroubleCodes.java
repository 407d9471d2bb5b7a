package otasim.ecu.uds;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import otasim.link.uds.Identifiers;
import otasim.link.uds.Message;
import otasim.link.uds.NegativeCode;

/** Services 0x14, 0x19 and 0x85: the fault memory. It outlives a reset, but not a power cut. */
public final class TroubleCodes {
    /** What the ECU can notice, with the three bytes of its code. */
    enum Code {
        /** P0602: it has no application, or a download or its check has failed. */
        PROGRAMMING_ERROR(0x060200),
        /** U0100: it misses other ECUs' frames, because a tester has switched their reception off. */
        LOST_COMMUNICATION(0xC10000);

        final int number;

        Code(int number) {
            this.number = number;
        }
    }

    /** "Test failed" and "confirmed", which are all the status bits that it keeps. */
    private static final int STATUS = 0x09;

    private static final int ALL_GROUPS = 0xFFFFFF;
    private static final int CODE_BYTES = 3;
    private static final int COUNT_BY_STATUS = 0x01;
    private static final int LIST_BY_STATUS = 0x02;
    private static final int ISO_14229_FORMAT = 0x01;

    private final Set<Code> stored = EnumSet.noneOf(Code.class);
    private boolean logging = true;

    void log(Code code) {
        if (logging) {
            stored.add(code);
        }
    }

    /** As after a reset, or on returning to the default session. */
    void resumeLogging() {
        logging = true;
    }

    void controlSetting(Request request) {
        // Any option record, such as the group FF FF FF, is allowed.
        if (request.accept(Identifiers.DTC_ON, Identifiers.DTC_OFF, request.length())) {
            logging = request.subFunction() == Identifiers.DTC_ON;
            request.answer(request.positive());
        }
    }

    void clear(Request request) {
        if (request.length() != 1 + CODE_BYTES) {
            request.refuse(NegativeCode.INCORRECT_LENGTH);
            return;
        }
        long group = Message.number(request.bytes(), 1, CODE_BYTES);
        List<Code> meant = Stream.of(Code.values())
                .filter(code -> group == ALL_GROUPS || group == code.number)
                .toList();
        if (meant.isEmpty()) {
            request.refuse(NegativeCode.REQUEST_OUT_OF_RANGE);
        } else {
            meant.forEach(stored::remove);
            request.answer(request.positive());
        }
    }

    void read(Request request) {
        if (!request.accept(COUNT_BY_STATUS, LIST_BY_STATUS, 3)) {
            return;
        }
        Set<Code> matching = (request.u8(2) & STATUS) == 0 ? Set.of() : stored;
        Message response = request.positive().u8(STATUS);
        if (request.subFunction() == COUNT_BY_STATUS) {
            response.u8(ISO_14229_FORMAT).u16(matching.size());
        } else {
            matching.forEach(code -> response.number(code.number, CODE_BYTES).u8(STATUS));
        }
        request.answer(response);
    }
}
