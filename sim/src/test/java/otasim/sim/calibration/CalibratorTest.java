package otasim.sim.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;
import static otasim.sim.recording.SyntheticBus.MS;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import otasim.delta.InvalidInputException;
import otasim.ecu.profile.FlashSpec;
import otasim.link.transport.Waits;
import otasim.sim.recording.BitRates;
import otasim.sim.recording.SyntheticBus;
import otasim.sim.rig.Cars;

/** Tidy recordings. Each prediction is of a run that the calibration has not seen. */
class CalibratorTest {
    private static final int SMALL = 6_200;
    private static final int LARGE = 6 * SMALL;

    private final KnownEcu ecu = new KnownEcu();

    @Test
    void knownCausesAreRecovered() {
        ecu.settings = bus -> {
            bus.blockSize = 8;
            bus.stMinMillis = 1;
            bus.frameGapNanos = MS + 300_000;
        };
        Fitted fitted = Fitted.to(ecu.record(8_192 - 40));

        Waits waits = fitted.setup().link().waits();
        assertThat(waits.testerFrameGapNanos()).isCloseTo(300_000, withinPercentage(1));
        assertThat(waits.testerFlowControlNanos()).isCloseTo(160_000, withinPercentage(1));
        assertThat(waits.testerStMinAfterFlowControl()).isFalse();
        assertThat(waits.testerPauseNanos()).isCloseTo(1_300_000, withinPercentage(1));
        assertThat(waits.ecuFlowControlNanos()).isCloseTo(60_000, withinPercentage(1));
        assertThat(waits.ecuPerBlockNanos()).isCloseTo(KnownEcu.PER_BLOCK_NANOS, withinPercentage(1));
        FlashSpec flash = fitted.setup().ecu().codeFlash();
        assertThat(flash.programTime().typicalNanos() / flash.programUnitBytes())
                .isCloseTo(KnownEcu.PROGRAM_NANOS_PER_BYTE, withinPercentage(1));
        FlashSpec.BlockGroup blocks = flash.groups().get(0);
        assertThat(blocks.eraseTime().typicalNanos() * 1024 / blocks.blockBytes())
                .isCloseTo(KnownEcu.ERASE_NANOS_PER_KIB, withinPercentage(1));
        assertThat(fitted.text("link.yaml"))
                .contains("chunk_size: 256 (recording)", "block_size: 8 (recording)", "st_min: 1ms (recording)");
    }

    @Test
    void theImageIsWrittenButNoSeedKeyOrVin() {
        Fitted fitted = Fitted.to(ecu.record(SMALL));

        assertThat(fitted.image()).singleElement().satisfies(segment -> {
            assertThat(segment.range().start()).isEqualTo(SyntheticBus.ADDRESS);
            assertThat(segment.bytes()).isEqualTo(SyntheticBus.image(SMALL));
        });
        String vin =
                HexFormat.of().withUpperCase().formatHex(SyntheticBus.VIN.getBytes(StandardCharsets.US_ASCII), 0, 4);
        assertThat(Calibrator.fileNames())
                .allSatisfy(
                        file -> assertThat(fitted.text(file).replace(" ", "").toUpperCase(Locale.ROOT))
                                .doesNotContain(SyntheticBus.SEED, SyntheticBus.KEY, SyntheticBus.VIN, vin));
        assertThat(fitted.text("sequence.yaml")).contains("send: 2E F1 90 00 00", "send: 31 01 02 02 00 00 00 00");
    }

    private static Arguments link(String name, String line, Consumer<SyntheticBus> settings) {
        return argumentSet(name, line, settings);
    }

    static Stream<Arguments> links() {
        return Stream.of(
                link("250k", "bit_rate: 250000 (recording)", bus -> bus.rates = BitRates.classic(250_000)),
                link("no padding", "padding: none", bus -> bus.padding = -1),
                link("blocks over 4095", "max_message: 5002", bus -> bus.blockLength = 5_002),
                link("CAN FD", "fd: true", bus -> {
                    bus.fd = true;
                    bus.rates = new BitRates(500_000, 2_000_000);
                    bus.blockLength = 1_026;
                }),
                link("extended addressing", "ecu_address: 0x40", bus -> {
                    bus.requestAddress = 0x40;
                    bus.responseAddress = 0xF1;
                }),
                link("29-bit ids", "request_id: 0x18DA10F1", bus -> {
                    bus.requestId = 0x18DA10F1;
                    bus.responseId = 0x18DAF110;
                    bus.functionalId = 0x18DB33F1;
                }),
                link("STmin ignored", "st_min: 0", bus -> bus.stMinMillis = 5),
                link("STmin from start to start", "st_min: 1ms", bus -> {
                    bus.stMinMillis = 2;
                    bus.frameGapNanos = 1_770_000;
                }),
                link("no STmin after flow control", "tester_st_min_after_flow_control: false", bus -> {
                    bus.blockSize = 2;
                    bus.stMinMillis = 2;
                    bus.frameGapNanos = 2 * MS;
                }));
    }

    @ParameterizedTest
    @MethodSource("links")
    void aLargerImageIsPredictedOnEachKindOfLink(String line, Consumer<SyntheticBus> settings) {
        ecu.settings = settings;
        Fitted fitted = Fitted.to(ecu.record(SMALL));

        assertThat(fitted.text("link.yaml")).contains(line);
        fitted.assertPredicts(ecu.record(LARGE), 1.5);
    }

    @Test
    void aSlowFirstBlockCountsOnce() {
        ecu.extraNanosOfBlock = block -> block == 0 ? 300 * MS : 0;
        Fitted fitted = Fitted.to(ecu.record(SMALL));

        assertThat(fitted.notes()).contains("The first block took");
        fitted.assertPredicts(ecu.record(LARGE), 1.5);
    }

    @Test
    void aDelayThatRecursGrowsWithTheImage() {
        ecu.extraNanosOfBlock = block -> block == 0 ? 31 * MS : block % 8 == 0 ? 30 * MS : 0;

        Fitted.to(ecu.record(4_096)).assertPredicts(ecu.record(LARGE), 1.5);
    }

    @Test
    void aQuickCheckIsAssumedToGrowWithTheImage() {
        ecu.checkNanosPerByte = 4_000;
        Fitted fitted = Fitted.to(ecu.record(SMALL));

        assertThat(fitted.result().assumptions()).anyMatch(reason -> reason.contains("in proportion to the image"));
        fitted.assertPredicts(ecu.record(LARGE), 1.5);
    }

    @Test
    void aSlowCheckIsAssumedToBeFixed() {
        ecu.checkNanos = 340 * MS;
        Fitted fitted = Fitted.to(ecu.record(SMALL));

        assertThat(fitted.result().assumptions()).anyMatch(reason -> reason.contains("the same time for any image"));
        fitted.assertPredicts(ecu.record(LARGE), 1.5);
    }

    @Test
    void theCheckOfAFlashDriverTellsTheFixedPartFromTheRest() {
        ecu.hasDriver = true;
        ecu.checkNanos = 340 * MS;
        ecu.checkNanosPerByte = 20_000;

        Fitted.to(ecu.record(SMALL)).assertPredicts(ecu.record(LARGE), 1.5);
    }

    @Test
    void aSecondSizeShowsWhatOneRecordingCannot() {
        ecu.checkNanos = 340 * MS;
        ecu.checkNanosPerByte = 20_000;
        SyntheticBus small = ecu.record(SMALL);
        SyntheticBus large = ecu.record(LARGE);
        Fitted both = Fitted.to(small, ecu.record(2 * SMALL));

        assertThatThrownBy(() -> Fitted.to(small).assertPredicts(large, 10)).isInstanceOf(AssertionError.class);
        both.assertPredicts(large, 1.5);
        assertThat(both.text("sequence.yaml")).doesNotContain("(check)");
    }

    @Test
    void recordingsMayDifferInTheLengthOfTheirBlocks() {
        ecu.settings = bus -> bus.blockLength = 66;
        SyntheticBus inShortBlocks = ecu.record(SMALL);
        ecu.settings = bus -> bus.blockLength = 2_050;

        Fitted.to(inShortBlocks, ecu.record(2 * SMALL)).assertPredicts(ecu.record(LARGE), 1.5);
    }

    @Test
    void recordingsOfAnotherEcuOrBusAreRefused() {
        SyntheticBus first = ecu.record(500);
        ecu.settings = bus -> bus.requestId = 0x715;
        SyntheticBus otherId = ecu.record(500);
        ecu.settings = bus -> bus.fd = true;
        SyntheticBus otherBus = ecu.record(500);
        List<SyntheticBus> byAddress = Stream.of(0x40, 0x41)
                .map(address -> {
                    ecu.settings = bus -> {
                        bus.requestAddress = address;
                        bus.responseAddress = 0xF1;
                    };
                    return ecu.record(500);
                })
                .toList();

        assertThatThrownBy(() -> Fitted.to(first, otherId)).hasMessageContaining("another ECU's");
        assertThatThrownBy(() -> Fitted.to(byAddress.get(0), byAddress.get(1))).hasMessageContaining("another ECU's");
        assertThatThrownBy(() -> Fitted.to(first, otherBus)).hasMessageContaining("another bit rate or kind of frame");
    }

    @Test
    void aBaseGivesTheBlocksAndTheRecordingTheTimes() {
        ecu.address = 0x0800_0000;
        Fitted fitted = Fitted.on("stm32f4", ecu.record(16 << 10));

        assertThat(fitted.text("ecu.yaml")).contains("extends: 'stm32f4'");
        assertThat(fitted.setup().ecu().codeFlash().groups().get(0).blockBytes())
                .isEqualTo(16 << 10);
        fitted.assertPredicts(ecu.record(48 << 10), 1.5);
    }

    @Test
    void aBaseMayKeepItsJournalInCodeFlash(@TempDir Path folder) {
        Path base = Cars.write(
                folder,
                "part.yaml",
                "hardware: part\ncpu_clock: 48MHz\n"
                        + "code_flash: {start: 0, blocks: [{count: 128, size: 2KiB, erase: 22ms}], program_unit: 8, program: 85us}");

        Fitted.on(base.toString(), ecu.record(16 << 10)).assertPredicts(ecu.record(48 << 10), 1.5);
    }

    @Test
    void aBaseThatProtectsTheWholeImageIsRefusedByAddress(@TempDir Path folder) {
        Path base = Cars.write(folder, "part.yaml", "extends: s32k144\nprotected: 0x0:0x10000");

        assertThatThrownBy(() -> Fitted.on(base.toString(), ecu.record(500)))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("0x00008000", "protected", "--ecu");
    }

    @Test
    void aBaseWithoutRoomForTheImageIsRefused() {
        assertThatThrownBy(() -> Fitted.on("stm32f4", ecu.record(500)))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("0x00008000", "--ecu")
                .hasMessageNotContaining("--rebase");
    }
}
