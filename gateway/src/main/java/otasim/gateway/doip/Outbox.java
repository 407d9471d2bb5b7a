package otasim.gateway.doip;

import io.netty.channel.Channel;
import java.util.ArrayDeque;
import java.util.Queue;
import otasim.link.clock.Scheduler;
import otasim.link.uds.Message;

/** One connection's way out. It keeps a gap before each UDS response: scapy 2.5 loses one that it reads together with the message before. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the channel.
final class Outbox {
    /** Enough for each ECU of the largest vehicle to answer a functional request twice. */
    private static final int MAX_WAITING_RESPONSES = 1_024;

    private final Channel channel;
    private final Scheduler scheduler;
    private final long gapNanos;
    private final Queue<Message> waitingResponses = new ArrayDeque<>();
    private Scheduler.Timer gap = Scheduler.Timer.NONE;
    private int version = Header.USUAL_VERSION;

    Outbox(Channel channel, Scheduler scheduler, long gapNanos) {
        this.channel = channel;
        this.scheduler = scheduler;
        this.gapNanos = gapNanos;
    }

    void speakVersion(int heard) {
        version = heard;
    }

    /** A tester that does not read is dropped, not buffered for. */
    void send(PayloadType type, Message payload) {
        if (!channel.isWritable()) {
            channel.close();
            return;
        }
        channel.writeAndFlush(Header.wrap(version, type, payload));
        // Acknowledgements do not prolong a gap that a response waits in, or a chatty tester would starve it.
        if (waitingResponses.isEmpty() || gap == Scheduler.Timer.NONE) {
            gap.cancel();
            gap = scheduler.timeout(gapNanos, this::endGap);
        }
    }

    void sendResponse(Message payload) {
        if (gap == Scheduler.Timer.NONE) {
            send(PayloadType.DIAGNOSTIC, payload);
        } else if (waitingResponses.size() < MAX_WAITING_RESPONSES) {
            waitingResponses.add(payload);
        } else {
            channel.close();
        }
    }

    private void endGap() {
        gap = Scheduler.Timer.NONE;
        if (!waitingResponses.isEmpty()) {
            send(PayloadType.DIAGNOSTIC, waitingResponses.remove());
        }
    }
}
