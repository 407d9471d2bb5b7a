package otasim.workbench.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import otasim.delta.image.ImageFiles;
import otasim.delta.image.Segment;
import otasim.delta.image.write.ImageWriter;
import otasim.ecu.state.StateFolder;
import otasim.ecu.state.StoredEcu;

/** The gateway knows an ECU by the digest of all that it holds, which may be more than a package's base. */
class GatewayFlashMapTest extends InGarage {
    private static final int APPLICATION = 0x1_0000;
    private static final byte[] BOOTLOADER = {1, 2, 3, 4, 5};

    @Test
    void packagesOfTheApplicationAloneInstallBesideABootloader() throws IOException {
        Segment first = new Segment(APPLICATION, Files.readAllBytes(garage.image(1)));
        for (int version = 2; version <= 3; version++) {
            link(version, new Segment(APPLICATION, Files.readAllBytes(garage.image(version))));
        }
        link(1, new Segment(0, BOOTLOADER), first);
        link(4, first);
        garage.start();

        assertThat(reasonOf(garage.push(garage.pack(2, 3, 2), "--wait"))).isNotEmpty();
        assertThat(garage.install(garage.pack(4, 2, 3, "--fallback"))
                        .get("used_fallback")
                        .asBoolean())
                .isFalse();
        garage.install(garage.pack(2, 3, 4));

        garage.stopEcus();
        StoredEcu ecu = StateFolder.inspect(garage.folder.resolve("ecus"), "body");
        assertThat(ecu.memory().code().holds(BOOTLOADER)).isTrue();
        assertThat(ecu.image().orElseThrow().content())
                .isEqualTo(ImageFiles.read(garage.image(3)).segments().get(0).bytes());
    }

    @Test
    void aPackageThatPreservesASerialNumberInstallsOnAUnitWithItsOwn() throws IOException {
        byte[] unit = Files.readAllBytes(garage.image(1));
        Files.write(garage.image(4), unit);
        unit[0x200] ^= 0x55;
        Files.write(garage.image(1), unit);
        garage.start();

        assertThat(reasonOf(garage.push(garage.pack(4, 2, 2), "--wait"))).isEqualTo("wrong_base");
        garage.install(garage.pack(4, 2, 2, "--preserve", "0x200:0x208"));
        garage.install(garage.pack(2, 3, 3, "--preserve", "0x200:0x208"));

        garage.stopEcus();
        byte[] expected = Files.readAllBytes(garage.image(3));
        System.arraycopy(unit, 0x200, expected, 0x200, 8);
        assertThat(StateFolder.inspect(garage.folder.resolve("ecus"), "body")
                        .image()
                        .orElseThrow()
                        .content())
                .isEqualTo(expected);
    }

    private void link(int version, Segment... segments) throws IOException {
        Files.write(garage.image(version), ImageWriter.bytesFor(Path.of("a.srec"), List.of(segments), 0xFF));
    }
}
