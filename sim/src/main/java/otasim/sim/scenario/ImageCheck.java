package otasim.sim.scenario;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import otasim.delta.image.AddressRange;
import otasim.delta.image.FlashMap;
import otasim.delta.image.PlacedImage;
import otasim.delta.layout.Extents;
import otasim.delta.method.Method;
import otasim.delta.patch.PatchHeader;
import otasim.ecu.inplace.Verifier;
import otasim.link.uds.Install;
import otasim.sim.result.ImageNotes;
import otasim.sim.setting.Settings;
import otasim.sim.setting.Setup;
import otasim.sim.text.Figures;
import otasim.sim.text.Quoted;

/** Looks in an update's two images for what its user may not expect. */
final class ImageCheck {
    /** Machine code has about 6 bits of entropy a byte. */
    private static final double SCRAMBLED_BITS_PER_BYTE = 7.8;

    private static final double MIN_SCRAMBLED_SHARE = 0.9;

    private ImageCheck() {}

    static ImageNotes of(Scenario scenario) {
        FlashMap map = scenario.setup().ecu().flashMap();
        PlacedImage oldImage = scenario.oldImage();
        PlacedImage newImage = scenario.newImage();
        PatchHeader header = scenario.patch().header();
        List<String> notes = new ArrayList<>();
        if (oldImage.linkAddress().isPresent() != newImage.linkAddress().isPresent()
                && oldImage.leadBytes() != newImage.leadBytes()) {
            notes.add("Only one of the files has addresses, so OLD lies at "
                    + AddressRange.format(map.addresses().addressOf(oldImage.leadBytes()))
                    + " and NEW at " + AddressRange.format(map.addresses().addressOf(newImage.leadBytes()))
                    + ". If both hold just the application, add --rebase, or give both with addresses.");
        }
        Extents below = oldImage.data().intersect(Extents.of(0, header.leadBytes()));
        if (!below.isEmpty()) {
            notes.add("OLD has bytes below NEW's first address, which are left alone: "
                    + map.addresses().describe(below) + ".");
        }
        Extents ownBlocks = newImage.data().wholeBlocks(map.layout());
        Extents erasedGaps = header.newImage().checked().minus(ownBlocks);
        if (!erasedGaps.isEmpty()) {
            notes.add(
                    "The ECU's journal cannot keep track of all gaps in NEW, so these count as part of it and end up erased: "
                            + map.addresses().describe(erasedGaps) + ".");
        }
        Extents abandoned = withoutOldTail(oldImage.data(), ownBlocks.end())
                .minus(ownBlocks)
                .minus(erasedGaps)
                .minus(below)
                .minus(header.surroundings().preserved());
        if (!abandoned.isEmpty()) {
            notes.add("OLD has bytes in blocks that NEW leaves empty: "
                    + map.addresses().describe(abandoned)
                    + ". Staging may erase them, in this update or a later one; to keep them, add --preserve.");
        }
        if (map.recordsOnlyShortHash()) {
            notes.add(
                    "The ECU's journal has no room for a SHA-256, so images are checked by a 32-bit hash, which a wrong image can pass. Give the journal more blocks.");
        }
        if (scenario.setup().signer().isPresent()) {
            notes.add("The ECU checks the signature, which is assumed to take "
                    + Figures.count(Verifier.SIGNATURE_CYCLES) + " cycles, and hashes its image at each boot."
                    + (scenario.setup().given(Settings.SIGNING_KEY).isEmpty()
                            ? " The update is taken to be properly signed; --signing-key tries a key of yours."
                            : ""));
        }
        sequenceNote(scenario.setup()).ifPresent(notes::add);
        if (looksScrambled(scenario)) {
            notes.add(
                    "The images look encrypted or compressed, so no delta can help. Make the patch from the plain images, and encrypt the patch instead.");
        }
        return new ImageNotes(
                oldImage.format().label(),
                newImage.format().label(),
                newImage.data().bytes(),
                List.copyOf(notes));
    }

    private static Optional<String> sequenceNote(Setup setup) {
        Install install = setup.mode().install();
        String name = setup.sequence().name();
        if (install == Install.IN_PLACE || name.equals(Setup.DEFAULT.sequence().name())) {
            return Optional.empty();
        }
        return Optional.of("The sequence " + Quoted.of(name)
                + " would stop the application, so only its unlock step is used"
                + (install == Install.BACKGROUND
                        ? ". The other steps run only for data that the ECU has not stored."
                        : "."));
    }

    /** An image that shrinks leaves the end of the old one behind, which needs no note. */
    private static Extents withoutOldTail(Extents oldData, int newEnd) {
        return Extents.of(oldData.list().stream()
                .filter(part -> part.start() >= newEnd || part.end() <= newEnd)
                .toList());
    }

    /** New bytes that look random, and that hardly occur in the old image. */
    private static boolean looksScrambled(Scenario scenario) {
        PlacedImage image = scenario.newImage();
        double bytes = image.data().bytes();
        Method method = scenario.patch().method();
        if (!method.needsBase()
                || method == Method.COLUMNAR
                || scenario.patch().bytes().length < MIN_SCRAMBLED_SHARE * bytes) {
            return false;
        }
        int[] counts = new int[1 << Byte.SIZE];
        image.data()
                .list()
                .forEach(part ->
                        IntStream.range(part.start(), part.end()).forEach(at -> counts[image.flat()[at] & 0xFF]++));
        double bits = -Arrays.stream(counts)
                        .filter(count -> count > 0)
                        .mapToDouble(count -> count / bytes * Math.log(count / bytes))
                        .sum()
                / Math.log(2);
        return bits > SCRAMBLED_BITS_PER_BYTE;
    }
}
