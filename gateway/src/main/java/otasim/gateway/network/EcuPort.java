package otasim.gateway.network;

import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import otasim.gateway.update.UdsClient;
import otasim.link.can.CanBus;
import otasim.link.can.CanIds;
import otasim.link.can.FramePort;
import otasim.link.clock.Scheduler;
import otasim.link.transport.Transport;

/**
 * The one transport to an ECU, which a campaign or a tester may have. While neither has, and the ECU's identity is not known,
 * the port keeps asking for it. It belongs to the buses' event loop.
 */
public final class EcuPort {
    private static final long FIRST_PAUSE_NANOS = 100_000_000;
    private static final long LONGEST_PAUSE_NANOS = 1_600_000_000;

    private final EcuSlot slot;

    private final CanBus bus;
    private final Scheduler scheduler;
    private final NetworkListener listener;
    private Transport transport;
    private Optional<Identity> identity = Optional.empty();
    private Optional<String> ecuId;
    private boolean connected;
    private boolean claimed;
    private @Nullable TesterLease lease;
    private @Nullable IdentityReader identification;
    private Scheduler.Timer identifyTimer = Scheduler.Timer.NONE;

    EcuPort(EcuSlot slot, CanBus bus, Scheduler scheduler, NetworkListener listener) {
        this.slot = slot;

        this.bus = bus;
        this.scheduler = scheduler;
        this.listener = listener;
        ecuId = slot.declared().map(EcuSlot.Declared::id);
        transport = openTransport();
    }

    public EcuSlot slot() {
        return slot;
    }

    /** Empty until an ECU that no vehicle file names has answered. */
    Optional<String> ecuId() {
        return ecuId;
    }

    public boolean isConnected() {
        return connected;
    }

    boolean isOwnedByCampaign() {
        return claimed;
    }

    /**
     * Empty while a campaign or another tester has the ECU. Until the tester writes, a campaign may end the lease at any
     * moment: {@code whenRevoked} then runs, and the transport is dead.
     */
    public Optional<Lease> lease(Runnable whenRevoked) {
        if (claimed || lease != null) {
            return Optional.empty();
        }
        stopIdentifying();
        lease = new TesterLease(whenRevoked);
        return Optional.of(lease);
    }

    void linkChanged(boolean up) {
        connected = up;
        forget();
    }

    /** The ECU is asked again as soon as the port is free. */
    void forget() {
        learn(Optional.empty());
        stopIdentifying();
        identifyIfFree(FIRST_PAUSE_NANOS);
    }

    /** Takes the port for a campaign and reads the ECU, which is left alone if a tester is writing to it. */
    void claim(Consumer<Optional<Identity>> then) {
        TesterLease tester = lease;
        if (tester != null && tester.writes) {
            then.accept(Optional.empty());
            return;
        }
        claimed = true;
        stopIdentifying();
        if (tester != null) {
            lease = null;
            dropTraffic();
            tester.whenRevoked.run();
        }
        read(identity, then).start();
    }

    /** For the campaign that has claimed the port, once it has written. */
    void readAgain(Consumer<Optional<Identity>> then) {
        read(Optional.empty(), then).start();
    }

    void release() {
        if (claimed) {
            claimed = false;
            identifyIfFree(FIRST_PAUSE_NANOS);
        }
    }

    Transport transport() {
        return transport;
    }

    /** Whatever the last user had under way is abandoned, and its callbacks never run. */
    void dropTraffic() {
        transport.close();
        transport = openTransport();
    }

    private Transport openTransport() {
        CanIds ids = slot.ids();
        // An idle port must not send flow control for an answer that is meant for another tester.
        FramePort port = bus.attach(ids.response(), ids.extended())
                .hearingWhile(() -> claimed || lease != null || identification != null);
        return slot.link().testerTransport(scheduler, port, ids);
    }

    private IdentityReader read(Optional<Identity> earlier, Consumer<Optional<Identity>> then) {
        return new IdentityReader(UdsClient.over(transport, scheduler, slot.link()), slot, earlier, answer -> {
            learn(answer);
            then.accept(answer);
        });
    }

    private void learn(Optional<Identity> answer) {
        if (slot.declared().isEmpty() && answer.isPresent()) {
            ecuId = answer.map(Identity::ecuId);
        }
        if (!answer.equals(identity)) {
            identity = answer;
            listener.heard(slot, answer);
        }
    }

    private void identifyIfFree(long pauseNanos) {
        if (!connected || claimed || lease != null || identity.isPresent()) {
            return;
        }
        identification = read(Optional.empty(), answer -> {
            identification = null;
            if (answer.isEmpty()) {
                identifyTimer = scheduler.timeout(
                        pauseNanos, () -> identifyIfFree(Math.min(2 * pauseNanos, LONGEST_PAUSE_NANOS)));
            }
        });
        identification.start();
    }

    private void stopIdentifying() {
        identifyTimer.cancel();
        if (identification != null) {
            identification.client().cancel();
            identification = null;
            dropTraffic();
        }
    }

    private final class TesterLease implements Lease {
        private final Runnable whenRevoked;
        private final Transport leased = transport;
        private boolean writes;

        TesterLease(Runnable whenRevoked) {
            this.whenRevoked = whenRevoked;
        }

        @Override
        public Transport transport() {
            return leased;
        }

        @Override
        public void noteWrite() {
            if (lease == this && !writes) {
                writes = true;
                learn(Optional.empty());
                listener.rewriting(slot);
            }
        }

        @Override
        public void release() {
            if (lease == this) {
                lease = null;
                dropTraffic();
                identifyIfFree(FIRST_PAUSE_NANOS);
            }
        }
    }
}
