package otasim.link.bus;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import otasim.link.bus.BusEvent.Fate;
import otasim.link.bus.BusEvent.FrameSent;
import otasim.link.can.CanBus;
import otasim.link.can.CanFrame;
import otasim.link.can.FramePort;
import otasim.link.clock.Scheduler;
import otasim.link.event.EventSink;

/**
 * Carries one frame at a time between ports. ECUs' frames go before testers', and within each group the ports take turns.
 * A frame first pauses for as long as the allowed share demands, then arbitrates against background traffic, then crosses the wire.
 */
public final class VirtualBus implements CanBus {
    private record Queued(Port sender, CanFrame frame, Runnable whenSent) {}

    private final class Port implements FramePort {
        private final List<Integer> keys = new ArrayList<>(2);
        private Consumer<CanFrame> receiver = frame -> {};
        private boolean open = true;

        @Override
        public void alsoHear(int id, boolean extended) {
            CanFrame.requireId(id, extended);
            int key = keyOf(id, extended);
            if (!keys.contains(key)) {
                keys.add(key);
                Port[] all = Arrays.copyOf(listeners(key), listeners(key).length + 1);
                all[all.length - 1] = this;
                portsById.put(key, all);
            }
        }

        @Override
        public void send(CanFrame frame, Runnable whenSent) {
            enqueue(requests, new Queued(this, frame, whenSent));
        }

        @Override
        public void reply(CanFrame frame, Runnable whenSent) {
            enqueue(replies, new Queued(this, frame, whenSent));
        }

        @Override
        public void onFrame(Consumer<CanFrame> receiver) {
            this.receiver = receiver;
        }

        @Override
        public void close() {
            open = false;
            for (int key : keys) {
                portsById.put(
                        key,
                        Arrays.stream(listeners(key)).filter(port -> port.open).toArray(Port[]::new));
            }
        }
    }

    private static final Port[] NO_PORTS = {};
    private static final int MAX_WAITING_FRAMES = 10_000;

    private final Scheduler scheduler;
    private final BusSettings settings;
    private final EventSink events;
    private final FaultInjector faults;
    private final @Nullable BackgroundTraffic background;
    private final Map<Integer, Port[]> portsById = new HashMap<>();
    private final Queue<Queued> replies = new ArrayDeque<>();
    private final Queue<Queued> requests = new ArrayDeque<>();
    private final Port farEnd = new Port();
    private Consumer<CanFrame> farEndReceiver = frame -> {};
    private boolean busy;
    private long idleSinceNanos;

    public VirtualBus(Scheduler scheduler, BusSettings settings, long seed, EventSink events) {
        this.scheduler = scheduler;
        this.settings = settings;
        this.events = events;
        SplittableRandom random = new SplittableRandom(seed);
        faults = new FaultInjector(settings, random);
        background = settings.background().isEmpty()
                ? null
                : new BackgroundTraffic(settings, scheduler.nowNanos(), random, events);
    }

    @Override
    public FramePort attach(int receiveId, boolean extended) {
        Port port = new Port();
        port.alsoHear(receiveId, extended);
        return port;
    }

    /** The senders of the background traffic keep silent from now until that time. */
    public void silenceBackgroundUntil(long nanos) {
        if (background != null) {
            background.silence(scheduler.nowNanos(), nanos);
        }
    }

    /** In a live process, sets who passes the ports' frames on to the rest of the bus once their time is over. */
    public void onFrameForFarEnd(Consumer<CanFrame> receiver) {
        farEndReceiver = receiver;
    }

    /**
     * Takes a frame from another process. One that a port wants is charged to the budget like any other; the rest is
     * background traffic. Returns false, dropping the frame, when too many wait already.
     */
    public boolean acceptFromFarEnd(CanFrame frame, boolean isReply) {
        if (listeners(keyOf(frame.id(), frame.extended())).length == 0) {
            long wireNanos = Math.round(settings.wireNanos(frame));
            events.emit(new FrameSent(frame, scheduler.nowNanos() - wireNanos, wireNanos, Fate.BACKGROUND));
        } else if (replies.size() + requests.size() < MAX_WAITING_FRAMES) {
            enqueue(isReply ? replies : requests, new Queued(farEnd, frame, () -> {}));
        } else {
            return false;
        }
        return true;
    }

    private static int keyOf(int id, boolean extended) {
        return extended ? ~id : id;
    }

    private Port[] listeners(int key) {
        return portsById.getOrDefault(key, NO_PORTS);
    }

    private void enqueue(Queue<Queued> queue, Queued queued) {
        queue.add(queued);
        if (!busy) {
            startNext();
        }
    }

    private void startNext() {
        Queued next;
        do {
            next = replies.isEmpty() ? requests.poll() : replies.poll();
        } while (next != null && !next.sender.open);
        busy = next != null;
        if (next != null) {
            new Attempt(next, false).start();
        }
    }

    /** One passage of a frame over the wire. */
    private final class Attempt implements Runnable {
        private final Queued queued;
        private final boolean secondCopy;
        private final Fate drawnFate;
        private final long wireNanos;
        private final long chargedNanos;

        Attempt(Queued queued, boolean secondCopy) {
            this.queued = queued;
            this.secondCopy = secondCopy;
            drawnFate = secondCopy || queued.sender == farEnd ? Fate.DELIVERED : faults.nextFate();
            double nanos =
                    settings.wireNanos(queued.frame) + (drawnFate == Fate.ERRORED ? settings.errorFrameNanos() : 0);
            wireNanos = Math.round(nanos);
            chargedNanos = Math.round(nanos / settings.share());
        }

        void start() {
            BackgroundTraffic others = background;
            if (queued.sender == farEnd) {
                // Its sender has held it already, so it waits only if it came sooner than the budget allows.
                scheduler.schedule(Math.max(0, idleSinceNanos + chargedNanos - scheduler.nowNanos()), this);
            } else if (others == null) {
                scheduler.schedule(chargedNanos, this);
            } else {
                scheduler.schedule(chargedNanos - wireNanos, () -> arbitrate(others));
            }
        }

        private void arbitrate(BackgroundTraffic others) {
            long waitNanos = others.arbitrate(queued.frame, scheduler.nowNanos(), wireNanos);
            if (waitNanos == 0) {
                scheduler.schedule(wireNanos, this);
            } else {
                scheduler.schedule(waitNanos, () -> arbitrate(others));
            }
        }

        @Override
        public void run() {
            idleSinceNanos = scheduler.nowNanos();
            boolean again = drawnFate == Fate.ERRORED || drawnFate == Fate.DUPLICATE;
            if (queued.sender.open) {
                end(again);
            }
            if (again && queued.sender.open) {
                new Attempt(queued, drawnFate == Fate.DUPLICATE).start();
            } else {
                startNext();
            }
        }

        private void end(boolean again) {
            CanFrame frame = drawnFate == Fate.CORRUPTED ? faults.corrupt(queued.frame) : queued.frame;
            Fate fate = secondCopy ? Fate.DUPLICATE : drawnFate == Fate.DUPLICATE ? Fate.DELIVERED : drawnFate;
            events.emit(new FrameSent(frame, scheduler.nowNanos() - chargedNanos, chargedNanos, fate));
            if (!again) {
                queued.whenSent.run();
            }
            if (fate != Fate.ERRORED && fate != Fate.LOST) {
                deliver(frame);
            }
        }

        private void deliver(CanFrame frame) {
            if (queued.sender != farEnd) {
                farEndReceiver.accept(frame);
            }
            for (Port port : listeners(keyOf(frame.id(), frame.extended()))) {
                if (port.open) {
                    port.receiver.accept(frame);
                }
            }
        }
    }
}
