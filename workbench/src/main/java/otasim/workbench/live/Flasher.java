package otasim.workbench.live;

import io.netty.channel.EventLoopGroup;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import otasim.gateway.sequence.Programming;
import otasim.gateway.update.Payload;
import otasim.gateway.update.Retries;
import otasim.gateway.update.UdsClient;
import otasim.gateway.update.UpdateEvent;
import otasim.gateway.update.UpdateResult;
import otasim.gateway.update.Updater;
import otasim.link.can.CanIds;
import otasim.link.event.Event;
import otasim.link.event.EventSink;
import otasim.link.live.LiveScheduler;
import otasim.link.live.Speed;
import otasim.link.live.Threads;
import otasim.link.profile.LinkProfile;
import otasim.link.slcan.SlcanBus;
import otasim.link.transport.Transport;
import otasim.link.uds.Fault;
import otasim.link.wire.WireAddress;
import otasim.link.wire.WireEvent;
import otasim.sim.parallel.Progress;
import otasim.sim.result.StepTimes;
import otasim.sim.setting.Setup;

/** Programs one ECU on a live bus, once. */
public final class Flasher implements AutoCloseable {
    private static final int CONNECT_SECONDS = 5;
    private static final int SHUTDOWN_SECONDS = 2;

    /** Where the ECU is found. */
    public record Target(WireAddress adapter, LinkProfile link, CanIds ids) {}

    /** How it ended, with the wall-clock time of each step, and the optional steps that the ECU did not take. */
    public record Outcome(UpdateResult result, List<StepTimes.Row> steps, List<String> skipped) {}

    private final Target target;
    private final Payload payload;
    private final Programming programming;
    private final Progress progress;
    private final EventLoopGroup group = Threads.eventLoop("can");
    private final LiveScheduler scheduler;
    private final StepTimes steps = new StepTimes();
    private final List<String> skipped = new ArrayList<>();
    private final CompletableFuture<Outcome> outcome = new CompletableFuture<>();
    private @Nullable SlcanBus bus;
    private String stepName = "";
    private String wireProblem = "no connection";
    private int sentBytes;
    private boolean started;

    public Flasher(Target target, Payload payload, Programming programming, Progress progress) {
        this.target = target;
        this.payload = payload;
        this.programming = programming;
        this.progress = progress;
        scheduler = new LiveScheduler(group.next(), Speed.REAL_TIME);
    }

    /** Starts as soon as the adapter is connected, and waits for the end. {@code frames} hears the bus. */
    public Outcome run(EventSink frames) {
        group.submit(() -> open(frames)).syncUninterruptibly();
        return outcome.join();
    }

    @Override
    public void close() {
        if (bus != null) {
            bus.close();
        }
        group.shutdownGracefully(0, SHUTDOWN_SECONDS, TimeUnit.SECONDS).awaitUninterruptibly();
    }

    private void open(EventSink frames) {
        scheduler.timeout(CONNECT_SECONDS * 1_000_000_000L, this::giveUpUnlessStarted);
        bus = SlcanBus.host(scheduler, target.adapter(), target.link().bus(), Setup.DEFAULT_SEED, event -> {
            frames.emit(event);
            observeWire(event);
        });
    }

    private void observeWire(Event event) {
        if (event instanceof WireEvent.Connected) {
            // A sink must not act on its source at once.
            scheduler.timeout(0, this::start);
        } else if (event instanceof WireEvent.Disconnected lost) {
            wireProblem = lost.reason();
            if (started) {
                fail("the connection to " + target.adapter() + " was lost in the step '" + stepName + "': "
                        + wireProblem + ". Check the adapter, and flash again");
            }
        }
    }

    private void giveUpUnlessStarted() {
        if (!started) {
            fail("cannot reach the CAN adapter at " + target.adapter() + ": " + wireProblem + ". Check --can");
        }
    }

    private void start() {
        if (started) {
            return;
        }
        started = true;
        CanIds ids = target.ids();
        Transport transport = target.link()
                .testerTransport(scheduler, Objects.requireNonNull(bus).attach(ids.response(), ids.extended()), ids);
        new Updater(
                        scheduler,
                        UdsClient.over(transport, scheduler, target.link()),
                        List.of(payload),
                        programming,
                        Retries.NONE,
                        this::observe,
                        this::end)
                .start();
    }

    private void observe(Event event) {
        if (event instanceof UpdateEvent.SequenceStepStarted step) {
            stepName = step.name();
            steps.begin(stepName, System.nanoTime());
        } else if (event instanceof UpdateEvent.StepSkipped step) {
            skipped.add(stepName + " (" + step.request() + ")");
        } else if (event instanceof UpdateEvent.ChunkAccepted chunk) {
            sentBytes = chunk.patchOffsetBytes();
        } else {
            return;
        }
        progress.show(stepName, sentBytes, payload.bytes());
    }

    private void fail(String reason) {
        end(new UpdateResult.Failed(reason, Fault.NONE));
    }

    private void end(UpdateResult result) {
        steps.end(System.nanoTime());
        outcome.complete(new Outcome(result, steps.rows(), List.copyOf(skipped)));
    }
}
