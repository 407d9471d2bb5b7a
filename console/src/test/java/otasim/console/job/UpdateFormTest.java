package otasim.console.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import otasim.sim.setting.Settings;
import otasim.sim.vehicle.VehicleEcu;

class UpdateFormTest {
    private static final byte[] HEX = ":02000000ABCD86\n:00000001FF\n".getBytes(StandardCharsets.US_ASCII);

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theJobsSettingDecidesHowAnUploadIsRead(boolean uploadedRaw) {
        ImageFile file = ImageFile.parse("a.hex", HEX, uploadedRaw);

        assertThat(placed(file, "true")).isEqualTo(HEX);
        assertThat(placed(file, "false")).containsExactly(0xAB, 0xCD);
    }

    private static byte[] placed(ImageFile file, String raw) {
        VehicleEcu ecu = new UpdateForm(file, file, Optional.empty(), Map.of(Settings.RAW, raw))
                .vehicle()
                .first();
        return ecu.place(ecu.firmware().newImage().orElseThrow()).flat();
    }
}
