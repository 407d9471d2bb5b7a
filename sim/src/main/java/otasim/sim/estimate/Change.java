package otasim.sim.estimate;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import otasim.ecu.profile.CpuSpec;
import otasim.ecu.profile.Timing;
import otasim.link.bus.BusSettings;
import otasim.link.profile.LinkProfile;
import otasim.link.transport.TransportSettings.IsoTp;
import otasim.link.uds.Staging;
import otasim.sim.setting.Settings;
import otasim.sim.setting.Setup;
import otasim.sim.text.Figures;

/** Something that might shorten an update, and the words for it. */
record Change(String words, UnaryOperator<Setup> change) {
    private static final int FD_DATA_BIT_RATE = 2_000_000;

    static List<Change> allFor(Setup setup) {
        Stream<Change> general = Stream.of(
                ofLink("twice the bus bandwidth", link -> link.withBus(twiceAsFast(link.bus()))),
                new Change("staging in RAM (--staging ram)", each -> each.with(Settings.STAGING, Staging.RAM)),
                new Change("overlapping bus and ECU", each -> each.with(Settings.OVERLAP, true)),
                new Change(
                        "flash twice as fast",
                        each -> each.withEcu(each.ecu()
                                .withCodeFlash(each.ecu()
                                        .codeFlash()
                                        .withTimes(time -> Timing.fixed(time.typicalNanos() / 2))))),
                new Change(
                        "a CPU twice as fast",
                        each -> each.withEcu(each.ecu()
                                .withCpu(new CpuSpec(
                                        2 * each.ecu().cpu().clockHz(),
                                        each.ecu().cpu().cycles())))));
        return Stream.concat(general, ofLink(setup).stream()).toList();
    }

    /** The changes to transport and tester that this link leaves room for. */
    static List<Change> ofLink(Setup setup) {
        LinkProfile now = setup.link();
        List<Change> changes = new ArrayList<>();
        if (now.transport() instanceof IsoTp isoTp) {
            if (now.chunkBytes() < now.maxChunkBytes()) {
                changes.add(new Change(
                        "chunks of " + Figures.bytes(now.maxChunkBytes()) + ", with RAM for them",
                        Change::withLargestChunks));
            }
            if (isoTp.stMinNanos() > 0) {
                changes.add(ofLink("no STmin", link -> link.withTransport(isoTp.withoutStMin())));
            }
            if (!isoTp.fd()) {
                changes.add(ofLink(
                        "CAN FD at 2 Mbit/s",
                        link -> link.withTransport(isoTp.withFd(true))
                                .withBus(link.bus().withDataBitRate(FD_DATA_BIT_RATE))));
            }
        }
        if (!now.waits().equals(now.waits().withIdealTester())) {
            changes.add(ofLink(
                    "a tool with no gaps or pauses",
                    link -> link.withWaits(link.waits().withIdealTester())));
        }
        return changes;
    }

    /** Empty if that exceeds a limit, as twice the highest bit rate does. */
    Optional<Setup> applyTo(Setup setup) {
        try {
            return Optional.of(change.apply(setup));
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    private static Change ofLink(String words, UnaryOperator<LinkProfile> change) {
        return new Change(words, setup -> setup.withLink(change.apply(setup.link())));
    }

    /** The decoder keeps the RAM that its patches were made for. */
    private static Setup withLargestChunks(Setup setup) {
        Setup larger = setup.withLink(setup.link().withChunkBytes(setup.link().maxChunkBytes()));
        int lostBytes = setup.ramBudget().decoderBytes() - larger.ramBudget().decoderBytes();
        return larger.withEcu(setup.ecu().withRamBudget(setup.ecu().ramBudgetBytes() + lostBytes));
    }

    private static BusSettings twiceAsFast(BusSettings bus) {
        return bus.share() <= 0.5
                ? bus.withShare(2 * bus.share())
                : bus.withDataBitRate(2 * bus.dataBitRate()).withBitRate(2 * bus.bitRate());
    }
}
