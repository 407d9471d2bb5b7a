package otasim.link.profile;

import java.util.function.Consumer;
import java.util.function.Predicate;
import otasim.link.can.CanFrame;
import otasim.link.can.CanIds;
import otasim.link.stopwait.StopAndWaitEcu;
import otasim.link.transport.FrameTransport;
import otasim.link.transport.Transport;

/** An ECU's end that understands both transports, and answers in the one that brought the last request. */
final class DualProtocolTransport implements Transport {
    private final FrameTransport stopAndWait;
    private final FrameTransport isoTp;
    private final CanIds ids;
    private Transport active;

    DualProtocolTransport(FrameTransport stopAndWait, FrameTransport isoTp, CanIds ids, boolean startsInIsoTp) {
        this.ids = ids;
        this.stopAndWait = stopAndWait;
        this.isoTp = isoTp;
        active = startsInIsoTp ? isoTp : stopAndWait;
    }

    void accept(CanFrame frame) {
        (frame.id() == ids.request() && StopAndWaitEcu.isRequest(frame) ? stopAndWait : isoTp).accept(frame);
    }

    @Override
    public void send(byte[] message, Consumer<SendResult> whenDone) {
        active.send(message, whenDone);
    }

    @Override
    public void onMessage(Consumer<byte[]> receiver) {
        listen(stopAndWait, receiver);
        listen(isoTp, receiver);
    }

    @Override
    public void onFunctional(Predicate<byte[]> receiver) {
        isoTp.onFunctional(message -> {
            Transport before = active;
            active = isoTp;
            boolean mayBeAnswered = receiver.test(message);
            active = mayBeAnswered ? isoTp : before;
            return mayBeAnswered;
        });
    }

    private void listen(Transport transport, Consumer<byte[]> receiver) {
        transport.onMessage(message -> {
            active = transport;
            receiver.accept(message);
        });
    }

    @Override
    public void onProgress(Runnable listener) {
        stopAndWait.onProgress(listener);
        isoTp.onProgress(listener);
    }

    @Override
    public void close() {
        stopAndWait.close();
        isoTp.close();
    }
}
