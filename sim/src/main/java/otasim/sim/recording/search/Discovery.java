package otasim.sim.recording.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import otasim.link.uds.Service;
import otasim.sim.recording.format.Recorded;

/**
 * Finds out which route answers which. Each answer is a vote for every route whose latest request it fits. Signals that
 * happen to look like UDS, and ECUs that are flashed side by side, get some votes too, but the true pair gets them all.
 */
final class Discovery implements Consumer<Recorded> {
    /** Random payloads fill these tables, so the least promising entries make room. */
    private static final int MAX_ENTRIES = 1 << 16;

    private static final int MAX_OPEN_REQUESTS = 128;

    private record Pair(Route request, Route response) {}

    private static final class Votes {
        final Requester requester;
        long lastSerial;
        long programming;

        /** Those where it had waited longest, which decides between requests that are alike. */
        long inTurn;

        long networkWide;
        boolean openedSession;

        Votes(Requester requester) {
            this.requester = requester;
        }
    }

    private final Map<Route, Requester> requesters = new LinkedHashMap<>(16, 0.75f, true);
    private final Map<String, Set<Requester>> recentByChannel = new HashMap<>();
    private final Map<Pair, Votes> votes = new LinkedHashMap<>();

    @Override
    public void accept(Recorded record) {
        Route.forEach(record, route -> {
            Pdu pdu = Pdu.of(route, record);
            hearRequest(route, pdu, record.nanos());
            if (pdu != null && pdu.opens() && pdu.answeredService() >= 0) {
                hearAnswer(route, pdu, record.nanos());
            }
        });
    }

    private void hearRequest(Route route, @Nullable Pdu pdu, long nanos) {
        Requester requester = requesters.get(route);
        if (pdu != null && Requester.isOfInterest(pdu)) {
            if (requester == null) {
                requester = new Requester(route);
                requesters.put(route, requester);
                dropOldest(requesters.keySet(), MAX_ENTRIES);
            }
            Set<Requester> recent = recentByChannel.computeIfAbsent(route.channel(), unused -> new LinkedHashSet<>());
            recent.remove(requester);
            recent.add(requester);
            dropOldest(recent, MAX_OPEN_REQUESTS);
        }
        if (requester != null) {
            requester.hear(pdu, nanos);
        }
    }

    private static <T> void dropOldest(Set<T> ordered, int limit) {
        if (ordered.size() > limit) {
            ordered.remove(ordered.iterator().next());
        }
    }

    private void hearAnswer(Route route, Pdu answer, long nanos) {
        boolean programming = Requester.isProgramming(answer.answeredService());
        List<Requester> fitting = new ArrayList<>(0);
        for (Requester requester : recentByChannel.getOrDefault(route.channel(), Set.of())) {
            if (requester.isAnsweredBy(answer, nanos)
                    && (programming
                            ? route.mayAnswer(requester.route())
                            : route.id() != requester.route().id())) {
                fitting.add(requester);
            }
        }
        if (fitting.isEmpty()) {
            return;
        }
        fitting.sort(Comparator.comparingLong(Requester::lastNanos));
        if (!programming) {
            Requester latest = fitting.get(fitting.size() - 1);
            newVote(latest, route).ifPresent(pair -> {
                pair.networkWide++;
                pair.openedSession |=
                        latest.service() == Service.SESSION_CONTROL.id() && !answer.isNegative() && answer.number() > 1;
            });
            return;
        }
        Optional<Requester> inTurn =
                fitting.stream().filter(Requester::isWaiting).findFirst();
        for (Requester requester : fitting) {
            newVote(requester, route).ifPresent(pair -> {
                pair.programming++;
                if (inTurn.equals(Optional.of(requester))) {
                    pair.inTurn++;
                    requester.claim();
                }
            });
        }
    }

    /** Empty if that route has voted on this request already. */
    private Optional<Votes> newVote(Requester requester, Route response) {
        for (long least = 2; votes.size() >= MAX_ENTRIES; least *= 2) {
            long needed = least;
            votes.values().removeIf(pair -> pair.programming + pair.networkWide < needed);
        }
        Votes pair = votes.computeIfAbsent(new Pair(requester.route(), response), unused -> new Votes(requester));
        if (pair.lastSerial == requester.serial()) {
            return Optional.empty();
        }
        pair.lastSerial = requester.serial();
        return Optional.of(pair);
    }

    /** The pairs with programming, best first. Each route is in one pair at most. */
    List<EcuRoutes> ecus() {
        Set<Route> physical = new HashSet<>();
        List<Pair> chosen = new ArrayList<>();
        votes.entrySet().stream()
                .filter(entry -> entry.getValue().programming > 0
                        && 4 * entry.getValue().programming
                                >= entry.getValue().requester.programmingRequests())
                .sorted(Comparator.comparingDouble(entry -> -score(entry.getKey(), entry.getValue())))
                .map(Map.Entry::getKey)
                .forEachOrdered(pair -> {
                    if (!physical.contains(pair.request()) && !physical.contains(pair.response())) {
                        physical.addAll(List.of(pair.request(), pair.response()));
                        chosen.add(pair);
                    }
                });
        List<Requester> others = requesters.values().stream()
                .filter(other -> !physical.contains(other.route())
                        && (other.route().isReservedAsFunctional()
                                || other.looksFunctional()
                                || other.isFunctionalWith(Integer.MAX_VALUE)))
                .toList();
        return chosen.stream()
                .map(pair -> new EcuRoutes(
                        pair.request(),
                        pair.response(),
                        others.stream()
                                .filter(other -> isFunctional(other, pair))
                                .map(Requester::route)
                                .sorted(Comparator.comparing(Route::label))
                                .toList()))
                .toList();
    }

    private static double score(Pair pair, Votes votes) {
        return votes.programming * (pair.response().usuallyAnswers(pair.request()) ? 1.5 : 1) + votes.inTurn / 4.0;
    }

    private boolean isFunctional(Requester other, Pair ecu) {
        Route route = other.route();
        if (!route.channel().equals(ecu.request().channel())) {
            return false;
        }
        Votes answers = votes.get(new Pair(route, ecu.response()));
        boolean isAlike = route.medium() == ecu.request().medium();
        if (route.medium() == Route.Medium.DOIP) {
            return route.doipSource() == ecu.request().doipSource()
                    && (route.isReservedAsFunctional()
                            || (answers != null && other.isFunctionalWith(answers.networkWide)));
        }
        return (isAlike && (route.isReservedAsFunctional() || other.looksFunctional()))
                || (answers != null && other.isFunctionalWith(answers.networkWide));
    }

    /** A route with counted blocks that nobody answers. */
    Optional<Route> unansweredBlocks() {
        Set<Route> answered = ecus().stream().map(EcuRoutes::request).collect(Collectors.toSet());
        return requesters.values().stream()
                .filter(requester -> requester.countedBlocks() > 2
                        && 2 * requester.countedBlocks() > requester.programmingRequests())
                .map(Requester::route)
                .filter(route -> answered.stream().noneMatch(known -> known.id() == route.id()))
                .min(Comparator.comparing(Route::hasAddressByte));
    }

    /** The route on which sessions were opened most often. */
    Optional<Route> session() {
        return votes.entrySet().stream()
                .filter(entry -> entry.getValue().openedSession)
                .max(Comparator.comparingLong(entry -> entry.getValue().networkWide))
                .map(entry -> entry.getKey().request());
    }
}
