package otasim.link.profile;

import java.util.function.Consumer;
import otasim.link.can.CanFrame;
import otasim.link.stopwait.StopAndWaitEcu;
import otasim.link.transport.FrameTransport;
import otasim.link.transport.Transport;

/** An ECU's end that understands both transports, and answers in the one that brought the last request. */
final class DualProtocolTransport implements Transport {
    private final FrameTransport stopAndWait;
    private final FrameTransport isoTp;
    private Transport active;

    DualProtocolTransport(FrameTransport stopAndWait, FrameTransport isoTp, boolean startsInIsoTp) {
        this.stopAndWait = stopAndWait;
        this.isoTp = isoTp;
        active = startsInIsoTp ? isoTp : stopAndWait;
    }

    void accept(CanFrame frame) {
        (StopAndWaitEcu.isRequest(frame) ? stopAndWait : isoTp).accept(frame);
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
