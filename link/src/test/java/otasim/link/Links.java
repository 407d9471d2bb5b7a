package otasim.link;

import java.util.HexFormat;
import java.util.List;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import otasim.link.bus.BusSettings;
import otasim.link.can.CanFrame;
import otasim.link.can.Stuffing;
import otasim.link.profile.LinkProfile;
import otasim.link.transport.TransportSettings;
import otasim.link.transport.TransportSettings.IsoTp;
import otasim.link.transport.TransportSettings.StopAndWait;

/** The links and data that tests use. */
public final class Links {
    public static final long MS = 1_000_000;
    public static final LinkProfile PUBLISHED =
            LinkProfile.of("published", BusSettings.of(50_000), StopAndWait.DEFAULT);
    public static final LinkProfile ISO_TP =
            LinkProfile.of("isotp", BusSettings.of(500_000).withStuffing(Stuffing.EXACT), IsoTp.DEFAULT);
    public static final LinkProfile FD =
            LinkProfile.of("fd", ISO_TP.bus().withDataBitRate(2_000_000), IsoTp.DEFAULT.withFd(true));

    private Links() {}

    public static List<LinkProfile> all() {
        IsoTp frugal = new IsoTpBuilder()
                .withExtendedIds(true)
                .withPadding(OptionalInt.empty())
                .withBlockSize(5)
                .withStMinNanos(300_000)
                .build();
        return List.of(PUBLISHED, ISO_TP, FD, withTransport(ISO_TP, frugal), withTransport(FD, frugal.withFd(true)));
    }

    public static LinkProfile withTransport(LinkProfile link, TransportSettings transport) {
        return new LinkProfile(
                link.name(),
                link.bus(),
                transport,
                link.chunkBytes(),
                link.p2Nanos(),
                link.p2StarNanos(),
                link.s3Nanos(),
                link.waits());
    }

    public static byte[] randomBytes(int count, long seed) {
        byte[] bytes = new byte[count];
        new SplittableRandom(seed).nextBytes(bytes);
        return bytes;
    }

    /** Reads candump's notation. */
    public static CanFrame frame(String text) {
        int mark = text.indexOf('#');
        boolean fd = text.contains("##");
        return new CanFrame(
                Integer.parseInt(text.substring(0, mark), 16),
                mark > 3,
                fd,
                text.contains("##1"),
                HexFormat.of().parseHex(text.substring(mark + (fd ? 3 : 1))));
    }
}
