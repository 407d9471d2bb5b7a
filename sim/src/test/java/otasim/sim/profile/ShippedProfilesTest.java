package otasim.sim.profile;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import otasim.ecu.profile.Bootloader;
import otasim.ecu.profile.EcuProfile;
import otasim.ecu.profile.FlashSpec;
import otasim.link.bus.BusSettings;
import otasim.link.can.Stuffing;
import otasim.link.profile.LinkProfile;
import otasim.link.transport.TransportSettings.IsoTp;
import otasim.link.transport.TransportSettings.StopAndWait;
import otasim.link.transport.Waits;

class ShippedProfilesTest {
    /** These choose how to simulate, and claim nothing about hardware. */
    private static final String CHOICES =
            "hardware|staging_blocks|bootloader|uds|timing|transport|stuffing|waits\\..*|faults\\..*|isotp\\.(fd|extended_ids)";

    @Test
    void theDefaultEcuIsThePublishedOne() {
        EcuProfile ecu = Profiles.ecu(Profiles.DEFAULT_ECU);
        FlashSpec code = ecu.codeFlash();

        assertThat(code.layout()).hasToString("8 x 8192 B, 62 x 32768 B");
        assertThat(code.eraseNanos(7)).isEqualTo(39_000_000);
        assertThat(code.eraseNanos(8)).isEqualTo(141_000_000);
        assertThat(code.programNanos(4096)).isEqualTo(10_000_000);
        assertThat(ecu.dataFlash().layout()).hasToString("512 x 64 B");
        assertThat(ecu.dataFlash().erasedReads()).isEqualTo(FlashSpec.ErasedReads.UNDEFINED);
        assertThat(ecu.ramBudgetBytes()).isEqualTo(7680);
        assertThat(ecu.cpu().clockHz()).isEqualTo(80_000_000);
        assertThat(ecu.bootloader()).isEqualTo(Bootloader.SAFE);
    }

    @ParameterizedTest
    @CsvSource({
        "rh850-f1l,   0x00000000, 2097152, 0xFF, ERASED_VALUE",
        "s32k144,     0x00000000,  524288, 0xFF, ERASED_VALUE",
        "stm32f4,     0x08000000,  1048576, 0xFF, ERASED_VALUE",
        "aurix-tc3xx, 0xA0000000, 3145728, 0x00, ECC_ERROR"
    })
    void eachPartHasItsOwnFlashAndTheSamePrices(
            String name, long start, int applicationBytes, int erased, FlashSpec.ErasedReads reads) {
        EcuProfile ecu = Profiles.ecu(name);

        assertThat(ecu.hardware()).isEqualTo(name);
        assertThat(ecu.codeFlash().startAddress()).isEqualTo(start);
        assertThat(ecu.applicationLayout().totalBytes()).isEqualTo(applicationBytes);
        assertThat(ecu.codeFlash().erasedValue()).isEqualTo(erased);
        assertThat(ecu.codeFlash().erasedReads()).isEqualTo(reads);
        assertThat(ecu.stagingRamBytes())
                .isGreaterThanOrEqualTo(ecu.applicationLayout().largestBlockBytes());
        assertThat(ecu.cpu().cycles())
                .isEqualTo(Profiles.ecu(Profiles.DEFAULT_ECU).cpu().cycles());
    }

    @Test
    void theWorstCaseDiffersOnlyInItsTimes() {
        EcuProfile worst = Profiles.ecu("rh850-f1l-worst");

        assertThat(worst.codeFlash().eraseNanos(8)).isEqualTo(480_000_000);
        assertThat(worst)
                .usingRecursiveComparison()
                .ignoringFields("name")
                .isEqualTo(Profiles.ecu("rh850-f1l").worstCase());
    }

    @ParameterizedTest
    @CsvSource({"no-journal, NO_JOURNAL", "no-staging, NO_STAGING", "trusts-torn-record, TRUSTS_TORN_RECORD"})
    void aTrainersVariantDiffersOnlyInItsBootloader(String suffix, Bootloader bootloader) {
        assertThat(Profiles.ecu("rh850-f1l-" + suffix))
                .usingRecursiveComparison()
                .ignoringFields("name")
                .isEqualTo(Profiles.ecu("rh850-f1l").withBootloader(bootloader));
    }

    @ParameterizedTest
    @CsvSource({"can-50k, 50000", "can-51k2, 51200"})
    void thePublishedLinksStopAndWaitWithoutStuffing(String name, int bitRate) {
        assertThat(Profiles.link(name))
                .isEqualTo(new LinkProfile(
                        name,
                        BusSettings.of(bitRate),
                        StopAndWait.DEFAULT,
                        256,
                        500_000_000,
                        1_000_000_000,
                        5_000_000_000L,
                        Waits.IDEAL));
    }

    @Test
    void theStandardLinksUseIsoTpWithExactStuffing() {
        BusSettings bus = BusSettings.of(500_000).withStuffing(Stuffing.EXACT);

        assertThat(Profiles.link("isotp-500k").withWaits(Waits.IDEAL))
                .isEqualTo(LinkProfile.of("isotp-500k", bus, IsoTp.DEFAULT));
        assertThat(Profiles.link("canfd-2m").withWaits(Waits.IDEAL))
                .isEqualTo(LinkProfile.of("canfd-2m", bus.withDataBitRate(2_000_000), IsoTp.DEFAULT.withFd(true)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"isotp-500k", "canfd-2m"})
    void eachTypicalWaitNamesItsRecordingAndCountsAsAnAssumption(String link) {
        assertThat(Profiles.loadLink(link, Path.of("")).sources())
                .filteredOn(value -> value.key().startsWith("waits.")
                        && value.value().matches("[1-9].*")
                        && !value.key().endsWith("refusal"))
                .hasSize(5)
                .allMatch(value -> value.basis() == Provenance.Basis.ASSUMPTION
                        && value.note().contains("github.com/"));
    }

    @Test
    void everyFigureHasASourceOrIsMarkedAnAssumption() {
        List<Provenance> figures = Stream.concat(
                        Profiles.ecuNames().stream()
                                .map(name -> Profiles.loadEcu(name, Path.of("")).sources()),
                        Profiles.linkNames().stream()
                                .map(name ->
                                        Profiles.loadLink(name, Path.of("")).sources()))
                .flatMap(List::stream)
                .filter(value -> !value.key().matches(CHOICES))
                .toList();

        assertThat(figures).extracting(Provenance::key).contains("code_flash.blocks[1].erase.worst", "isotp.n_cr");
        assertThat(figures).noneMatch(figure -> figure.basis() == Provenance.Basis.UNMARKED);
    }

    @Test
    void everyShippedFileIsListed() throws IOException {
        for (Catalog catalog : List.of(Catalog.ECUS, Catalog.LINKS)) {
            Path folder = Path.of(Files.isDirectory(Path.of("configs")) ? "configs" : "../configs", catalog.folder());
            try (Stream<Path> files = Files.list(folder)) {
                assertThat(files.map(file -> file.getFileName().toString().replace(".yaml", ""))
                                .filter(name -> !name.equals(Catalog.DEFAULTS)))
                        .containsExactlyInAnyOrderElementsOf(catalog.names());
            }
        }
    }
}
