package otasim.gateway.sequence;

import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import otasim.delta.image.AddressRange;
import otasim.delta.image.Segment;

/**
 * The requests with which a tester programs an ECU.
 *
 * @param sendsPlainImages whether a full image goes as it is, after an erase; if not, it goes as a patch with no base
 * @param testerPresentNanos the period of the request that keeps the session open, if it is sent
 * @param logicalBlocks by their numbers; with none, the whole image is one
 */
public record Sequence(
        String name,
        boolean sendsPlainImages,
        OptionalLong testerPresentNanos,
        Map<Integer, AddressRange> logicalBlocks,
        Driver driver,
        List<Group> groups) {
    public static final int MAX_STEPS = 256;
    public static final int MAX_DRIVER_BYTES = 1 << 20;

    /** What a group's steps work on, and so how often they run. */
    public enum Subject {
        IMAGE,
        DRIVER,
        EACH_BLOCK
    }

    /** Steps that run together. */
    public record Group(Subject subject, List<Step> steps) {}

    /**
     * The flash routines that some ECUs want in RAM before they erase.
     *
     * @param segments the real driver, if the user has given it
     * @param standInBytes without one, how much filler a simulation sends in its place
     */
    public record Driver(List<Segment> segments, int standInBytes) {}

    public Stream<Step> steps() {
        return groups.stream().flatMap(group -> group.steps().stream());
    }

    public Sequence withLogicalBlocks(Map<Integer, AddressRange> blocks) {
        return new Sequence(name, sendsPlainImages, testerPresentNanos, blocks, driver, groups);
    }

    public Sequence withDriver(List<Segment> segments) {
        return new Sequence(name, sendsPlainImages, testerPresentNanos, logicalBlocks, new Driver(segments, 0), groups);
    }

    /** With filler at this address for a driver that is known only by its size. It is random, as bit stuffing needs. */
    public Sequence withStandInDriverAt(long address) {
        if (driver.standInBytes() == 0) {
            return this;
        }
        byte[] filler = new byte[driver.standInBytes()];
        new SplittableRandom(filler.length).nextBytes(filler);
        return withDriver(List.of(new Segment(address, filler)));
    }

    /** A real ECU takes its own time, so the times that stand for it are left out. */
    public Sequence forLiveBus() {
        return withSteps(step -> step.with(new Step.Times(step.times().waitNanos(), 0, 0)));
    }

    public Sequence withSteps(UnaryOperator<Step> change) {
        return new Sequence(
                name,
                sendsPlainImages,
                testerPresentNanos,
                logicalBlocks,
                driver,
                groups.stream()
                        .map(group -> new Group(
                                group.subject(),
                                group.steps().stream().map(change).toList()))
                        .toList());
    }
}
