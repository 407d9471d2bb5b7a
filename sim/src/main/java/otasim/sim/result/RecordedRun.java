package otasim.sim.result;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import otasim.ecu.install.MemoryRange;
import otasim.sim.recording.BitRates;
import otasim.sim.recording.BusMeasures;
import otasim.sim.recording.Connection;
import otasim.sim.recording.Download;
import otasim.sim.recording.Finding;
import otasim.sim.recording.FlowControl;
import otasim.sim.recording.ProgrammingRun;

/**
 * One programming run of a recording. Its block lengths are those of its longest download.
 *
 * @param startNanos after the recording's first frame
 * @param bytes of the image, without any flash driver
 */
public record RecordedRun(
        String channel,
        long startNanos,
        Optional<Can> can,
        Optional<Doip> doip,
        OptionalLong grantedBlockLength,
        OptionalLong blockLength,
        long bytes,
        int exchanges,
        @JsonProperty("time_s") PhaseTimes time,
        List<Erased> erases,
        List<Downloaded> downloads,
        List<Finding> findings) {

    /** The ISO-TP link and its bus. BS and STmin are the ECU's; the padding is the tester's. */
    public record Can(
            int requestId,
            int responseId,
            boolean extendedIds,
            OptionalInt requestAddressByte,
            OptionalInt responseAddressByte,
            List<String> functionalIds,
            boolean fd,
            OptionalInt padding,
            OptionalInt blockSize,
            OptionalLong stMinNanos,
            OptionalInt bitRate,
            OptionalInt dataBitRate,
            BusMeasures.RateSource bitRateSource,
            OptionalInt slowestPossibleBitRate,
            long resolutionNanos,
            long otherFrames,
            OptionalDouble otherLoad,
            long errorFrames) {

        static Can of(Connection.Can can, Optional<FlowControl> flowControl) {
            BusMeasures bus = can.bus();
            return new Can(
                    can.ids().request(),
                    can.ids().response(),
                    can.ids().extended(),
                    can.tester().addressByte(),
                    can.ecu().addressByte(),
                    can.functionalIds(),
                    can.tester().fd(),
                    can.tester().padding(),
                    flowControl.stream().mapToInt(FlowControl::blockSize).findFirst(),
                    flowControl.stream().mapToLong(FlowControl::stMinNanos).findFirst(),
                    bus.rates().stream().mapToInt(BitRates::nominal).findFirst(),
                    bus.rates().filter(rates -> can.tester().rateSwitch() && rates.data() > rates.nominal()).stream()
                            .mapToInt(BitRates::data)
                            .findFirst(),
                    bus.rateSource(),
                    bus.rates().isPresent() ? OptionalInt.empty() : bus.slowestPossibleRate(),
                    bus.resolutionNanos(),
                    bus.otherTraffic().count(),
                    bus.rates().stream().mapToDouble(bus::otherLoad).findFirst(),
                    bus.errorFrames());
        }
    }

    /** Logical addresses. */
    public record Doip(int testerAddress, int ecuAddress) {}

    /** An erase, with the ECU's time for it. */
    public record Erased(long startNanos, OptionalLong address, OptionalLong size, long durationNanos) {}

    /** A download. Address, size and data format are as announced; {@code bytes} were sent. */
    public record Downloaded(
            Download.Role role,
            long startNanos,
            OptionalLong address,
            OptionalLong size,
            OptionalInt dataFormat,
            long bytes,
            long lostBytes,
            int blocks,
            long durationNanos) {}

    static RecordedRun of(ProgrammingRun run, long originNanos) {
        return new RecordedRun(
                run.connection().channel(),
                run.startNanos() - originNanos,
                run.connection() instanceof Connection.Can can
                        ? Optional.of(Can.of(can, run.ecuFlowControl()))
                        : Optional.empty(),
                run.connection() instanceof Connection.Doip doip
                        ? Optional.of(new Doip(doip.testerAddress(), doip.ecuAddress()))
                        : Optional.empty(),
                run.mainDownload().map(Download::grantedBlockLength).orElse(OptionalLong.empty()),
                run.mainDownload().stream()
                        .mapToLong(Download::usedBlockLength)
                        .filter(length -> length > 0)
                        .findFirst(),
                run.imageBytes(),
                run.exchanges().size(),
                PhaseTimes.of(run.phases()::nanos),
                run.erases().stream()
                        .map(erase -> new Erased(
                                erase.exchange().startNanos() - originNanos,
                                address(erase.range()),
                                size(erase.range()),
                                erase.nanos()))
                        .toList(),
                run.downloads().stream()
                        .map(download -> new Downloaded(
                                download.role(),
                                download.firstExchange().startNanos() - originNanos,
                                address(download.range()),
                                size(download.range()),
                                download.dataFormat(),
                                download.bytes(),
                                download.lostBytes(),
                                download.blocks().size(),
                                download.nanos()))
                        .toList(),
                run.findings());
    }

    private static OptionalLong address(Optional<MemoryRange> range) {
        return range.stream().mapToLong(MemoryRange::address).findFirst();
    }

    private static OptionalLong size(Optional<MemoryRange> range) {
        return range.stream().mapToLong(MemoryRange::sizeBytes).findFirst();
    }
}
