package otasim.console;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import otasim.console.scene.Moment;
import otasim.console.scene.Recording;
import otasim.console.scene.Scene;
import otasim.console.show.CutList;
import otasim.console.show.Recordings;
import otasim.console.show.Show;
import otasim.gateway.http.HttpProblem;
import otasim.gateway.http.Route;
import otasim.report.chart.TimelineChart;

/** Plays shows. The server keeps no playhead: each request names its show, its cuts and its instant. */
final class SceneRoutes {
    /** A whole run, for the scrubber. */
    record Outline(
            String cuts,
            long openingNanos,
            double speed,
            long endNanos,
            List<TimelineChart.Lane> lanes,
            List<Moment> moments) {}

    private enum Direction {
        FORWARD,
        BACK
    }

    private static final long LEAD_IN_NANOS = 100_000_000;

    private final Function<String, Optional<Show>> shows;
    private final Recordings recordings = new Recordings();

    SceneRoutes(Function<String, Optional<Show>> shows) {
        this.shows = shows;
    }

    List<Route> routes() {
        return List.of(
                Route.get("/console/api/outline", request -> PageJson.of(outline(new Query(request)))),
                Route.get("/console/api/scene", request -> PageJson.of(scene(new Query(request)))));
    }

    /** Without cuts in the query, the show has its own. With some, it opens shortly before the first. */
    private Outline outline(Query query) {
        Show show = show(query);
        Show.Opening opening = query.request()
                .query("cuts")
                .map(CutList::parse)
                .map(cuts -> new Show.Opening(
                        cuts,
                        cuts.isEmpty() ? 0 : Math.max(0, cuts.get(0).atNanos() - LEAD_IN_NANOS),
                        show.opening().speed()))
                .orElse(show.opening());
        Recording recording = recordings.of(query.text("show"), show, opening.cuts());
        return new Outline(
                CutList.of(opening.cuts()),
                opening.atNanos(),
                opening.speed(),
                recording.endNanos(),
                TimelineChart.lanes(recording.timelines(), recording.endNanos()),
                recording.moments());
    }

    private Scene scene(Query query) {
        Recording recording = recordings.of(query.text("show"), show(query), CutList.parse(query.text("cuts")));
        long nanos = query.number("at");
        if (query.request().query("stride").isEmpty()) {
            return recording.sceneAt(nanos);
        }
        Recording.Stride stride = query.choice("stride", Recording.Stride.values());
        return recording.sceneAt(
                query.choice("direction", Direction.values()) == Direction.FORWARD
                        ? recording.after(nanos, stride)
                        : recording.before(nanos, stride));
    }

    private Show show(Query query) {
        return shows.apply(query.text("show"))
                .orElseThrow(() -> HttpProblem.notFound(
                        "the console no longer has this run. Choose a lesson, or run the comparison or the"
                                + " sweep again"));
    }
}
