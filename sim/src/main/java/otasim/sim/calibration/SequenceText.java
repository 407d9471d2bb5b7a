package otasim.sim.calibration;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import otasim.delta.image.AddressRange;
import otasim.gateway.sequence.Step;
import otasim.link.uds.Message;
import otasim.link.uds.Service;
import otasim.sim.recording.Exchange;
import otasim.sim.recording.Phase;
import otasim.sim.recording.ProgrammingRun;
import otasim.sim.text.Names;

/** Writes sequence.yaml. */
final class SequenceText {
    private static final String DOWNLOAD = "download: 34 00 44 <address> <size>";

    /** Less is the noise of timestamps, and would only clutter the file. */
    private static final long MIN_NANOS = 50_000;

    private static final long MIN_PERIOD_NANOS = 10_000_000;
    private static final long MAX_PERIOD_NANOS = 60_000_000_000L;

    private SequenceText() {}

    static MarkedYaml of(List<Sample> samples, RecordedSteps steps, StepFit fit, FlashPlan plan) {
        MarkedYaml yaml = new MarkedYaml(
                "recorded-sequence",
                "The recorded tool's steps, for simulations. Data in requests is replaced by zeros, so do not flash with it as it is.",
                samples);
        testerPresentNanos(samples.get(0).run())
                .ifPresent(nanos -> yaml.line("tester_present: " + yaml.measured(MarkedYaml.time((double) nanos))));
        if (!plan.logicalBlocks().isEmpty()) {
            yaml.line("logical_blocks:                     # erased whole, whatever the image needs");
            for (int i = 0; i < plan.logicalBlocks().size(); i++) {
                AddressRange block = plan.logicalBlocks().get(i);
                yaml.line("  " + i + ": "
                        + yaml.measured(AddressRange.format(block.start()) + ":" + AddressRange.format(block.end())));
            }
        }
        if (steps.list().stream().anyMatch(step -> step.kind() == RecordedStep.Kind.DRIVER)) {
            yaml.line("driver:")
                    .line("  size: " + yaml.measured(fit.driverBytes())
                            + "   # filler that takes as long as the driver did");
        }
        yaml.line("steps:");
        Phase phase = null;
        for (RecordedStep step : steps.list()) {
            if (step.phase() != phase) {
                phase = step.phase();
                yaml.line("  # " + Names.of(phase));
            }
            String keys = "{name: " + MarkedYaml.quoted(step.name()) + ", "
                    + String.join(", ", keysOf(step, fit, plan, yaml)) + "}";
            yaml.line("  - " + (step.kind() == RecordedStep.Kind.DRIVER ? "for_driver: [" + keys + "]" : keys));
        }
        return yaml;
    }

    private static List<String> keysOf(RecordedStep step, StepFit fit, FlashPlan plan, MarkedYaml yaml) {
        Step.Times times = fit.of(step);
        List<String> keys = new ArrayList<>();
        String request = Message.hex(step.request());
        switch (step.kind()) {
            case SEND ->
                keys.add("send: "
                        + (step.name().equals(RecordedSteps.ASSUMED_RESET)
                                ? yaml.assumed(
                                        request,
                                        "unfinished",
                                        "the recording lacks the end, so a reset that takes no time stands for the checks and waits there")
                                : request));
            case UNLOCK -> keys.add("unlock: 0x" + request);
            case DRIVER, DOWNLOAD -> keys.add(DOWNLOAD);
            case ERASE -> keys.add("erase: " + (plan.isEraseBySize() ? "31 01 FF 00 44 <address> <size>" : request));
            case WAIT -> {}
        }
        if (step.functional()) {
            keys.add("functional: true");
        }
        if (step.optional() && step.kind() == RecordedStep.Kind.SEND) {
            keys.add("optional: true");
        }
        if (times.ecuNanos() >= MIN_NANOS) {
            keys.add("ecu_time: " + yaml.measured(MarkedYaml.time((double) times.ecuNanos())));
        }
        String perKib = MarkedYaml.time((double) times.ecuNanosPerKib());
        if (fit.guessedGrowth().contains(step.name())) {
            keys.add("ecu_time_per_kib: "
                    + yaml.assumed(
                            perKib,
                            "check",
                            "the check after the download "
                                    + (times.ecuNanosPerKib() > 0
                                            ? "takes longer in proportion to the image"
                                            : "takes the same time for any image")
                                    + ". A recording of another size would show it"));
        } else if (times.ecuNanosPerKib() > 0) {
            keys.add("ecu_time_per_kib: " + yaml.measured(perKib));
        }
        if (times.waitNanos() >= MIN_NANOS || step.kind() == RecordedStep.Kind.WAIT) {
            keys.add("wait: " + yaml.measured(MarkedYaml.time((double) times.waitNanos())));
        }
        return keys;
    }

    private static OptionalLong testerPresentNanos(ProgrammingRun run) {
        long[] starts = run.exchanges().stream()
                .filter(exchange -> exchange.is(Service.TESTER_PRESENT))
                .mapToLong(Exchange::startNanos)
                .toArray();
        return IntStream.range(1, starts.length)
                .mapToLong(i -> starts[i] - starts[i - 1])
                .sorted()
                .skip(Math.max(0, starts.length - 1) / 2)
                .map(nanos -> Math.max(MIN_PERIOD_NANOS, Math.min(MAX_PERIOD_NANOS, nanos)))
                .findFirst();
    }
}
