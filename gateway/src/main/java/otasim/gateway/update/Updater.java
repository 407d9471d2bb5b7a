package otasim.gateway.update;

import java.util.function.Consumer;
import otasim.delta.patch.Patch;
import otasim.link.clock.Scheduler;
import otasim.link.event.Event;
import otasim.link.event.EventSink;
import otasim.link.uds.Fault;
import otasim.link.uds.UpdateStatus;

/** Makes attempts until the ECU runs the new image, or until they stop getting anywhere. */
public final class Updater {
    /** Pause before asking an ECU that has just been reset, or has not answered. */
    private static final long POLL_NANOS = 50_000_000;

    private static final int MAX_SILENCE_SECONDS = 60;

    /** A garbled frame can look like any refusal, but hardly like the same one again and again. */
    private static final int MAX_EQUAL_REFUSALS = 3;

    /** Like the next, it counts attempts that finish no block. */
    private static final int MAX_REFUSALS = 30;

    private static final int MAX_INTERRUPTIONS = 1_000;

    private final Scheduler scheduler;
    private final UdsClient client;
    private final UpdateJob job;
    private final EventSink events;
    private final Consumer<UpdateResult> then;

    private boolean usesFallback;
    private int mostBlocksDone;
    private int refusals;
    private int equalRefusals;
    private Fault lastFault = Fault.NONE;
    private int interruptions;
    private Scheduler.Timer pollTimer = Scheduler.Timer.NONE;
    private Scheduler.Timer silenceTimer = Scheduler.Timer.NONE;

    public Updater(
            Scheduler scheduler, UdsClient client, UpdateJob job, EventSink events, Consumer<UpdateResult> then) {
        this.scheduler = scheduler;
        this.client = client;
        this.job = job;
        this.events = events;
        this.then = then;
    }

    public void start() {
        new Attempt(client, job, patch(), this::observe, this::attemptEnded).start();
    }

    /** Stops at once, with no result. The ECU keeps what is installed, and a later update of the same patch resumes. */
    public void cancel() {
        client.cancel();
        pollTimer.cancel();
        silenceTimer.cancel();
    }

    private Patch patch() {
        return usesFallback ? job.fallback().orElseThrow() : job.patch();
    }

    private void observe(Event event) {
        if (event instanceof UpdateEvent.Replied replied && !(replied.reply() instanceof Reply.Silence)) {
            silenceTimer.cancel();
            silenceTimer = Scheduler.Timer.NONE;
        } else if (event instanceof UpdateEvent.StatusRead read) {
            noteProgress(read.status());
        }
        events.emit(event);
    }

    private void noteProgress(UpdateStatus status) {

        if (status.patchId() == patch().id()
                && status.blocksDone() > mostBlocksDone
                && status.blocksDone() <= patch().blocks().size()) {
            mostBlocksDone = status.blocksDone();
            resetRetryCounts();
        }
    }

    private void attemptEnded(Attempt.End end) {
        if (end instanceof Attempt.End.Running) {
            finish(new UpdateResult.Updated(usesFallback));
        } else if (end instanceof Attempt.End.Refused refused) {
            refused(refused);
        } else if (end instanceof Attempt.End.Interrupted interrupted && !interrupted.ecuAnswered()) {
            awaitEcu();
        } else if (++interruptions > MAX_INTERRUPTIONS) {
            finish(new UpdateResult.Failed(
                    "the update was interrupted " + MAX_INTERRUPTIONS
                            + " times in one block. Check the bus and the power",
                    Fault.NONE));
        } else if (end instanceof Attempt.End.Interrupted interrupted) {
            retry(interrupted.reason());
        } else {
            pollTimer = scheduler.timeout(POLL_NANOS, this::start);
        }
    }

    private void refused(Attempt.End.Refused refused) {
        Fault.Cause cause = refused.fault().cause();
        boolean mayPass =
                cause == Fault.Cause.NONE || cause == Fault.Cause.BLOCK_CHECKSUM || cause == Fault.Cause.DAMAGED_PATCH;
        // With every block rewritten, the base of a delta is gone.
        boolean isBaseLost =
                cause == Fault.Cause.IMAGE_CHECKSUM && patch().header().needsBase();
        equalRefusals = refused.fault().equals(lastFault) ? equalRefusals + 1 : 1;
        lastFault = refused.fault();
        if (++refusals < MAX_REFUSALS && (mayPass || equalRefusals < MAX_EQUAL_REFUSALS) && !isBaseLost) {
            retry(refused.reason());
        } else if (!usesFallback && job.fallback().isPresent() && cause != Fault.Cause.PROGRAMMING_FAILED) {
            events.emit(new UpdateEvent.FallingBack(refused.reason()));
            usesFallback = true;
            mostBlocksDone = 0;
            resetRetryCounts();
            start();
        } else {
            finish(new UpdateResult.Failed(refused.reason(), refused.fault()));
        }
    }

    private void awaitEcu() {
        if (silenceTimer == Scheduler.Timer.NONE) {
            silenceTimer = scheduler.timeout(
                    MAX_SILENCE_SECONDS * 1_000_000_000L,
                    () -> finish(new UpdateResult.Failed(
                            "the ECU has not answered for " + MAX_SILENCE_SECONDS
                                    + " s. Check its power, its CAN ids and the link profile",
                            Fault.NONE)));
        }
        pollTimer = scheduler.timeout(POLL_NANOS, this::start);
    }

    private void retry(String reason) {
        events.emit(new UpdateEvent.AttemptAbandoned(reason));
        pollTimer = scheduler.timeout(POLL_NANOS, this::start);
    }

    private void resetRetryCounts() {
        refusals = 0;
        equalRefusals = 0;
        interruptions = 0;
    }

    private void finish(UpdateResult result) {
        cancel();
        events.emit(new UpdateEvent.Finished(result));
        then.accept(result);
    }
}
