package otasim.gateway.doip;

import io.netty.channel.Channel;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import otasim.link.clock.Scheduler;

/** Decides which testers may connect and be active, and knows the route to each ECU. */
final class DoipEntity {
    static final int ADDRESS = 0x1000;
    static final int FIRST_ECU_ADDRESS = ADDRESS + 1;
    static final int FUNCTIONAL_ADDRESS = 0xE400;
    static final int MAX_CONNECTIONS = 16;
    static final int MAX_ACTIVE_TESTERS = 4;

    private static final int FIRST_TESTER_ADDRESS = 0x0E00;
    private static final int LAST_TESTER_ADDRESS = 0x0FFF;
    /** 0 is the default, and 1 the one for emission tests. */
    private static final int LAST_ACTIVATION_TYPE = 1;

    private static final long ALIVE_CHECK_NANOS = 500_000_000;

    private final Scheduler scheduler;
    private final long responseGapNanos;
    private final List<EcuRoute> routes = new ArrayList<>();
    private final List<TesterConnection> connections = new ArrayList<>();

    DoipEntity(Scheduler scheduler, List<? extends DiagnosticTarget> targets, long responseGapNanos) {
        this.scheduler = scheduler;
        this.responseGapNanos = responseGapNanos;
        targets.forEach(target -> routes.add(new EcuRoute(FIRST_ECU_ADDRESS + routes.size(), target, scheduler)));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Nothing follows a close.
    void admit(Channel channel) {
        connections.removeIf(connection -> !connection.isOpen());
        if (connections.size() == MAX_CONNECTIONS) {
            channel.close();
            return;
        }
        TesterConnection connection =
                new TesterConnection(this, channel, new Outbox(channel, scheduler, responseGapNanos), scheduler);
        connections.add(connection);
        channel.pipeline().addLast(new DoipDecoder(), connection);
    }

    /** Empty for an address that nobody has. */
    List<EcuRoute> routesTo(int address) {
        if (address == FUNCTIONAL_ADDRESS) {
            return List.copyOf(routes);
        }
        int index = address - FIRST_ECU_ADDRESS;
        return index >= 0 && index < routes.size() ? List.of(routes.get(index)) : List.of();
    }

    boolean reachesAnEcu() {
        return routes.stream().anyMatch(EcuRoute::isReachable);
    }

    int activeTesters() {
        return matching(TesterConnection::isActive).size();
    }

    /** Testers that stand in the way must pass an alive check, so that one that has crashed blocks nobody. */
    void activate(TesterConnection tester, int source, int type, Consumer<Activation> then) {
        if (source < FIRST_TESTER_ADDRESS || source > LAST_TESTER_ADDRESS) {
            then.accept(Activation.UNKNOWN_SOURCE);
        } else if (type > LAST_ACTIVATION_TYPE) {
            then.accept(Activation.UNSUPPORTED_TYPE);
        } else if (tester.isActive()) {
            then.accept(tester.isActiveAs(source) ? Activation.ACCEPTED : Activation.OTHER_SOURCE_HERE);
        } else if (roomFor(source) == Activation.ACCEPTED) {
            then.accept(Activation.ACCEPTED);
        } else {
            List<TesterConnection> inTheWay = roomFor(source) == Activation.NO_SOCKET_FREE
                    ? matching(TesterConnection::isActive)
                    : matching(other -> other.isActiveAs(source));
            inTheWay.forEach(other -> other.checkAlive(ALIVE_CHECK_NANOS));
            scheduler.timeout(ALIVE_CHECK_NANOS, () -> then.accept(roomFor(source)));
        }
    }

    void testerLeft(TesterConnection tester) {
        routes.forEach(route -> route.testerLeft(tester));
    }

    void close() {
        connections.forEach(connection -> connection.close("otasim is stopping"));
        routes.forEach(EcuRoute::close);
    }

    private Activation roomFor(int source) {
        if (!matching(other -> other.isActiveAs(source)).isEmpty()) {
            return Activation.SOURCE_ACTIVE_ELSEWHERE;
        }
        return activeTesters() < MAX_ACTIVE_TESTERS ? Activation.ACCEPTED : Activation.NO_SOCKET_FREE;
    }

    private List<TesterConnection> matching(Predicate<TesterConnection> test) {
        return connections.stream().filter(test).toList();
    }
}
