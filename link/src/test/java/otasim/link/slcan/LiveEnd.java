package otasim.link.slcan;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import otasim.link.ChunkStream;
import otasim.link.Links;
import otasim.link.can.CanIds;
import otasim.link.event.EventSink;
import otasim.link.live.LiveScheduler;
import otasim.link.live.Speed;
import otasim.link.profile.LinkProfile;
import otasim.link.transport.Role;
import otasim.link.transport.Transport;
import otasim.link.wire.WireAddress;
import otasim.link.wire.WireEvent;

/** What a live process holds: an event loop and a bus, with an ECU that answers chunks or a gateway that sends them. */
final class LiveEnd implements AutoCloseable {
    private static final int TIMEOUT_SECONDS = 30;

    private final EventLoopGroup group = new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());
    private final BlockingQueue<WireEvent> events = new LinkedBlockingQueue<>();
    private final LiveScheduler scheduler = new LiveScheduler(group.next(), Speed.MAX);
    private final LinkProfile link;
    final SlcanBus bus;

    private LiveEnd(LinkProfile link, WireAddress address, Role role) throws IOException {
        this.link = link;
        BlockingQueue<WireEvent> heard = events;
        EventSink sink = event -> {
            if (event instanceof WireEvent change) {
                heard.add(change);
            }
        };
        bus = role == Role.ECU
                ? SlcanBus.adapter(scheduler, address, link.bus(), 1, sink)
                : SlcanBus.host(scheduler, address, link.bus(), 1, sink);
    }

    static LiveEnd gateway(LinkProfile link, WireAddress address) throws IOException {
        return new LiveEnd(link, address, Role.TESTER);
    }

    static LiveEnd ecu(LinkProfile link, WireAddress address) throws IOException {
        LiveEnd end = new LiveEnd(link, address, Role.ECU);
        CanIds ids = link.idsFor(0);
        end.group
                .submit(() -> ChunkStream.answer(
                        end.scheduler,
                        link.ecuTransport(end.scheduler, end.bus.attach(ids.request(), ids.extended()), ids),
                        Links.MS))
                .syncUninterruptibly();
        return end;
    }

    void streamChunks(int chunks) throws Exception {
        CanIds ids = link.idsFor(0);
        Transport tester = group.submit(
                        () -> link.testerTransport(scheduler, bus.attach(ids.response(), ids.extended()), ids))
                .get();
        assertThat(CompletableFuture.completedFuture(tester)
                        .thenComposeAsync(end -> ChunkStream.start(scheduler, end, chunks), group))
                .succeedsWithin(TIMEOUT_SECONDS, TimeUnit.SECONDS);
        group.execute(tester::close);
    }

    /** Waits for the next event of that kind. */
    <T extends WireEvent> T await(Class<T> kind) throws InterruptedException {
        while (true) {
            WireEvent event = Objects.requireNonNull(
                    events.poll(TIMEOUT_SECONDS, TimeUnit.SECONDS), "no " + kind.getSimpleName());
            if (kind.isInstance(event)) {
                return kind.cast(event);
            }
        }
    }

    @Override
    public void close() {
        bus.close();
        group.shutdownGracefully(0, TIMEOUT_SECONDS, TimeUnit.SECONDS).syncUninterruptibly();
    }
}
