package otasim.gateway.doip;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import otasim.gateway.network.Lease;
import otasim.link.bus.BusSettings;
import otasim.link.clock.PowerDomain;
import otasim.link.clock.VirtualClock;
import otasim.link.profile.LinkProfile;
import otasim.link.transport.Transport;
import otasim.link.transport.TransportSettings;
import otasim.link.uds.Message;

/** A DoIP entity with two scripted ECUs, on a virtual clock. */
final class DoipBench {
    static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();
    static final long MILLISECOND = 1_000_000;

    final VirtualClock clock = new VirtualClock();
    final List<ScriptedEcu> ecus = List.of(new ScriptedEcu(), new ScriptedEcu());
    final DoipEntity entity = new DoipEntity(clock, ecus, 25 * MILLISECOND);

    /** A message with its header. */
    static String message(String type, String payload) {
        byte[] length = new Message().u32(HEX.parseHex(payload).length).toBytes();
        return ("02 FD " + type + " " + HEX.formatHex(length) + " " + payload).strip();
    }

    void pause(long millis) {
        clock.runUntil(clock.nowNanos() + millis * MILLISECOND);
    }

    /** Waits out the gaps, and returns each response as the ECU's address and its bytes. */
    List<String> responsesTo(Client tester) {
        pause(100);
        return tester.received().stream()
                .map(message -> message.startsWith("02 FD 80 01")
                        ? message.substring(24, 29) + ":" + message.substring(35)
                        : message)
                .toList();
    }

    Client connect() {
        EmbeddedChannel channel = new EmbeddedChannel();
        entity.admit(channel);
        return new Client(channel);
    }

    Client activated(String source) {
        Client client = connect();
        assertThat(client.activate(source)).containsExactly(message("00 06", source + " 10 00 10 00 00 00 00"));
        return client;
    }

    record Client(EmbeddedChannel channel) {
        List<String> activate(String source) {
            return send(message("00 05", source + " 00 00 00 00 00"));
        }

        /** Returns what has come back since the last look. */
        List<String> send(String bytes) {
            if (channel.isOpen()) {
                channel.writeInbound(Unpooled.wrappedBuffer(HEX.parseHex(bytes)));
            }
            return received();
        }

        List<String> received() {
            List<String> messages = new ArrayList<>();
            for (ByteBuf out = channel.readOutbound(); out != null; out = channel.readOutbound()) {
                messages.add(HEX.formatHex(ByteBufUtil.getBytes(out)));
            }
            return messages;
        }

        boolean isOpen() {
            return channel.isOpen();
        }

        /** Sends a UDS request, and expects its acknowledgement. */
        void ask(String source, String target, String request) {
            assertThat(send(message("80 01", source + " " + target + " " + request)))
                    .containsExactly(message("80 02", target + " " + source + " 00"));
        }

        void leave() {
            channel.close().syncUninterruptibly();
        }
    }

    /** Notes each request, and says what a test tells it to. */
    final class ScriptedEcu implements DiagnosticTarget, Lease, Transport {
        boolean written;
        final List<String> requests = new ArrayList<>();
        boolean reachable = true;
        boolean leased;
        SendResult delivery = SendResult.SENT;
        long sendingMillis = 1;
        private boolean ownedByCampaign;
        private Runnable release = () -> {};
        private Consumer<byte[]> receiver = response -> {};
        private PowerDomain callbacks = new PowerDomain(clock);

        void say(String response) {
            receiver.accept(HEX.parseHex(response));
        }

        void setOwnedByCampaign(boolean owned) {
            ownedByCampaign = owned;
            release.run();
        }

        @Override
        public LinkProfile link() {
            return LinkProfile.of("test", BusSettings.of(500_000), TransportSettings.IsoTp.DEFAULT);
        }

        @Override
        public boolean isReachable() {
            return reachable;
        }

        @Override
        public Optional<Lease> lease(Runnable whenNeeded) {
            assertThat(leased).as("it is leased already").isFalse();
            release = whenNeeded;
            leased = !ownedByCampaign;
            callbacks = new PowerDomain(clock);
            return leased ? Optional.of(this) : Optional.empty();
        }

        @Override
        public void send(byte[] request, Consumer<SendResult> whenDone) {
            assertThat(leased).as("it is leased").isTrue();
            requests.add(HEX.formatHex(request));
            callbacks.schedule(sendingMillis * MILLISECOND, () -> whenDone.accept(delivery));
        }

        @Override
        public void onMessage(Consumer<byte[]> listener) {
            receiver = listener;
        }

        @Override
        public void onProgress(Runnable listener) {}

        @Override
        public Transport transport() {
            return this;
        }

        @Override
        public void noteWrite() {
            written = true;
        }

        @Override
        public void close() {
            throw new AssertionError("a leased transport is released, not closed");
        }

        @Override
        public void release() {
            leased = false;
            receiver = response -> {};
            callbacks.switchOff();
        }
    }
}
