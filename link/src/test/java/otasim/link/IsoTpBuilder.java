package otasim.link;

import java.util.OptionalInt;
import otasim.link.transport.Addressing;
import otasim.link.transport.TransportSettings.IsoTp;

/** The default ISO-TP settings, with the changes that a test needs. */
public final class IsoTpBuilder {
    private boolean extendedIds = IsoTp.DEFAULT.extendedIds();
    private Addressing addressing = Addressing.NORMAL;
    private int blockSize = IsoTp.DEFAULT.blockSize();
    private long stMinNanos = IsoTp.DEFAULT.stMinNanos();
    private OptionalInt padding = IsoTp.DEFAULT.padding();
    private int maxMessageBytes = IsoTp.DEFAULT.maxMessageBytes();

    public IsoTpBuilder withExtendedIds(boolean value) {
        extendedIds = value;
        return this;
    }

    public IsoTpBuilder withBlockSize(int value) {
        blockSize = value;
        return this;
    }

    public IsoTpBuilder withStMinNanos(long value) {
        stMinNanos = value;
        return this;
    }

    public IsoTpBuilder withPadding(OptionalInt value) {
        padding = value;
        return this;
    }

    public IsoTpBuilder withMaxMessageBytes(int value) {
        maxMessageBytes = value;
        return this;
    }

    public IsoTpBuilder withAddressing(Addressing value) {
        addressing = value;
        return this;
    }

    public IsoTp build() {
        int waitFrames = IsoTp.DEFAULT.maxWaitFrames();
        return new IsoTp(
                false,
                extendedIds,
                blockSize,
                stMinNanos,
                padding,
                waitFrames,
                maxMessageBytes,
                IsoTp.Timers.DEFAULT,
                addressing);
    }
}
