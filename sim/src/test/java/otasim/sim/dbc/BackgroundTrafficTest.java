package otasim.sim.dbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static otasim.sim.dbc.DbcFiles.frame;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import otasim.link.bus.BackgroundMessage;
import otasim.sim.profile.Profiles;
import otasim.sim.rig.Cars;
import otasim.sim.setting.Settings;
import otasim.sim.setting.Setup;
import otasim.sim.vehicle.Firmware;
import otasim.sim.vehicle.Vehicle;

/** How a DBC goes together with a link and a vehicle. */
class BackgroundTrafficTest {
    private static final long MS = 1_000_000;

    @TempDir
    Path folder;

    private Setup withDbc(String text) {
        return Setup.DEFAULT.withText(
                Settings.DBC, Cars.write(folder, "x.dbc", text).toString());
    }

    private String link(String yaml) {
        return Cars.write(folder, "link.yaml", yaml).toString();
    }

    @Test
    void itsFramesJoinTheLinksOwnAndReplaceThoseWithTheSameId() {
        String link = link("extends: canfd-2m\nbackground: [{id: 1, length: 64, period: 5ms}, {id: 2, period: 1s},"
                + " {id: 3, fd: true, rate_switch: false, period: 1s}]");

        assertThat(withDbc(frame(2, 4, 10))
                        .withText(Settings.LINK, link)
                        .link()
                        .bus()
                        .background())
                .containsExactly(
                        new BackgroundMessage(1, false, true, true, 64, 5 * MS),
                        new BackgroundMessage(3, false, true, false, 8, 1000 * MS),
                        new BackgroundMessage(2, false, 4, 10 * MS));
    }

    @Test
    void anFdFrameOnAClassicLinkIsRefusedWithTheFix() {
        String link = link("extends: isotp-500k\nbackground: [{id: 1, length: 64, period: 5ms}]");

        assertThatThrownBy(() -> Profiles.link(link)).hasMessageContainingAll("link.yaml:2", "0x001", "canfd-2m");
        assertThatThrownBy(() -> withDbc(frame(1, 64, 100)).link()).hasMessageContainingAll("x.dbc", "canfd-2m");
    }

    @Test
    void theLoadIsJudgedAndToldAtTheBitRateThatCountsInTheEnd() {
        Setup setup = withDbc(frame(1, 8, 2));

        assertThatThrownBy(setup::link).hasMessageContainingAll("x.dbc", "can-50k", "111.0 % of the bus");
        assertThat(Vehicle.ofOne(setup.withText(Settings.BIT_RATE, "500k"), Firmware.NONE)
                        .dbcSummaries())
                .singleElement()
                .asString()
                .endsWith("x.dbc adds 1 cyclic frame, a bus load of 11.1 %");
    }

    @Test
    void aVehicleFileAssignsIdsAroundItsDbcWhichIsAmongItsFiles() {
        Path dbc = Cars.write(folder, "x.dbc", frame(0x7E8, 8, 100));
        Vehicle car = Cars.vehicle(folder, "dbc: x.dbc\necus: [{id: a}]");

        assertThat(car.with(Setup.DEFAULT).first().ids().request()).isEqualTo(0x7E1);
        assertThat(car.files()).contains(dbc);
        assertThat(car.with(Setup.DEFAULT.withText(Settings.DBC, "none"))
                        .first()
                        .setup()
                        .link()
                        .bus()
                        .background())
                .isEmpty();
    }

    @Test
    void aDbcThatIsLaidOverAnEcusIdsIsRefusedAtTheFramesLine() {
        Setup setup = withDbc(frame(1, 8, 100) + frame(0x7E8, 8, 100) + frame(0x123, 8, 100));
        Vehicle car = Cars.vehicle(folder, "ecus: [{id: a, request_id: 0x123, response_id: 0x124}]");

        assertThatThrownBy(() -> Vehicle.ofOne(setup, Firmware.NONE)).hasMessageContainingAll("x.dbc:3", "0x7E8");
        assertThatThrownBy(() -> car.with(setup)).hasMessageContainingAll("x.dbc:5", "0x123");
    }
}
