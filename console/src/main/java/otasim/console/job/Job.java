package otasim.console.job;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import otasim.console.show.CutList;
import otasim.delta.InvalidInputException;
import otasim.report.Origin;
import otasim.report.document.Document;
import otasim.report.html.HtmlLayout;
import otasim.report.html.ReportPage;
import otasim.report.markup.Markup;
import otasim.sim.fault.Cut;
import otasim.sim.parallel.Progress;
import otasim.sim.scenario.Scenario;
import otasim.sim.text.Figures;

/** One piece of background work. Its worker writes to it, and requests read it. */
public final class Job implements Progress {
    /** The work itself. It tells the job of its progress, which is also how it learns that it has been stopped. */
    @FunctionalInterface
    public interface Work {
        Result run(Job job);
    }

    /** {@code report} makes a new document each time. */
    public record Result(Supplier<Document> report, Origin origin) {}

    public enum State {
        RUNNING,
        DONE,
        FAILED,
        STOPPED
    }

    /** What a page shows. {@code message} says what is being done, or what went wrong. */
    public record Status(State state, String message, long stepsDone, long steps, Optional<Markup> findings) {}

    private static final Logger LOG = LoggerFactory.getLogger(Job.class);

    private final String id;
    private final Map<String, Scenario> playable = new ConcurrentHashMap<>();
    private State state = State.RUNNING;
    private String message = "Starting";
    private long stepsDone;
    private long steps;
    private Supplier<Optional<Markup>> soFar = Optional::empty;
    private Optional<Result> result = Optional.empty();

    Job(String id) {
        this.id = id;
    }

    public synchronized Status status() {
        return new Status(
                state,
                message,
                stepsDone,
                steps,
                result.<Markup>map(done -> HtmlLayout.of(
                                done.origin().addInputsTo(done.report().get())))
                        .or(soFar));
    }

    public synchronized Optional<byte[]> report() {
        return result.map(done -> ReportPage.of(done.origin()
                .addAssumptionsTo(done.origin().addInputsTo(done.report().get()))));
    }

    public Optional<Scenario> scenario(String showId) {
        return Optional.ofNullable(playable.get(showId));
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

    /** Makes the scenario playable, and gives the address that plays it. */
    String link(String name, Scenario scenario, List<Cut> cuts) {
        String showId = id + "-" + name;
        playable.put(showId, scenario);
        return "#scene?show=" + showId + "&cuts=" + CutList.of(cuts);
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
