package otasim.gateway.sequence;

import java.util.Optional;
import otasim.delta.InvalidInputException;
import otasim.link.uds.DemoKey;
import otasim.link.uds.Message;

/** Turns a seed into its key. That may take time, and the bus must not wait for it. */
@FunctionalInterface
public interface KeyFunction {
    /** The demonstration key of otasim's own ECU. */
    KeyFunction DEMO = (level, seed) -> () -> {
        if (seed.length != Integer.BYTES) {
            throw new InvalidInputException("the seed has " + seed.length
                    + " bytes, so the demonstration key cannot fit. Give the ECU's own function with --key-command");
        }
        return Optional.of(new Message()
                .u32(DemoKey.forSeed((int) Message.number(seed, 0, Integer.BYTES)))
                .toBytes());
    };

    /** A key that is being worked out. */
    @FunctionalInterface
    interface Pending {
        /** Empty until it is ready. A failure is an {@link InvalidInputException}. */
        Optional<byte[]> poll();
    }

    Pending begin(int level, byte[] seed);
}
