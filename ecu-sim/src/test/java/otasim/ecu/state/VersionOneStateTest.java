package otasim.ecu.state;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import otasim.delta.bytes.Checksums;
import otasim.delta.image.PlacedImage;
import otasim.ecu.Ecu;
import otasim.ecu.flash.FlashOperation;
import otasim.ecu.flash.TearModel;
import otasim.ecu.journal.JournalEntry;
import otasim.link.bus.BusSettings;
import otasim.link.bus.VirtualBus;
import otasim.link.can.CanIds;
import otasim.link.clock.VirtualClock;
import otasim.link.event.EventSink;
import otasim.link.profile.LinkProfile;
import otasim.link.transport.TransportSettings;

/** Files of a small part, written by the first release during an update from OLD to NEW. They must open for ever. */
class VersionOneStateTest {
    private static final String OLD_SHA256 = "b3e4fd650ccd905069839220642c845f60af02a2061d5ec6b88a1c252180619f";
    private static final String NEW_SHA256 = "a5666e0911ee84b7a62067664eaa4f6a7d27cf8fad61051784fbb4454ce6601a";

    @Test
    void anInstalledImageIsReadBack() throws IOException {
        StoredEcu ecu = open("v1-installed.flash");
        assertThat(ecu.profile().name()).isEqualTo("small");
        assertThat(ecu.image().map(PlacedImage::content).map(Checksums::sha256Hex))
                .contains(OLD_SHA256);
    }

    @ParameterizedTest
    @EnumSource(TearModel.class)
    void anEcuKilledWhileItRewroteItsLastBlockFinishesByItself(TearModel model) throws IOException {
        StoredEcu killed = open("v1-killed.flash");
        assertThat(killed.unfinished()).containsInstanceOf(FlashOperation.Program.class);
        assertThat(killed.journal().phase()).isEqualTo(JournalEntry.Phase.STAGED);
        assertThat(killed.image()).isEmpty();

        StoredEcu ecu = killed.torn(model, 1);
        VirtualClock clock = new VirtualClock();
        LinkProfile link = LinkProfile.of("test", BusSettings.of(500_000), TransportSettings.IsoTp.DEFAULT);
        VirtualBus bus = new VirtualBus(clock, link.bus(), 1, EventSink.NONE);
        new Ecu(
                        new Ecu.Config("body", ecu.profile(), link, CanIds.DEFAULT, 1),
                        ecu.memory(),
                        clock,
                        () -> bus.attach(0x7E0, false),
                        EventSink.NONE)
                .powerOn();
        clock.runAll();

        assertThat(ecu.image().map(PlacedImage::content).map(Checksums::sha256Hex))
                .contains(NEW_SHA256);
    }

    private static StoredEcu open(String name) throws IOException {
        try (InputStream in = VersionOneStateTest.class.getResourceAsStream(name)) {
            return StateFormat.parse(name, in.readAllBytes());
        }
    }
}
