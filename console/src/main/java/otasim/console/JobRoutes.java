package otasim.console;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import otasim.console.job.CompareWork;
import otasim.console.job.ImageFile;
import otasim.console.job.Job;
import otasim.console.job.JobSlot;
import otasim.console.job.SweepWork;
import otasim.console.job.UpdateForm;
import otasim.console.show.Lazy;
import otasim.console.show.Show;
import otasim.console.show.UpdateShow;
import otasim.delta.InvalidInputException;
import otasim.gateway.http.HttpProblem;
import otasim.gateway.http.Request;
import otasim.gateway.http.Response;
import otasim.gateway.http.Route;
import otasim.sim.dbc.Dbc;
import otasim.sim.scenario.VehicleScenario;
import otasim.sim.text.Quoted;

/** The two images and the DBC that the page has supplied, and the comparison and the sweep that are run on them. */
final class JobRoutes implements AutoCloseable {
    /** What the forms offer. */
    record Choices(List<UpdateForm.Field> settings, int maxFileBytes, int maxDbcBytes, int maxStorms) {
        static Choices shipped() {
            return new Choices(UpdateForm.fields(), ImageFile.MAX_FILE_BYTES, Dbc.MAX_FILE_BYTES, SweepWork.MAX_STORMS);
        }
    }

    record ImageCard(String name, String format, long bytes, boolean synthetic) {}

    record Images(ImageCard oldImage, ImageCard newImage) {}

    record DbcCard(String name, int cyclicFrames) {}

    record UploadedDbc(Optional<DbcCard> dbc) {}

    record JobCard(Optional<Job.Status> job) {}

    private enum Role {
        OLD,
        NEW
    }

    private enum Kind {
        COMPARE,
        SWEEP
    }

    private static final double REPLAY_SPEED = 0.1;
    private static final int MAX_NAME_CHARACTERS = 255;

    private final Supplier<ImageFile> oldSample = new Lazy<>(() -> ImageFile.sample(2));
    private final Supplier<ImageFile> newSample = new Lazy<>(() -> ImageFile.sample(3));
    private final Map<Role, ImageFile> uploads = new ConcurrentHashMap<>();
    private final JobSlot comparison = new JobSlot();
    private final JobSlot sweep = new JobSlot();
    private volatile Optional<Dbc> dbc = Optional.empty();

    List<Route> routes(Path uploadFolder) {
        return List.of(
                Route.get("/console/api/images", request -> images()),
                Route.upload("/console/api/images/{role}", uploadFolder, ImageFile.MAX_FILE_BYTES, this::upload),
                Route.delete("/console/api/images", request -> {
                    uploads.clear();
                    return images();
                }),
                Route.get("/console/api/dbc", request -> dbcCard()),
                Route.upload("/console/api/dbc", uploadFolder, Dbc.MAX_FILE_BYTES, request -> {
                    dbc = Optional.of(Dbc.parse(fileName(request), Files.readAllBytes(request.file())));
                    return dbcCard();
                }),
                Route.delete("/console/api/dbc", request -> {
                    dbc = Optional.empty();
                    return dbcCard();
                }),
                Route.post("/console/api/jobs/{kind}", this::start),
                Route.get("/console/api/jobs/{kind}", this::status),
                Route.delete("/console/api/jobs/{kind}", request -> {
                    slot(request).stop();
                    return status(request);
                }),
                Route.get("/console/api/jobs/{kind}/report", this::report));
    }

    Optional<Show> show(String id) {
        return Stream.of(comparison, sweep)
                .flatMap(slot -> slot.latest().flatMap(job -> job.scenario(id)).stream())
                .findFirst()
                .map(scenario -> UpdateShow.of(VehicleScenario.ofOne(scenario), Show.Opening.atSpeed(REPLAY_SPEED)));
    }

    @Override
    public void close() {
        comparison.close();
        sweep.close();
    }

    private Response upload(Request request) throws IOException {
        uploads.put(
                Query.among(request.pathValue(0), Role.values()),
                ImageFile.parse(
                        fileName(request),
                        Files.readAllBytes(request.file()),
                        request.query("raw").equals(Optional.of("true"))));
        return images();
    }

    private static String fileName(Request request) {
        String name = new Query(request).text("name");
        if (name.isEmpty() || name.length() > MAX_NAME_CHARACTERS) {
            throw new InvalidInputException(
                    "a file's name must have 1 to " + MAX_NAME_CHARACTERS + " characters. Rename it");
        }
        return name;
    }

    private Response dbcCard() {
        return PageJson.of(new UploadedDbc(dbc.map(
                file -> new DbcCard(Quoted.visible(file.name()), file.frames().size()))));
    }

    private Response images() {
        return PageJson.of(new Images(card(file(Role.OLD)), card(file(Role.NEW))));
    }

    private Response start(Request request) {
        Query query = new Query(request);
        UpdateForm form = UpdateForm.of(file(Role.OLD), file(Role.NEW), dbc, request::query);
        slot(request)
                .start(
                        kind(request) == Kind.COMPARE
                                ? new CompareWork(form)
                                : new SweepWork(form, query.count("depth"), query.count("storms")));
        return status(request);
    }

    private Response status(Request request) {
        return PageJson.of(new JobCard(slot(request).latest().map(Job::status)));
    }

    private Response report(Request request) {
        byte[] page = slot(request)
                .latest()
                .flatMap(Job::report)
                .orElseThrow(() -> HttpProblem.notFound("there is no report yet. Let the job finish first"));
        return Response.of("text/html; charset=utf-8", page)
                .withHeader(
                        "Content-Disposition",
                        "attachment; filename=\"otasim-" + kind(request).name().toLowerCase(Locale.ROOT) + ".html\"");
    }

    private ImageFile file(Role role) {
        return Objects.requireNonNullElseGet(uploads.get(role), role == Role.OLD ? oldSample : newSample);
    }

    private JobSlot slot(Request request) {
        return kind(request) == Kind.COMPARE ? comparison : sweep;
    }

    private static Kind kind(Request request) {
        return Query.among(request.pathValue(0), Kind.values());
    }

    private static ImageCard card(ImageFile file) {
        return new ImageCard(
                Quoted.visible(file.name()),
                file.image().format().label(),
                file.image().dataBytes(),
                file.synthetic());
    }
}
