package otasim.sim.rig;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import otasim.delta.image.AddressRange;
import otasim.delta.image.FlashMap;
import otasim.delta.image.PlacedImage;
import otasim.delta.image.Segment;
import otasim.delta.layout.BlockLayout;
import otasim.delta.layout.Extents;
import otasim.delta.patch.PatchHeader;
import otasim.ecu.flash.FlashArray;
import otasim.ecu.flash.FlashMemory;
import otasim.ecu.flash.FlashOperation;
import otasim.sim.result.Running;
import otasim.sim.result.Verdict;
import otasim.sim.scenario.Scenario;

/** Compares a code flash with what an update may leave there. It sees the cells, and trusts nothing that the ECU says. */
final class FlashObserver {
    private final Scenario scenario;
    private final Extents oldBytes;
    private final Extents newBytes;

    /** Protected and preserved bytes, and all below the new image. */
    private final Extents guarded;

    private final byte[] guardedFlat;

    FlashObserver(Scenario scenario) {
        this(scenario, belowNewImage(scenario), scenario.oldImage().flat());
    }

    /** For a user's program, which may keep anything below the image, and which starts with more than the old image. */
    FlashObserver(Scenario scenario, FlashArray initial) {
        this(scenario, Extents.NONE, initial.peek(0, initial.layout().totalBytes()));
    }

    private FlashObserver(Scenario scenario, Extents below, byte[] old) {
        this.scenario = scenario;
        FlashMap map = scenario.setup().ecu().flashMap();
        PatchHeader header = scenario.patch().header();
        guarded = map.protectedBytes()
                .union(map.preserved())
                .union(below)
                .union(header.surroundings().preserved());

        guardedFlat =
                Extents.of(old.length, guarded.end()).fill(Arrays.copyOf(old, guarded.end()), 0, map.erasedValue());
        oldBytes = blocksOf(scenario.oldImage(), map);
        newBytes = blocksOf(scenario.newImage(), map);
    }

    /** For a flash with a past, whose guarded bytes are not those of the image that it holds. */
    static FlashObserver from(Scenario scenario, FlashArray initial) {
        return new FlashObserver(
                scenario,
                belowNewImage(scenario),
                initial.peek(0, initial.layout().totalBytes()));
    }

    boolean holdsOld(FlashArray code) {
        return code.holds(scenario.oldImage().flat(), oldBytes);
    }

    Running imageIn(FlashArray code) {
        if (code.holds(scenario.newImage().flat(), newBytes)) {
            return Running.NEW;
        }
        return holdsOld(code) ? Running.OLD : Running.CORRUPT;
    }

    /** Ask only when no block is half rewritten: meanwhile, its preserved bytes may be in staging alone. */
    Optional<Verdict> harmTo(FlashMemory memory) {
        FlashArray code = memory.code();
        if (code.keeps(guardedFlat, guarded)) {
            return Optional.empty();
        }
        // A bit may have decayed in the only copy of such a byte, and that is no fault of the bootloader.
        return guarded.list().stream()
                .flatMapToInt(part -> IntStream.range(part.start(), part.end()))
                .filter(at -> !code.keeps(guardedFlat, Extents.of(at, at + 1)))
                .skip(memory.decayedBits())
                .mapToObj(offset -> new Verdict(
                        Verdict.Outcome.UNRECOVERABLE,
                        Verdict.Rule.GUARDED_BYTES,
                        "the update changed the protected or preserved byte at "
                                + AddressRange.format(code.spec().addresses().addressOf(offset))))
                .findFirst();
    }

    /** The new image's place from its first byte to its last, with the erased value in the blocks that it leaves empty. */
    PlacedImage readBack(FlashArray code) {
        PatchHeader header = scenario.patch().header();
        byte[] flat = code.peek(0, header.newImage().bytes());
        header.newImage()
                .holes()
                .minus(header.surroundings().preserved())
                .fill(flat, 0, code.spec().erasedValue());
        return scenario.newImage()
                .with(flat, scenario.newImage().data().intersect(Extents.of(header.leadBytes(), flat.length)));
    }

    /** Every region of the code flash, whatever state its cells are in. */
    List<Segment> dump(FlashMemory memory) {
        boolean withJournal = scenario.setup().ecu().reserved().journalInCodeFlash();
        return FlashOperation.Area.OF_ONE_BANK.stream()
                .filter(area -> withJournal || area == FlashOperation.Area.CODE)
                .map(memory::area)
                .flatMap(
                        array -> array
                                .spec()
                                .addresses()
                                .segmentsOf(PlacedImage.raw(
                                        array.peek(0, array.layout().totalBytes())))
                                .stream())
                .sorted(Comparator.comparingLong(Segment::address))
                .toList();
    }

    private static Extents belowNewImage(Scenario scenario) {
        BlockLayout layout = scenario.setup().ecu().codeFlash().layout();
        PatchHeader header = scenario.patch().header();
        return Extents.of(0, header.version() == 1 ? 0 : layout.start(layout.blockAt(header.leadBytes())));
    }

    /** Gaps inside an image's blocks count, since they must hold the erased value. It ends where its last unprotected byte lies. */
    private Extents blocksOf(PlacedImage image, FlashMap map) {
        return Extents.of(0, image.data().minus(map.protectedBlocks()).end())
                .minus(map.gapsOf(image.data()))
                .minus(guarded);
    }
}
