package otasim.gateway.sequence;

import java.util.concurrent.CompletableFuture;
import otasim.link.uds.DemoKey;
import otasim.link.uds.Message;

/** Turns a seed into its key. */
@FunctionalInterface
public interface KeyFunction {
    /** The demonstration key of otasim's own ECU. */
    KeyFunction DEMO = (level, seed) -> seed.length == Integer.BYTES
            ? CompletableFuture.completedFuture(new Message()
                    .u32(DemoKey.forSeed((int) Message.number(seed, 0, Integer.BYTES)))
                    .toBytes())
            : CompletableFuture.failedFuture(new IllegalArgumentException("the seed has " + seed.length
                    + " bytes, so the demonstration key cannot fit. Give the ECU's own function with --key-command"));

    /** Must not block. A failure's message is for the user. */
    CompletableFuture<byte[]> keyFor(int level, byte[] seed);
}
