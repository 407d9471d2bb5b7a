package otasim.gateway.doip;

import java.util.Optional;
import otasim.gateway.network.EcuPort;
import otasim.gateway.network.EcuSlot;
import otasim.gateway.network.Lease;
import otasim.gateway.network.Network;
import otasim.link.can.CanBus;
import otasim.link.can.CanIds;
import otasim.link.clock.Scheduler;
import otasim.link.profile.LinkProfile;
import otasim.link.transport.Transport;

/** An ECU behind the entity. All calls come on the buses' event loop. */
interface DiagnosticTarget {
    LinkProfile link();

    boolean isReachable();

    /** As {@link EcuPort#lease}. */
    Optional<Lease> lease(Runnable whenRevoked);

    /** The port is looked up at each use, so that DoIP can listen before the network has its ports. */
    record InNetwork(Network network, EcuSlot slot) implements DiagnosticTarget {
        @Override
        public LinkProfile link() {
            return slot.link();
        }

        @Override
        public boolean isReachable() {
            return port().filter(EcuPort::isConnected).isPresent();
        }

        @Override
        public Optional<Lease> lease(Runnable whenRevoked) {
            return port().flatMap(port -> port.lease(whenRevoked));
        }

        private Optional<EcuPort> port() {
            return network.ports().stream()
                    .filter(port -> port.slot().ids().equals(slot.ids())
                            && port.slot().bus().equals(slot.bus()))
                    .findFirst();
        }
    }

    /** An ECU of this process. Between leases nothing listens for its answers, which are then some SLCAN client's. */
    record OnBus(Scheduler scheduler, CanBus bus, LinkProfile link, CanIds ids) implements DiagnosticTarget {
        @Override
        public boolean isReachable() {
            return true;
        }

        @Override
        public Optional<Lease> lease(Runnable whenRevoked) {
            return Optional.of(
                    new OwnTransport(link.testerTransport(scheduler, bus.attach(ids.response(), ids.extended()), ids)));
        }

        private record OwnTransport(Transport transport) implements Lease {
            @Override
            public void noteWrite() {
                // No campaign runs here that would have to wait.
            }

            @Override
            public void release() {
                transport.close();
            }
        }
    }
}
