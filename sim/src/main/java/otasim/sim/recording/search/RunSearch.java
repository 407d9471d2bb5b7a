package otasim.sim.recording.search;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import otasim.delta.InvalidInputException;
import otasim.sim.recording.BitRates;
import otasim.sim.recording.Connection;
import otasim.sim.recording.Finding;
import otasim.sim.recording.ProgrammingRun;
import otasim.sim.recording.Recording;
import otasim.sim.recording.format.RecordingFile;
import otasim.sim.text.Figures;

/**
 * Reads a recording up to three times, so that other traffic never has to be kept.
 *
 * <ol>
 *   <li>{@link Discovery} finds the ids on which an ECU answered programming requests.
 *   <li>A {@link Conversation} for each such ECU puts messages together and matches answers to requests, and {@link
 *       RunCollector} keeps the exchanges that belong to a run.
 *   <li>A {@link BusSurvey} for each run measures the bus while it lasted.
 * </ol>
 */
public final class RunSearch {
    private static final int MAX_RUNS = 1_024;

    private RunSearch() {}

    /** Throws an {@link InvalidInputException} if the file is no recording, is mostly unreadable, or exceeds a limit. */
    public static Recording in(Path file) {
        return in(RecordingFile.open(file));
    }

    public static Recording in(RecordingFile file) {
        Discovery discovery = new Discovery();
        RecordingFile.Summary summary = file.read(discovery);
        List<RunDraft> drafts = collect(file, discovery.ecus());
        List<ProgrammingRun> runs = survey(file, summary, drafts);
        List<Finding> findings = new ArrayList<>(summary.findings());
        if (runs.isEmpty()) {
            findings.add(
                    new Finding(Finding.Kind.NO_RUN, "No programming run was found. " + whyNoRun(summary, discovery)));
        }
        return new Recording(file.name(), file.format(), summary.channels(), runs, List.copyOf(findings));
    }

    private static String whyNoRun(RecordingFile.Summary summary, Discovery discovery) {
        if (summary.channels().stream().allMatch(channel -> channel.frames() == 0)) {
            return "The file holds no CAN frames and no DoIP messages.";
        }
        return discovery
                .unansweredBlocks()
                .map(route -> "Blocks are sent on " + route
                        + ", but no answers were recorded. Record both directions, with no filter.")
                .or(() -> discovery
                        .session()
                        .map(route -> "A diagnostic session is opened on " + route
                                + ", but nothing is erased or downloaded."))
                .orElse("No ECU answers a UDS download or erase, on ISO-TP or on DoIP. Check that the right bus was"
                        + " recorded, with no filter, while the ECU was flashed.");
    }

    private static List<RunDraft> collect(RecordingFile file, List<EcuRoutes> ecus) {
        if (ecus.isEmpty()) {
            return List.of();
        }
        requireWithinLimit(file, ecus.size(), "ECUs");
        KeptBytes kept = new KeptBytes(file.name());
        List<RunDraft> drafts = new ArrayList<>();
        List<Conversation> conversations = new ArrayList<>();
        Map<Route, List<Conversation>> listeners = new HashMap<>();
        for (EcuRoutes ecu : ecus) {
            Conversation conversation = new Conversation(ecu, new RunCollector(ecu, kept, draft -> {
                drafts.add(draft);
                requireWithinLimit(file, drafts.size(), "runs");
            }));
            conversations.add(conversation);
            ecu.all()
                    .forEach(route -> listeners
                            .computeIfAbsent(route, unused -> new ArrayList<>())
                            .add(conversation));
        }
        file.read(record -> Route.forEach(record, route -> {
            for (Conversation conversation : listeners.getOrDefault(route, List.of())) {
                conversation.accept(route, record);
            }
        }));
        conversations.forEach(Conversation::finish);
        return drafts.stream()
                .map(draft -> draft.withoutWaitsFor(drafts))
                .sorted(Comparator.comparingLong(RunDraft::startNanos))
                .toList();
    }

    private static void requireWithinLimit(RecordingFile file, int count, String what) {
        if (count > MAX_RUNS) {
            throw new InvalidInputException(file.name() + ": more than the limit of " + Figures.count(MAX_RUNS) + " "
                    + what + ". Cut out the part that matters");
        }
    }

    private static List<ProgrammingRun> survey(
            RecordingFile file, RecordingFile.Summary summary, List<RunDraft> drafts) {
        Map<String, Optional<BitRates>> statedRates = summary.channels().stream()
                .collect(Collectors.toMap(Recording.Channel::name, Recording.Channel::statedRates));
        IdentityHashMap<RunDraft, BusSurvey> surveys = new IdentityHashMap<>();
        Map<String, List<BusSurvey>> byChannel = new HashMap<>();
        for (RunDraft draft : drafts) {
            Route request = draft.ecu().request();
            if (request.medium() != Route.Medium.DOIP) {
                BusSurvey survey = new BusSurvey(draft, statedRates.getOrDefault(request.channel(), Optional.empty()));
                surveys.put(draft, survey);
                byChannel
                        .computeIfAbsent(request.channel(), unused -> new ArrayList<>())
                        .add(survey);
            }
        }
        if (!surveys.isEmpty()) {
            file.read(record ->
                    byChannel.getOrDefault(record.channel(), List.of()).forEach(survey -> survey.accept(record)));
        }
        return drafts.stream()
                .map(draft -> {
                    BusSurvey survey = surveys.get(draft);
                    Route request = draft.ecu().request();
                    Connection connection = survey == null
                            ? new Connection.Doip(request.channel(), request.doipSource(), request.doipTarget())
                            : survey.connection();
                    return ProgrammingRun.of(connection, draft.exchanges(), draft.strayAnswers());
                })
                .toList();
    }
}
