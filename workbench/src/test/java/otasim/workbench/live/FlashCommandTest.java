package otasim.workbench.live;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import otasim.gateway.network.EcuSlot;
import otasim.gateway.update.UpdateEvent;
import otasim.link.wire.WireAddress;
import otasim.sim.setting.Settings;
import otasim.sim.setting.Setup;
import otasim.workbench.cli.Cli;

/** {@code flash} against otasim's own live ECU. */
class FlashCommandTest extends InGarage {
    private Cli flash(Object... words) {
        return Cli.run(Stream.concat(Stream.of("flash", "--can", garage.can(), "--link", "canfd-2m"), Stream.of(words))
                .toArray());
    }

    @ParameterizedTest
    @ValueSource(strings = {"otasim", "iso14229"})
    void anImageAndThenAPatchGoByEitherSequence(String sequence) {
        Path patch = garage.folder.resolve("v3.patch");
        Cli.succeed("diff", garage.image(2), garage.image(3), "--method", "block", "-o", patch);
        garage.startEcus("body");

        assertThat(flash(garage.image(2), "--sequence", sequence).out())
                .startsWith("Flashed in")
                .contains("download");
        assertThat(flash(patch, "--sequence", sequence).out())
                .startsWith("Flashed in")
                .contains("read as patch");

        garage.assertFlashHolds("body", 3);
    }

    @Test
    void theHelpNamesTheLinkThatIsUsedByDefault() {
        garage.startEcus("body");

        assertThat(Cli.succeed("flash", "--help").out()).containsIgnoringWhitespaces("Default: isotp-500k.");
        assertThat(Cli.succeed("flash", garage.image(2), "--can", garage.can()).out())
                .contains("over isotp-500k");
    }

    @Test
    void aKeyCommandThatCannotStartLeavesTheEcuAsItWas() {
        garage.startEcus("body");

        Cli result = flash(
                garage.image(2), "--sequence", "iso14229", "--key-command", garage.folder.resolve("no-such-program"));

        assertThat(result.status()).isEqualTo(1);
        assertThat(result.out()).contains("no-such-program cannot be started");
        garage.assertFlashHolds("body", 1);
    }

    @Test
    void whatCannotWorkIsRefusedBeforeTheBusIsOpened() throws IOException {
        Path narrow = Files.writeString(
                garage.folder.resolve("narrow.yaml"), "steps: [{download: 34 00 22 <address:2> <size:2>}]");

        assertThat(flash(garage.image(2), "--sequence", narrow, "--address", "0x10000")
                        .refusal())
                .contains("<address> is 0x10000", "2 bytes");
        Files.writeString(narrow, "steps: [{download: 34 00 44 <address> <size>}, {send: 37, expect: 77 <size:1>}]");
        assertThat(flash(garage.image(2), "--sequence", narrow).refusal()).contains("<size> is");
        assertThat(flash(garage.image(2), "--driver", garage.image(1)).refusal())
                .contains("downloads none");
        assertThat(flash(garage.image(2), "--request-id", "0x730").refusal()).contains("--response-id");
    }

    @Test
    void aCampaignSendsItsOwnEcuAPlainImageAndAPatchByTheUsualSequence() {
        EcuSlot usual = Garage.slot(Optional.of("body"), 0, List.of());
        garage.slots = List.of(new EcuSlot(
                usual.declared(),
                usual.bus(),
                usual.link(),
                usual.ids(),
                usual.mode(),
                List.of(),
                Setup.DEFAULT.withText(Settings.SEQUENCE, "iso14229").liveProgramming("body"),
                usual.flash()));
        garage.start();

        garage.install(garage.pack(1, 2, 2, "--method", "full"));
        garage.install(garage.pack(2, 3, 3));

        assertThat(garage.eventsOf(UpdateEvent.TransferStarted.class))
                .extracting(UpdateEvent.TransferStarted::isPlain)
                .containsExactly(true, false);
        garage.assertFlashHolds("body", 3);
    }

    @Test
    void anIdleGatewaySendsNoFlowControlForAnotherTester() throws IOException {
        garage.start();
        WireAddress.Tcp can = (WireAddress.Tcp) garage.can();

        try (Socket tester = new Socket(can.host(), can.port())) {
            // Without flow control the VIN stops at its first frame, and the next request is answered a second later.
            tester.getOutputStream().write("O\rt7E040322F190\rt7E03023E00\r".getBytes(UTF_8));
            List<String> lines = new BufferedReader(new InputStreamReader(tester.getInputStream(), UTF_8))
                    .lines()
                    .takeWhile(line -> !line.contains("027E00"))
                    .toList();

            assertThat(lines)
                    .anyMatch(line -> line.startsWith("t7E88101462F190"))
                    .noneMatch(line -> line.contains("7E0"));
        }
    }
}
