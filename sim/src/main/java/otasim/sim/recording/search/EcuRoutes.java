package otasim.sim.recording.search;

import java.util.List;
import java.util.stream.Stream;

/** The routes between a tester and one ECU. */
record EcuRoutes(Route request, Route response, List<Route> functional) {
    Stream<Route> all() {
        return Stream.concat(Stream.of(request, response), functional.stream());
    }
}
