package otasim.gateway.update;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import otasim.delta.patch.Patch;
import otasim.gateway.sequence.Programming;
import otasim.gateway.sequence.Sequence;
import otasim.link.clock.Scheduler;
import otasim.link.event.Event;
import otasim.link.event.EventSink;
import otasim.link.uds.Fault;
import otasim.link.uds.UpdateStatus;

/** Makes attempts until the ECU runs the new image, or until they stop getting anywhere. */
public final class Updater {
    /** Pause before asking an ECU that has just been reset, or has not answered. */
    private static final long POLL_NANOS = 50_000_000;

    /** A garbled frame can look like any refusal, but hardly like the same one again and again. */
    private static final int MAX_EQUAL_REFUSALS = 3;

    /** A patch may need one reset that its sequence lacks, and one more if it was installed before. */
    private static final int FREE_RESETS = 2;

    private final Scheduler scheduler;
    private final UdsClient client;
    private final List<Payload> payloads;
    private final Programming programming;
    private final Retries retries;
    private final EventSink events;
    private final Consumer<UpdateResult> then;
    private boolean usesFallback;
    private int mostBlocksDone;
    private int refusals;
    private int equalRefusals;
    private String lastReason = "";
    private int interruptions;
    private int resets;
    private Runnable stopAttempt = () -> {};
    private Scheduler.Timer pollTimer = Scheduler.Timer.NONE;
    private Scheduler.Timer silenceTimer = Scheduler.Timer.NONE;

    public Updater(
            Scheduler scheduler, UdsClient client, UpdateJob job, EventSink events, Consumer<UpdateResult> then) {
        this(scheduler, client, job.payloads(), job.programming(), Retries.of(job), events, then);
    }

    /** A second payload is the fallback for the first. */
    public Updater(
            Scheduler scheduler,
            UdsClient client,
            List<Payload> payloads,
            Programming programming,
            Retries retries,
            EventSink events,
            Consumer<UpdateResult> then) {
        this.scheduler = scheduler;
        this.client = client;
        this.payloads = payloads;
        this.programming = programming;
        this.retries = retries;
        this.events = events;
        this.then = then;
    }

    /** Refuses, before anything is sent, a payload that the sequence's blocks or fields cannot carry. */
    public static void requireFit(Payload payload, Programming programming) {
        Sequence sequence = programming.sequence();
        List<Task> tasks = payload instanceof Payload.OfPatch patch
                ? Task.listOf(sequence, patch.patch(), Piece.of(patch, 0, false))
                : Task.listOf(sequence, (Payload.Plain) payload);
        tasks.forEach(task -> task.messages(programming.today().getAsInt()).forEach(message -> {}));
    }

    public void start() {
        Dialogue dialogue = new Dialogue(scheduler, client, this::observe, patch().isPresent(), this::attemptEnded);
        stopAttempt = dialogue::cancel;
        if (payload() instanceof Payload.OfPatch patch) {
            new PatchAttempt(dialogue, programming, patch).start();
        } else if (payload() instanceof Payload.Plain image) {
            new Interpreter(
                            dialogue,
                            programming,
                            image,
                            new UpdateEvent.TransferStarted(0, false, image.bytes(), true))
                    .run(Task.listOf(programming.sequence(), image), () -> dialogue.end(new End.Running()));
        }
    }

    /** Stops at once, with no result. The ECU keeps what is installed, and a later update of the same patch resumes. */
    public void cancel() {
        stopAttempt.run();
        pollTimer.cancel();
        silenceTimer.cancel();
    }

    private Payload payload() {
        return payloads.get(usesFallback ? 1 : 0);
    }

    private Optional<Patch> patch() {
        return payload() instanceof Payload.OfPatch payload ? Optional.of(payload.patch()) : Optional.empty();
    }

    private void observe(Event event) {
        if (event instanceof UpdateEvent.Replied replied && replied.reply().isFromEcu()) {
            silenceTimer.cancel();
            silenceTimer = Scheduler.Timer.NONE;
        } else if (event instanceof UpdateEvent.StatusRead read) {
            noteProgress(read.status(), patch().orElseThrow());
        }
        events.emit(event);
    }

    private void noteProgress(UpdateStatus status, Patch patch) {
        if (status.patchId() == patch.id()
                && status.blocksDone() > mostBlocksDone
                && status.blocksDone() <= patch.blocks().size()) {
            mostBlocksDone = status.blocksDone();
            resetRetryCounts();
        }
    }

    private void attemptEnded(End end) {
        if (end instanceof End.Running) {
            finish(new UpdateResult.Updated(usesFallback));
        } else if (end instanceof End.Refused refused) {
            refused(refused);
        } else if (end instanceof End.Interrupted interrupted) {
            interrupted(interrupted);
        } else if (++resets > retries.interruptions() + FREE_RESETS) {
            finish(new UpdateResult.Failed(
                    "the ECU does not start the new image after its reset. Check the sequence's last steps",
                    Fault.NONE));
        } else {
            pollTimer = scheduler.timeout(POLL_NANOS, this::start);
        }
    }

    private void interrupted(End.Interrupted interrupted) {
        if (!interrupted.ecuAnswered()) {
            awaitEcu();
        } else if (++interruptions <= retries.interruptions()) {
            retry(interrupted.reason());
        } else if (retries.interruptions() == 0) {
            finish(new UpdateResult.Failed(interrupted.reason(), Fault.NONE));
        } else {
            finish(new UpdateResult.Failed(
                    "the update was interrupted " + retries.interruptions()
                            + (patch().isPresent() ? " times in one block" : " times")
                            + ". Check the bus and the power. The last time, "
                            + interrupted.reason(),
                    Fault.NONE));
        }
    }

    private void refused(End.Refused refused) {
        Fault.Cause cause = refused.fault().cause();
        boolean mayPass = patch().isPresent()
                && (cause == Fault.Cause.NONE
                        || cause == Fault.Cause.BLOCK_CHECKSUM
                        || cause == Fault.Cause.DAMAGED_PATCH);
        // With every block rewritten, the base of a delta is gone.
        boolean isBaseLost = cause == Fault.Cause.IMAGE_CHECKSUM
                && patch().orElseThrow().header().needsBase();
        equalRefusals = refused.reason().equals(lastReason) ? equalRefusals + 1 : 1;
        lastReason = refused.reason();
        boolean isFinal = equalRefusals >= refused.maxInARow();
        if (++refusals < retries.refusals()
                && (mayPass || equalRefusals < MAX_EQUAL_REFUSALS)
                && !isBaseLost
                && !isFinal) {
            retry(refused.reason());
        } else if (!usesFallback && payloads.size() > 1 && cause != Fault.Cause.PROGRAMMING_FAILED && !isFinal) {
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
                    retries.silenceSeconds() * 1_000_000_000L,
                    () -> finish(new UpdateResult.Failed(
                            "the ECU has not answered for " + retries.silenceSeconds()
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
        resets = 0;
    }

    private void finish(UpdateResult result) {
        cancel();
        events.emit(new UpdateEvent.Finished(result));
        then.accept(result);
    }
}
