package otasim.console.job;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import otasim.console.show.CutList;
import otasim.console.show.Lazy;
import otasim.console.show.Show;
import otasim.console.show.UpdateShow;
import otasim.delta.InvalidInputException;
import otasim.report.Origin;
import otasim.report.document.Document;
import otasim.report.html.HtmlLayout;
import otasim.report.html.ReportPage;
import otasim.report.markup.Markup;
import otasim.sim.fault.Cut;
import otasim.sim.parallel.Progress;
import otasim.sim.scenario.VehicleScenario;
import otasim.sim.text.Figures;

/** One piece of background work. Its worker writes to it, and requests read it. */
public final class Job implements Progress {
    /** The work itself. It tells the job of its progress, which is also how it learns that it has been stopped. */
    @FunctionalInterface
    public interface Work {
        Result run(Job job);
    }

    /** What the page shows, and what is saved. Each makes a new document each time. */
    public record Result(Supplier<Document> findings, Supplier<Document> report) {
        static Result of(Supplier<Document> report, Origin origin) {
            Supplier<Document> findings = () -> origin.addInputsTo(report.get());
            return new Result(findings, () -> origin.addAssumptionsTo(findings.get()));
        }
    }

    public enum State {
        RUNNING,
        DONE,
        FAILED,
        STOPPED
    }

    /** What a page shows. {@code message} says what is being done, or what went wrong, and {@code watchLink} plays the update. */
    public record Status(
            String id,
            State state,
            String message,
            long stepsDone,
            long steps,
            List<String> notes,
            Optional<String> watchLink,
            Optional<Markup> findings) {}

    private static final double WATCHING_SPEED = 1;
    private static final double REPLAY_SPEED = 0.1;

    private static final Logger LOG = LoggerFactory.getLogger(Job.class);

    private final String id;
    private final Map<String, Supplier<Show>> playable = new ConcurrentHashMap<>();
    private State state = State.RUNNING;
    private String message = "Starting";
    private long stepsDone;
    private long steps;
    private Supplier<Optional<Markup>> soFar = Optional::empty;
    private List<String> notes = List.of();
    private Optional<String> watchLink = Optional.empty();
    private Optional<Result> result = Optional.empty();

    Job(String id) {
        this.id = id;
    }

    public synchronized Status status() {
        return new Status(
                id,
                state,
                message,
                stepsDone,
                steps,
                notes,
                watchLink,
                result.<Markup>map(done -> HtmlLayout.of(done.findings().get())).or(soFar));
    }

    public synchronized Optional<byte[]> report() {
        return result.map(done -> ReportPage.of(done.report().get()));
    }

    /** The run that one of its links names. */
    public Optional<Show> playable(String showId) {
        return Optional.ofNullable(playable.get(showId)).map(Supplier::get);
    }

    synchronized void stop() {
        end(State.STOPPED, "Stopped");
    }

    void run(Work work) {
        try {
            show("starting", 0, 0);
            finish(work.run(this));
        } catch (CancellationException e) {
            stop();
        } catch (InvalidInputException e) {
            end(State.FAILED, String.valueOf(e.getMessage()));
        } catch (OutOfMemoryError e) {
            end(State.FAILED, "out of memory. Give Java more, for example with JAVA_OPTS=-Xmx2g");
        } catch (RuntimeException e) {
            LOG.error("A job failed", e);
            end(State.FAILED, "the console failed. Its log says more");
        }
    }

    @Override
    public synchronized void show(String doing, long done, long total) {
        if (state != State.RUNNING) {
            throw new CancellationException();
        }
        message = Figures.capitalized(doing);
        stepsDone = done;
        steps = total;
    }

    synchronized void showMeanwhile(Supplier<Document> report) {
        soFar = () -> Optional.of(HtmlLayout.of(report.get()));
    }

    synchronized void note(List<String> lines) {
        notes = List.copyOf(lines);
    }

    synchronized void offerToWatch(VehicleScenario scenario) {
        watchLink = Optional.of(address("whole", () -> scenario, WATCHING_SPEED));
    }

    /** Makes the scenario playable, and gives the address that plays it slowly. A name stands for one scenario. */
    String link(String name, Supplier<VehicleScenario> scenario, List<Cut> cuts) {
        return address(name, scenario, REPLAY_SPEED) + "&cuts="
                + URLEncoder.encode(CutList.of(cuts), StandardCharsets.UTF_8);
    }

    private String address(String name, Supplier<VehicleScenario> scenario, double speed) {
        String showId = id + "-" + name;
        playable.computeIfAbsent(
                showId, absent -> new Lazy<>(() -> new UpdateShow(scenario.get(), Show.Opening.atSpeed(speed))));
        return "#scene?show=" + showId;
    }

    private synchronized void finish(Result found) {
        result = Optional.of(found);
        state = State.DONE;
        message = "Done";
    }

    private synchronized void end(State last, String why) {
        if (state == State.RUNNING) {
            state = last;
            message = why;
        }
    }
}
