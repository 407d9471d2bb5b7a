package otasim.sim.chip;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import otasim.delta.image.AddressRange;
import otasim.delta.layout.BlockLayout;
import otasim.ecu.profile.EcuProfile;

/** The erase blocks of one flash of a profile, in address order. */
record Sectors(List<Group> groups) {
    /** What is kept of a flash beyond the limits. Such a range is a window for external flash, and no real part's size. */
    static final int SHORTENED_BLOCKS = 4096;

    static final int SHORTENED_BYTES = 16 << 20;

    /** A journal of this size has room for an image with dozens of gaps. */
    private static final int ROOMY_JOURNAL_BYTES = 1536;

    /** {@code isShortened} if the file gives more blocks than these. */
    record Group(FlashAlgorithm.Run run, Bank bank, boolean isShortened) {
        /** Only if one line of the profile, with its marks, is true of both. */
        private boolean isContinuedBy(Group next) {
            return run.end() == next.run.start()
                    && run.sectorBytes() == next.run.sectorBytes()
                    && bank.region().isPresent() == next.bank.region().isPresent()
                    && bank.algorithm().eraseTimeoutMillis()
                            == next.bank.algorithm().eraseTimeoutMillis();
        }

        private Group resized(long count, boolean shortened) {
            return new Group(new FlashAlgorithm.Run(run.start(), count, run.sectorBytes()), bank, shortened);
        }
    }

    static Sectors of(List<Bank> banks) {
        List<Group> groups = new ArrayList<>();
        for (Bank bank : banks) {
            for (FlashAlgorithm.Run run : bank.runs()) {
                int last = groups.size() - 1;
                Group group = new Group(run, bank, false);
                if (last >= 0 && groups.get(last).isContinuedBy(group)) {
                    groups.set(
                            last, groups.get(last).resized(groups.get(last).run.count() + run.count(), false));
                } else {
                    groups.add(group);
                }
            }
        }
        Sectors all = new Sectors(groups);
        return all.count() > BlockLayout.MAX_BLOCKS || all.bytes() > BlockLayout.MAX_BYTES ? all.shortened() : all;
    }

    long count() {
        return groups.stream().mapToLong(group -> group.run.count()).sum();
    }

    long bytes() {
        return groups.stream()
                .mapToLong(group -> group.run.end() - group.run.start())
                .sum();
    }

    /**
     * Blocks for a journal in code flash: the last ones, so that an image can start anywhere. Where those are most of the
     * flash, as on a small STM32F4, it is the smallest after the first, which holds the reset vector.
     */
    AddressRange journal() {
        List<AddressRange> blocks = groups.stream()
                .map(Group::run)
                .flatMap(run -> LongStream.range(0, run.count())
                        .map(i -> run.start() + i * run.sectorBytes())
                        .mapToObj(start -> new AddressRange(start, start + run.sectorBytes())))
                .toList();
        long wantedBytes = Math.min(ROOMY_JOURNAL_BYTES, bytes() / 8);
        int least = EcuProfile.MIN_JOURNAL_BLOCKS;
        int count = (int) Math.min(
                blocks.size() - 2L,
                least
                        * Math.max(
                                1,
                                wantedBytes
                                        / least
                                        / blocks.get(blocks.size() - 1).bytes()));
        List<AddressRange> chosen = blocks.subList(blocks.size() - count, blocks.size());
        if (bytesOf(chosen) > bytes() / 2) {
            for (int first = blocks.size() - count; first > 0; first--) {
                List<AddressRange> earlier = blocks.subList(first, first + count);
                chosen = bytesOf(earlier) < bytesOf(chosen) ? earlier : chosen;
            }
        }
        return new AddressRange(chosen.get(0).start(), chosen.get(count - 1).end());
    }

    private static long bytesOf(List<AddressRange> blocks) {
        return blocks.stream().mapToLong(AddressRange::bytes).sum();
    }

    private Sectors shortened() {
        List<Group> kept = new ArrayList<>();
        long blocksLeft = SHORTENED_BLOCKS;
        long bytesLeft = SHORTENED_BYTES;
        for (Group group : groups) {
            FlashAlgorithm.Run run = group.run;
            long count = Math.min(run.count(), Math.min(blocksLeft, bytesLeft / run.sectorBytes()));
            if (count == 0) {
                break;
            }
            kept.add(group.resized(count, true));
            blocksLeft -= count;
            bytesLeft -= count * run.sectorBytes();
        }
        return new Sectors(kept);
    }
}
