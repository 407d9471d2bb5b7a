package otasim.sim.vehicle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import otasim.delta.InvalidInputException;
import otasim.delta.method.Method;
import otasim.link.can.CanIds;
import otasim.link.uds.Staging;
import otasim.sim.profile.Profiles;
import otasim.sim.setting.Settings;

class VehicleFileTest {
    @TempDir
    Path folder;

    private Vehicle read(String yaml) throws IOException {
        return Vehicle.read(Files.writeString(folder.resolve("car.yaml"), yaml).toString());
    }

    @Test
    void theSmallestFormNeedsNoImageUntilOneIsRead() throws IOException {
        Vehicle vehicle = read("""
            link: can-51k2
            ecus:
              - {id: body, ecu: rh850-f1l, old: body-1.bin, new: body-2.bin}
              - {id: door}
            """);
        Files.write(folder.resolve("body-1.bin"), new byte[] {1, 2, 3});

        assertThat(vehicle.ecus())
                .extracting(VehicleEcu::ids)
                .containsExactly(CanIds.DEFAULT, new CanIds(0x7E1, 0x7E9, false));
        assertThat(vehicle.ecu("door").setup().link().bus().bitRate()).isEqualTo(51_200);
        assertThat(vehicle.ecu("door").firmware().oldImage()).isEmpty();
        VehicleEcu body = vehicle.ecu("body");
        assertThat(body.place(body.firmware().oldImage().orElseThrow()).flat()).containsExactly(1, 2, 3);
        assertThatThrownBy(() -> body.place(body.firmware().newImage().orElseThrow()))
                .hasMessageContainingAll("car.yaml:3", "'body'", "body-2.bin");
    }

    @Test
    void anEcuOverridesWhatTheCarSays() throws IOException {
        Vehicle vehicle = read("{staging: ram, method: block, ecus: [{id: a}, {id: b, staging: flash, ecu: s32k144}]}");

        assertThat(vehicle.ecus())
                .extracting(ecu -> ecu.setup().mode().staging())
                .containsExactly(Staging.RAM, Staging.FLASH);
        assertThat(vehicle.ecus())
                .extracting(ecu -> ecu.setup().get(Settings.METHOD))
                .containsOnly(List.of(Method.BLOCK));
        assertThat(vehicle.ecu("b").setup().ecu().name()).isEqualTo("s32k144");
    }

    @Test
    void assignedIdsAvoidThoseThatALaterEcuClaims() throws IOException {
        Vehicle vehicle = read("""
            buses: {x: can-50k, y: can-50k}
            ecus:
              - {id: a, bus: x}
              - {id: b, bus: x, request_id: 0x7E0, response_id: 0x7E9}
              - {id: c, bus: y, request_id: 0x7E0, response_id: 0x7E9}
            """);

        assertThat(vehicle.ecu("a").ids()).isEqualTo(new CanIds(0x7E2, 0x7EA, false));
    }

    @Test
    void aNameIsFoundInAnyUnicodeForm() throws IOException {
        assertThat(read("ecus: [{id: T\u00FCr}, {id: b, after: Tu\u0308r}]")
                        .ecu("b")
                        .after())
                .containsExactly("T\u00FCr");
    }

    @Test
    void predecessorsAreFollowedThroughOtherEcus() throws IOException {
        Vehicle vehicle = read("ecus: [{id: a, after: b}, {id: b, after: [c]}, {id: c}, {id: d}]");

        assertThat(vehicle.predecessorsOf("a")).containsExactly("b", "c");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        {id: A}                                         | line 2 already has an ECU 'a'
        {id: b, after: [a, b]}                          | circle: b after b
        {id: b, after: aa}                              | Did you mean 'a'?
        {id: b, bus: body}                              | no bus 'body'
        {id: b, request_id: 0x10, response_id: 0x2}     | 'a' already uses CAN id 0x2
        {id: b, request_id: 0x10, response_id: 0x10}    | 'b' already uses CAN id 0x10
        {id: b, request_id: 0x800, response_id: 0x10}   | 0x0 to 0x7FF
        {id: b, request_id: 0x10}                       | 'response_id' is missing
        {id: ../b}                                      | cannot be a name
        {id: b, method: zip}                            | no method 'zip'
        {id: b, ecu: s32k}                              | unknown ECU profile 's32k'
        {id: b, olde: x.bin}                            | Did you mean 'old'?
        {id: b, new: x.bin, image_size: 1KiB}           | Remove either
        {id: b, patch_size: 1KiB}                       | 'image_size' is missing
        {id: b, image_size: 1KiB, changed_size: 2KiB}   | 1 to 1024
        {id: b, old: {sample: v5}}                      | no sample 'v5'
        """)
    void aMistakeIsReportedAtItsLine(String entry, String message) {
        assertThatThrownBy(() -> read("ecus:\n  - {id: a, request_id: 0x1, response_id: 0x2}\n  - " + entry))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("car.yaml:3", message);
    }

    @Test
    void aCycleIsNamedWithoutWhatMerelyLeadsToIt() {
        assertThatThrownBy(() ->
                        read("ecus: [{id: a, after: b}, {id: b, after: c}, {id: c, after: d}, {id: d, after: b}]"))
                .hasMessageContaining("circle: b after c after d after b");
    }

    @Test
    void everyShippedVehicleOpensByName() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("..", "configs", "vehicles"))) {
            assertThat(files.map(file -> file.getFileName().toString().replace(".yaml", "")))
                    .containsExactlyInAnyOrderElementsOf(Profiles.vehicleNames());
        }
        assertThat(Profiles.vehicleNames())
                .allSatisfy(name -> assertThat(Vehicle.read(name).ecus()).hasSizeGreaterThan(3));
    }
}
