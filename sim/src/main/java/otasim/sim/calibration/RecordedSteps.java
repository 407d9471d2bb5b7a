package otasim.sim.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Stream;
import otasim.gateway.sequence.Sequence;
import otasim.gateway.sequence.Step;
import otasim.link.uds.Identifiers;
import otasim.link.uds.Message;
import otasim.link.uds.Service;
import otasim.sim.recording.Download;
import otasim.sim.recording.Exchange;
import otasim.sim.recording.Phase;
import otasim.sim.recording.TimedMessage;

/**
 * A recorded run as the steps of a sequence: in the order of their phases, with one erase and one download, and with
 * the times of all its exchanges.
 */
record RecordedSteps(List<RecordedStep> list) {
    static final String DOWNLOAD = "download";
    static final String ASSUMED_RESET = "reset, not recorded";

    /** Of each phase. The time of any further ones is kept as a wait. */
    private static final int MAX_STEPS = Sequence.MAX_STEPS / 5;

    private static final int MAX_REQUEST_BYTES = 64;
    private static final int MAX_PLAIN_ROUTINE_BYTES = 6;
    private static final byte[] NO_REQUEST = {};

    static RecordedSteps of(Sample sample, Stopwatch watch) {
        List<Exchange> exchanges = sample.run().steps();
        Map<Phase, List<RecordedStep>> byPhase = new EnumMap<>(Phase.class);
        Stream.of(Phase.values()).forEach(phase -> byPhase.put(phase, new ArrayList<>()));
        Consumer<RecordedStep> add = step -> add(step, Objects.requireNonNull(byPhase.get(step.phase())));
        add.accept(idle(RecordedStep.Kind.DOWNLOAD, DOWNLOAD, Phase.TRANSFER, 0));
        for (int i = 0; i < exchanges.size(); i++) {
            Exchange exchange = exchanges.get(i);
            Phase phase = sample.run().phases().phaseOf(exchange);
            long endNanos = i + 1 < exchanges.size() ? exchanges.get(i + 1).startNanos() : exchange.endNanos();
            if (phase == Phase.TRANSFER
                    && i + 1 < exchanges.size()
                    && sample.run().phases().phaseOf(exchanges.get(i + 1)) == Phase.FINISH) {
                add.accept(idle(RecordedStep.Kind.WAIT, "pause after the download", Phase.FINISH, (double)
                        (endNanos - exchange.endNanos())));
                endNanos = exchange.endNanos();
            }
            add.accept(stepOf(
                    exchange, phase, sample, (double) (endNanos - exchange.startNanos()), watch.ecuNanos(exchange)));
        }
        if (exchanges.stream()
                .noneMatch(exchange ->
                        exchange.leavesProgramming() && sample.run().phases().phaseOf(exchange) == Phase.FINISH)) {
            byte[] reset =
                    Service.ECU_RESET.request().u8(Identifiers.HARD_RESET).toBytes();
            Objects.requireNonNull(byPhase.get(Phase.FINISH))
                    .add(new RecordedStep(
                            ASSUMED_RESET, RecordedStep.Kind.SEND, Phase.FINISH, reset, false, false, 0, 0));
        }
        Map<String, Integer> uses = new HashMap<>();
        return new RecordedSteps(byPhase.values().stream()
                .flatMap(List::stream)
                .map(step -> {
                    int use = uses.merge(step.name(), 1, Integer::sum);
                    return use == 1 ? step : step.named(step.name() + " no. " + use);
                })
                .toList());
    }

    Optional<RecordedStep> named(String name) {
        return list.stream().filter(step -> step.name().equals(name)).findFirst();
    }

    /** How long the ECU erased, if it was asked to. */
    OptionalDouble eraseNanos() {
        return list.stream()
                .filter(step -> step.kind() == RecordedStep.Kind.ERASE)
                .mapToDouble(RecordedStep::ecuNanos)
                .findFirst();
    }

    /** Inside erase and transfer, requests come again for each segment. Elsewhere only direct repeats are one step. */
    private static void add(RecordedStep step, List<RecordedStep> ofPhase) {
        boolean leaves = step.name().startsWith(Service.ECU_RESET.standardName())
                || step.name().startsWith(Service.SESSION_CONTROL.standardName());
        RecordedStep kept = ofPhase.size() < MAX_STEPS
                        || step.kind() != RecordedStep.Kind.SEND
                        || (leaves && ofPhase.size() < MAX_STEPS + 4)
                ? step
                : idle(RecordedStep.Kind.WAIT, "further requests", step.phase(), step.nanos());
        boolean joinsAny =
                kept.kind() != RecordedStep.Kind.SEND || kept.phase() == Phase.ERASE || kept.phase() == Phase.TRANSFER;
        for (int i = joinsAny ? 0 : Math.max(0, ofPhase.size() - 1); i < ofPhase.size(); i++) {
            if (ofPhase.get(i).name().equals(kept.name())) {
                ofPhase.set(i, ofPhase.get(i).plus(kept));
                return;
            }
        }
        ofPhase.add(kept);
    }

    private static RecordedStep stepOf(Exchange exchange, Phase phase, Sample sample, double nanos, double ecuNanos) {
        TimedMessage request = exchange.request();
        boolean asksAboutErase = phase == Phase.ERASE
                && exchange.is(Service.ROUTINE_CONTROL)
                && (request.at(2) << Byte.SIZE | request.at(3)) == Identifiers.ERASE_MEMORY;
        if (asksAboutErase) {
            // A tester that polls for the result waits for the ECU between its requests too.
            return new RecordedStep(
                    "erase",
                    RecordedStep.Kind.ERASE,
                    phase,
                    withoutData(exchange),
                    false,
                    false,
                    nanos,
                    exchange.erases() && !isPolled(exchange, sample) ? ecuNanos : nanos);
        }
        if ((exchange.serviceId() >= Service.REQUEST_DOWNLOAD.id()
                && exchange.serviceId() <= Service.REQUEST_FILE_TRANSFER_ID)) {
            Optional<Download> download = sample.run().downloads().stream()
                    .filter(each -> each.firstExchange().startNanos() <= exchange.startNanos()
                            && exchange.startNanos() <= each.lastExchange().startNanos())
                    .findFirst();
            if (phase == Phase.PREAMBLE
                    && download.filter(each -> !each.isImage()).isPresent()) {
                return new RecordedStep(
                        "flash driver", RecordedStep.Kind.DRIVER, phase, NO_REQUEST, false, false, nanos, ecuNanos);
            }
            return phase == Phase.TRANSFER
                            && download.filter(sample.image()::contains).isPresent()
                    ? new RecordedStep(
                            DOWNLOAD, RecordedStep.Kind.DOWNLOAD, phase, NO_REQUEST, false, false, nanos, ecuNanos)
                    : idle(RecordedStep.Kind.WAIT, "other transfers", phase, nanos);
        }
        if (exchange.is(Service.SECURITY_ACCESS)) {
            int level = Math.max(1, Math.min(0x7D, (request.at(1) & ~Service.SUPPRESS_BIT) - 1 | 1));
            return new RecordedStep(
                    "unlock",
                    RecordedStep.Kind.UNLOCK,
                    phase,
                    new byte[] {(byte) level},
                    false,
                    false,
                    nanos,
                    ecuNanos);
        }
        byte[] plain = withoutData(exchange);
        String name = Service.nameOf(exchange.serviceId()) + " "
                + Message.hex(Arrays.copyOfRange(plain, 1, Math.min(plain.length, headBytes(exchange))));
        return new RecordedStep(
                name.strip(),
                RecordedStep.Kind.SEND,
                phase,
                plain,
                exchange.functional() && plain.length <= Step.MAX_FUNCTIONAL_BYTES,
                !exchange.isAccepted() || exchange.is(Service.READ_DATA) || exchange.asksToErase(),
                nanos,
                ecuNanos);
    }

    private static boolean isPolled(Exchange erase, Sample sample) {
        return sample.run().steps().stream()
                .dropWhile(exchange -> !exchange.equals(erase))
                .skip(1)
                .limit(1)
                .anyMatch(next -> next.is(Service.ROUTINE_CONTROL)
                        && !next.asksToErase()
                        && next.request().at(2) == erase.request().at(2)
                        && next.request().at(3) == erase.request().at(3));
    }

    private static RecordedStep idle(RecordedStep.Kind kind, String name, Phase phase, double nanos) {
        return new RecordedStep(name, kind, phase, NO_REQUEST, false, false, nanos, 0);
    }

    /** Keeps what says which request it is, and its length. All else becomes zeros: it may be a key, a signature or a VIN. */
    private static byte[] withoutData(Exchange exchange) {
        TimedMessage request = exchange.request();
        boolean isAllHarmless = Service.withId(exchange.serviceId())
                .filter(service -> switch (service) {
                    case SESSION_CONTROL,
                            ECU_RESET,
                            CLEAR_DTCS,
                            READ_DTCS,
                            READ_DATA,
                            COMMUNICATION_CONTROL,
                            CONTROL_DTC_SETTING -> true;
                    case ROUTINE_CONTROL ->
                        request.length() <= MAX_PLAIN_ROUTINE_BYTES && request.at(4) != Identifiers.FOUR_BYTE_RANGE;
                    default -> false;
                })
                .isPresent();
        int keptBytes = Math.min(request.bytes().length, isAllHarmless ? request.length() : headBytes(exchange));
        return Arrays.copyOf(Arrays.copyOf(request.bytes(), keptBytes), Math.min(request.length(), MAX_REQUEST_BYTES));
    }

    private static int headBytes(Exchange exchange) {
        return 1
                + Service.withId(exchange.serviceId()).map(Service::echoedBytes).orElse(1);
    }
}
