package otasim.gateway.update;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import otasim.delta.image.AddressRange;
import otasim.delta.image.Segment;
import otasim.delta.patch.Patch;
import otasim.gateway.sequence.Sequence;
import otasim.gateway.sequence.Step;
import otasim.link.uds.Service;

/**
 * A step of a sequence, with what it works on.
 *
 * @param phase the part of the update that it belongs to
 */
record Task(Step step, Part part, UpdateEvent.Step phase) {
    /** Unrolls a sequence for a plain image. */
    static List<Task> listOf(Sequence sequence, Payload.Plain image) {
        Part whole = Part.of(Part.Kind.IMAGE, 0, image.eraseRanges(), image.segments(), 0);
        if (sequence.logicalBlocks().isEmpty()) {
            return listOf(sequence, whole, List.of(whole));
        }
        List<Part> blocks = Part.blocksOf(image, sequence.logicalBlocks());
        List<AddressRange> ranges =
                blocks.stream().map(block -> block.eraseRanges().get(0)).toList();
        return listOf(sequence, new Part(whole.kind(), 0, ranges, whole.pieces(), whole.workBytes()), blocks);
    }

    /** A patch is one block, and erases as it goes. */
    static List<Task> listOf(Sequence sequence, Patch patch, Piece piece) {
        Part whole = new Part(
                Part.Kind.PATCH,
                0,
                List.of(),
                List.of(piece),
                patch.header().newImage().checked().bytes());
        return listOf(sequence, whole, List.of(whole)).stream()
                .filter(task -> !task.step().erases())
                .toList();
    }

    private static List<Task> listOf(Sequence sequence, Part whole, List<Part> blocks) {
        List<Segment> driver = sequence.driver().segments();
        List<Task> tasks = new ArrayList<>();
        UpdateEvent.Step phase = UpdateEvent.Step.ENTERING_BOOTLOADER;
        for (Sequence.Group group : sequence.groups()) {
            List<Part> parts = switch (group.subject()) {
                case IMAGE -> List.of(whole);
                case EACH_BLOCK -> blocks;
                case DRIVER ->
                    driver.isEmpty() ? List.of() : List.of(Part.of(Part.Kind.DRIVER, 0, List.of(), driver, 0));
            };
            for (Part part : parts) {
                for (Step step : group.steps()) {
                    phase = phaseOf(
                            step,
                            part,
                            tasks.isEmpty() ? Optional.empty() : Optional.of(tasks.get(tasks.size() - 1)),
                            phase);
                    tasks.add(new Task(step, part, phase));
                }
            }
        }
        return tasks;
    }

    private static UpdateEvent.Step phaseOf(Step step, Part part, Optional<Task> previous, UpdateEvent.Step phase) {
        if (step.erases() || step.action() instanceof Step.Download || part.kind() == Part.Kind.DRIVER) {
            return UpdateEvent.Step.TRANSFERRING;
        }
        boolean hasDownloaded = phase == UpdateEvent.Step.CHECKING
                || previous.filter(task -> task.step().action() instanceof Step.Download
                                && task.part().kind() != Part.Kind.DRIVER)
                        .isPresent();
        if (hasDownloaded) {
            return step.sends(Service.ECU_RESET) ? UpdateEvent.Step.RESETTING : UpdateEvent.Step.CHECKING;
        }
        return step.action() instanceof Step.Unlock && phase == UpdateEvent.Step.ENTERING_BOOTLOADER
                ? UpdateEvent.Step.UNLOCKING
                : phase;
    }

    /** Every request that it may send, but for the data, and the answer that it expects, with their fields filled. */
    Stream<byte[]> messages(int today) {
        if (step.action() instanceof Step.Send send) {
            return ranges().stream()
                    .flatMap(range -> Stream.concat(send.forms().stream(), Stream.of(send.expected()))
                            .map(form -> part.fill(form, range, today)));
        }
        return step.action() instanceof Step.Download download
                ? part.pieces().stream()
                        .flatMap(piece -> Stream.concat(Stream.of(download.request()), download.exit().stream())
                                .map(form -> part.only(piece).fill(form, piece.range(), today)))
                : Stream.empty();
    }

    /** A request goes once for each. */
    List<AddressRange> ranges() {
        return step.erases() ? part.eraseRanges() : List.of(part.span());
    }
}
