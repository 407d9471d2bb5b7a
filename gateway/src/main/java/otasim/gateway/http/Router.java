package otasim.gateway.http;

import io.netty.handler.codec.http.QueryStringDecoder;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds a request's route. The first that matches wins. */
record Router(List<Route> routes) {
    /** A route, with the values of its placeholders. */
    record Match(Route route, List<String> pathValues) {}

    static HttpProblem noSuchPath() {
        return HttpProblem.notFound("there is nothing at this path. Check the address");
    }

    Optional<Match> find(String method, QueryStringDecoder uri) {
        return matches(uri)
                .filter(match -> match.route().method().equals(method))
                .findFirst();
    }

    /** The answer when nothing is found. A route that takes any path does not make a path exist. */
    Response miss(QueryStringDecoder uri) {
        String allowed = matches(uri)
                .filter(match -> !match.route().path().endsWith("*"))
                .map(match -> match.route().method())
                .distinct()
                .collect(Collectors.joining(", "));
        return allowed.isEmpty()
                ? noSuchPath().response()
                : new HttpProblem(405, "method_not_allowed", "this path does not take that method. Use " + allowed)
                        .response()
                        .withHeader("Allow", allowed);
    }

    private Stream<Match> matches(QueryStringDecoder uri) {
        List<String> segments = Arrays.stream(uri.rawPath().split("/", -1))
                .map(segment -> new QueryStringDecoder(segment).path())
                .toList();
        return routes.stream().flatMap(route -> route.match(segments).map(values -> new Match(route, values)).stream());
    }
}
