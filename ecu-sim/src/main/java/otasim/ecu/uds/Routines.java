package otasim.ecu.uds;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import otasim.ecu.install.InstallScheme;
import otasim.ecu.install.MemoryRange;
import otasim.link.uds.Fault;
import otasim.link.uds.Identifiers;
import otasim.link.uds.NegativeCode;

/** Service 0x31: erasing, and the checks that let an image start. */
final class Routines {
    private static final int OPTIONS_OFFSET = 4;

    private final InstallScheme scheme;
    private final Transfers transfers;

    Routines(InstallScheme scheme, Transfers transfers) {
        this.scheme = scheme;
        this.transfers = transfers;
    }

    void control(Request request) {
        if (request.length() < OPTIONS_OFFSET) {
            request.refuse(NegativeCode.INCORRECT_LENGTH);
        } else if (request.subFunction() != Identifiers.START_ROUTINE) {
            request.refuse(NegativeCode.SUB_FUNCTION_NOT_SUPPORTED);
        } else if (transfers.isOpen()) {
            request.refuse(NegativeCode.REQUEST_SEQUENCE_ERROR);
        } else {
            switch (request.u16(2)) {
                case Identifiers.ERASE_MEMORY -> erase(request);
                case Identifiers.CHECK_MEMORY, Identifiers.CHECK_DEPENDENCIES -> check(request);
                default -> request.refuse(NegativeCode.REQUEST_OUT_OF_RANGE);
            }
        }
    }

    private void erase(Request request) {
        boolean erasesAll = request.length() == OPTIONS_OFFSET;
        List<MemoryRange> ranges = erasesAll
                ? scheme.applicationArea()
                : eraseRange(request).stream().toList();
        if (ranges.isEmpty() && !erasesAll) {
            request.refuse(NegativeCode.INCORRECT_LENGTH);
        } else if (!ranges.isEmpty() && ranges.stream().allMatch(scheme::isWritable)) {
            scheme.erase(ranges, () -> report(request, true));
        } else {
            request.refuse(NegativeCode.REQUEST_OUT_OF_RANGE);
        }
    }

    /** Makers differ: a bare address and size, or both after a format byte. */
    private Optional<MemoryRange> eraseRange(Request request) {
        int optionBytes = request.length() - OPTIONS_OFFSET;

        Optional<MemoryRange> formatted = request.range(OPTIONS_OFFSET);
        // A bare address may begin with a byte that looks like a format.
        if (optionBytes != 2 * Integer.BYTES
                || formatted.filter(scheme::isWritable).isPresent()) {
            return formatted;
        }
        return Optional.of(new MemoryRange(
                Integer.toUnsignedLong(request.u32(OPTIONS_OFFSET)),
                Integer.toUnsignedLong(request.u32(OPTIONS_OFFSET + Integer.BYTES))));
    }

    private void check(Request request) {
        int optionBytes = request.length() - OPTIONS_OFFSET;
        boolean hasCrc = optionBytes == Integer.BYTES && request.u16(2) == Identifiers.CHECK_MEMORY;
        if (optionBytes != 0 && !hasCrc) {
            request.refuse(NegativeCode.INCORRECT_LENGTH);
        } else if (!scheme.canCheck()) {
            request.refuse(NegativeCode.REQUEST_SEQUENCE_ERROR);
        } else {
            Consumer<Boolean> answer = passed -> {
                transfers.noteFault(passed ? Fault.NONE : Fault.of(Fault.Cause.IMAGE_CHECKSUM));
                report(request, passed);
            };
            if (request.u16(2) == Identifiers.CHECK_DEPENDENCIES) {
                scheme.checkAndConclude(answer);
            } else {
                scheme.check(hasCrc ? OptionalInt.of(request.u32(OPTIONS_OFFSET)) : OptionalInt.empty(), answer);
            }
        }
    }

    private static void report(Request request, boolean passed) {
        request.answer(request.positive()
                .u16(request.u16(2))
                .u8(passed ? Identifiers.ROUTINE_CORRECT : Identifiers.ROUTINE_INCORRECT));
    }
}
