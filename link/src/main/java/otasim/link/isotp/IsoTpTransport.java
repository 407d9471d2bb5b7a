package otasim.link.isotp;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Predicate;
import otasim.link.can.CanFrame;
import otasim.link.can.CanIds;
import otasim.link.can.FramePort;
import otasim.link.clock.Scheduler;
import otasim.link.transport.Addressing;
import otasim.link.transport.FrameTransport;
import otasim.link.transport.Role;
import otasim.link.transport.TransportSettings.IsoTp;
import otasim.link.transport.Waits;

/**
 * Either end of an ISO-TP connection. It can send and receive at once. An ECU answers in the frame format of the
 * request: classic or FD, with or without the rate switch.
 */
public final class IsoTpTransport extends FrameTransport {
    private final Role role;
    private final CanIds ids;
    private final Optional<Addressing.Extension> extension;
    private final int functionalId;
    private final SegmentSender sender;
    private final SegmentReceiver receiver;
    private FrameLayout layout;
    private Predicate<byte[]> functionalReceiver = message -> false;

    public IsoTpTransport(Scheduler scheduler, FramePort port, CanIds ids, Role role, IsoTp settings, Waits waits) {
        super(port, ids, role);
        this.role = role;
        this.ids = ids;
        extension = settings.addressing().extension();
        functionalId = settings.addressing().functionalId(ids.extended());
        layout = FrameLayout.of(settings, role == Role.ECU ? Role.TESTER : Role.ECU);
        sender = new SegmentSender(scheduler, settings, role == Role.TESTER ? waits : Waits.IDEAL, this);
        receiver = new SegmentReceiver(scheduler, settings, waits.flowControlNanos(role), this);
    }

    @Override
    public void accept(CanFrame frame) {
        byte[] data = frame.data();
        if (data.length <= layout.addressBytes()) {
            return;
        }
        byte[] body = extension.isEmpty() ? data : Arrays.copyOfRange(data, 1, data.length);
        if (role == Role.ECU && frame.id() != ids.request()) {
            acceptFunctional(frame, body);
        } else if (extension.isEmpty() || extension.get().of(role) == (data[0] & 0xFF)) {
            acceptPhysical(frame, body);
        }
    }

    @Override
    public boolean hasFunctionalAddressing(int messageBytes) {
        return role == Role.TESTER && messageBytes <= layout.maxSingleBytes();
    }

    @Override
    public void sendFunctional(byte[] message, Runnable whenSent) {
        FrameLayout toAll = layout.addressedTo(Addressing.Extension.FUNCTIONAL_ADDRESS);
        transmitAtOnce(
                toAll.frameOn(
                        functionalId, ids.extended(), toAll.segment(message).get(0)),
                whenSent);
    }

    @Override
    public void onFunctional(Predicate<byte[]> listener) {
        functionalReceiver = listener;
    }

    @Override
    protected void startSending(byte[] message) {
        sender.start(message, layout);
    }

    @Override
    protected void cancelTimers() {
        sender.stop();
        receiver.stop();
    }

    void transmit(byte[] data, FrameLayout format, Runnable whenSent) {
        transmit(format.frameOn(role == Role.TESTER ? ids.request() : ids.response(), ids.extended(), data), whenSent);
    }

    private void acceptPhysical(CanFrame frame, byte[] body) {
        int kind = (body[0] & 0xFF) >> 4;
        if (role == Role.ECU && kind <= FrameLayout.FIRST) {
            layout = layout.like(frame);
        }
        switch (kind) {
            case FrameLayout.SINGLE -> layout.messageIn(body).ifPresent(receiver::acceptWhole);
            case FrameLayout.FIRST -> receiver.acceptFirst(body, layout);
            case FrameLayout.CONSECUTIVE -> receiver.acceptConsecutive(body, layout);
            case FrameLayout.FLOW_CONTROL -> sender.acceptFlowControl(body);
            default -> {}
        }
    }

    /** It is always a single frame, and leaves a physical message that is half received alone. */
    private void acceptFunctional(CanFrame frame, byte[] body) {
        FrameLayout physical = layout;
        layout = layout.like(frame);
        if (layout.messageIn(body).filter(functionalReceiver).isEmpty()) {
            layout = physical;
        }
    }
}
