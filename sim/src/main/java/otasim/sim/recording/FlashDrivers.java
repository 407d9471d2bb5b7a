package otasim.sim.recording;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import otasim.ecu.install.MemoryRange;
import otasim.link.uds.Identifiers;
import otasim.link.uds.Message;
import otasim.link.uds.Service;

/** Tells a flash driver from the image. UDS does not mark it, so its size and its place in the run must. */
final class FlashDrivers {
    /** A driver has to fit in the ECU's RAM. */
    private static final long MAX_DRIVER_BYTES = 256 << 10;

    /** Microcontrollers keep RAM and flash in different sixteenths of the address space. */
    private static final int REGION_SHIFT = 28;

    private FlashDrivers() {}

    static List<Download> mark(List<Download> downloads, List<Exchange> exchanges) {
        int drivers = count(downloads, exchanges);
        return IntStream.range(0, downloads.size())
                .mapToObj(i -> i < drivers ? downloads.get(i).as(Download.Role.FLASH_DRIVER) : downloads.get(i))
                .toList();
    }

    /** Drivers come first, so their number says which they are. */
    private static int count(List<Download> downloads, List<Exchange> exchanges) {
        Optional<Exchange> erase = exchanges.stream().filter(Exchange::erases).findFirst();
        if (erase.isEmpty()) {
            return downloads.size() > 1 && isSmall(downloads.get(0)) && isStarted(downloads, exchanges) ? 1 : 0;
        }
        long eraseNanos = erase.get().startNanos();
        List<Download> before = downloads.stream()
                .filter(download -> download.firstExchange().startNanos() < eraseNanos)
                .toList();
        // An erase after the last download of a finished run clears something else, such as stored data.
        boolean erasesForImage = before.size() < downloads.size()
                || exchanges.stream().noneMatch(later -> later.startNanos() > eraseNanos && later.leavesProgramming());
        return erasesForImage && before.stream().allMatch(FlashDrivers::isSmall) ? before.size() : 0;
    }

    private static boolean isSmall(Download download) {
        return download.opening().isPresent() && download.bytes() <= MAX_DRIVER_BYTES;
    }

    /** With no erase to go by: the tester calls its address, another program answers after it, or it lies far from the rest. */
    private static boolean isStarted(List<Download> downloads, List<Exchange> exchanges) {
        Download first = downloads.get(0);
        Download second = downloads.get(1);
        if (first.range().isEmpty() || second.range().isEmpty() || !first.isFinished()) {
            return false;
        }
        long address = first.range().get().address();
        boolean isCalled = exchanges.stream()
                .filter(exchange -> exchange.startNanos()
                                >= first.lastExchange().endNanos()
                        && exchange.startNanos() <= second.firstExchange().startNanos())
                .anyMatch(exchange -> calls(exchange, address));
        boolean otherProgramAnswers = first.grantedBlockLength().isPresent()
                && second.grantedBlockLength().isPresent()
                && !first.grantedBlockLength().equals(second.grantedBlockLength());
        boolean liesApart = downloads.stream()
                .skip(1)
                .flatMap(later -> later.range().stream())
                .allMatch(later -> later.address() >> REGION_SHIFT != address >> REGION_SHIFT);
        long laterBytes = downloads.stream()
                .skip(1)
                .flatMap(later -> later.range().stream())
                .mapToLong(MemoryRange::sizeBytes)
                .max()
                .orElse(0);
        return isCalled || (first.bytes() < laterBytes && (otherProgramAnswers || liesApart));
    }

    private static boolean calls(Exchange exchange, long address) {
        byte[] request = exchange.request().bytes();
        return exchange.is(Service.ROUTINE_CONTROL, Identifiers.START_ROUTINE)
                && request.length == 4 + Integer.BYTES
                && Message.number(request, 4, Integer.BYTES) == address;
    }
}
