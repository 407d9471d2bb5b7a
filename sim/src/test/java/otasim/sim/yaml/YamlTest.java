package otasim.sim.yaml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import otasim.delta.InvalidInputException;

class YamlTest {
    private enum Lock {
        OPEN,
        DEAD_BOLT
    }

    private record Door(int width, int height) {
        Door {
            if (width > height) {
                throw new IllegalArgumentException("the door is wider than high; swap the two");
            }
        }
    }

    private record Car(String carName, Lock lock, boolean towing, List<Door> doors) {}

    private static final String CLEAN = """
        car_name: Zoë
        lock: dead-bolt
        towing: true
        doors:
          - width: 10
            height: 16
        """;
    private static final Car CAR = new Car("Zoë", Lock.DEAD_BOLT, true, List.of(new Door(10, 16)));

    @ParameterizedTest
    @CsvSource({"UTF-8, true", "UTF-16LE, true", "UTF-16BE, true", "UTF-16LE, false", "UTF-32LE, true"})
    void readsEveryEncodingAndLineEnd(String encoding, boolean hasMark) {
        for (String lineEnd : List.of("\n", "\r\n", "\r")) {
            String text = (hasMark ? "\uFEFF" : "") + CLEAN.replace("\n", lineEnd);
            Charset charset = Charset.forName(encoding);

            assertThat(read((text + "\u001A").getBytes(charset))).isEqualTo(CAR);
            assertThatThrownBy(() -> read(text.replace("16", "x").getBytes(charset)))
                    .hasMessageStartingWith("car.yaml:6: ");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Car-Name: Zoë|LOCK: Dead_Bolt|Towing: YES|Doors: [{Width: 010, HEIGHT: 0x10}]",
                "---|car_name:\tZoë\t# note|\t|\t# note|lock: deadbolt  |towing: on|doors:|-\u00a0width: 10|\u00a0"
                        + " height: '16'|---",
                "{\"car_name\": \"Zoë\", \"lock\": \"dead-bolt\", \"towing\": true, \"doors\":"
                        + " [{\"width\":10,\"height\":16}]}",
                "{|\t\"car_name\": \"Zoë\",|\t\"lock\": \"dead-bolt\", \"towing\": true, \"doors\":"
                        + " [{\"width\":10,\"height\":16}]|}",
                "car_name: Zoë|lock: dead-bolt|towing: true|doors: [{height: 16, <<: {width: 10, height: 1}}]"
            })
    void otherSpellingsMeanTheSame(String lines) {
        assertThat(read(lines.replace('|', '\n'))).isEqualTo(CAR);
    }

    @Test
    void anAliasRepeatsItsAnchor() {
        String text = CLEAN.replace("- width", "- &front\n    width") + "  - *front\n  - {<<: *front, width: 9}\n";

        assertThat(read(text).doors()).containsExactly(new Door(10, 16), new Door(10, 16), new Door(9, 16));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
        height;         hieght;             6; doors[0]: unknown key 'hieght'. Did you mean 'height'?
        towing;         colour;             3; unknown key 'colour'. Use one of: car_name, lock, towing, doors
        height: 16;     ``;                 5; doors[0]: the key 'height' is missing. Add it
        towing: true;   LOCK: open;         3; the key 'LOCK' is already on line 2. Keep one
        dead-bolt;      dead-blot;          2; lock: unknown value 'dead-blot'. Did you mean 'dead-bolt'?
        true;           maybe;              3; towing: 'maybe' is neither true nor false
        16;             300;                6; doors[0].height: '300' is out of range. Use 1 to 200
        16;             16.5;               6; doors[0].height: '16.5' is not a whole number
        16;             [16];               6; doors[0].height: expected one value but found a list
        16;             ``;                 6; doors[0].height: expected one value but found nothing
        16;             null;               6; doors[0].height: expected one value but found nothing
        16;             9;                  6; doors[0].height: the door is wider than high. Swap the two
        `- width`;      `  width`;          4; doors: expected a list but found keys
        `    height`;   `\theight`;         6; this line is indented with a tab
        `    height`;   `   height`;        6; not valid YAML
        `    height`;   `     height`;      6; not valid YAML
        towing: true;   towing:true;        3; this line is not 'key: value'
        car_name: Zoë;  car_name:Zoë;       2; not valid YAML
        dead-bolt;      `"dead-bolt`;       2; the quote opened here is never closed
        Zoë;            `"C:\\Users"`;      1; a backslash starts an escape in double quotes
        dead-bolt;      `"\\UFFFFFFFF"`;    2; not valid YAML
        dead-bolt;      [dead-bolt;         2; not valid YAML
        16;             `{a: 1,6}`;         6; '1,6' has a comma
        16;             *tall;              6; the alias '*tall' has no finished anchor
        16;             &self [*self];      6; the alias '*self' has no finished anchor
        16;             !include x;         6; the tag '!include' has no meaning
        towing: true;   `[a]: true`;        3; a key must be a plain name
        towing: true;   `<<: 1`;            3; '<<' can only merge keys
        towing: true;   ---;                4; a second document starts here
        true;           tr\007ue;           3; the character '<U+0007>' cannot stand in YAML
        """)
    void aMistakeIsReportedAtItsLine(String right, String wrong, int line, String message) {
        assertThatThrownBy(() -> read(CLEAN.replace(right, wrong)))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageStartingWith("car.yaml:" + line + ": " + message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "\n\n", "# only a comment\n", "---\n"})
    void anEmptyFileIsRefused(String text) {
        assertThatThrownBy(() -> read(text)).hasMessageStartingWith("car.yaml:1: the file holds no settings");
    }

    @Test
    void aLegacyCodePageDoesNoHarmInACommentButIsNotGuessedInAValue() {
        String commented = "# 30 µs\n" + CLEAN.replace("ë", "e");

        assertThat(read(commented.getBytes(StandardCharsets.ISO_8859_1)).carName())
                .isEqualTo("Zoe");
        assertThatThrownBy(() -> read(CLEAN.getBytes(StandardCharsets.ISO_8859_1)))
                .hasMessageContainingAll("car.yaml:1: ", "Save the file as UTF-8");
    }

    @Test
    void deepNestingIsRefusedEvenWhenAliasesBuildIt() {
        StringBuilder stacked = new StringBuilder("a0: &a0 x\n");
        for (int level = 1; level < 100; level++) {
            stacked.append("a" + level + ": &a" + level + " [*a" + (level - 1) + "]\n");
        }

        assertThatThrownBy(() -> read("a: " + "[".repeat(100_000))).hasMessageContaining(":1: nested more than 32");
        assertThatThrownBy(() -> read(stacked.toString())).hasMessageContaining(":32: nested more than 32");
    }

    @Test
    void aliasesCannotMultiplyTheFile() {
        StringBuilder doubling = new StringBuilder("a0: &a0 x\n");
        for (int level = 1; level < 30; level++) {
            doubling.append("a" + level + ": &a" + level + " [" + ("*a" + (level - 1) + ", ").repeat(2) + "]\n");
        }

        assertThatThrownBy(() -> read(doubling.toString())).hasMessageContaining("more than 200000 keys and values");
        assertThatThrownBy(() -> read("a: &a x\nb:\n" + "- *a\n".repeat(Yaml.MAX_ALIASES + 1)))
                .hasMessageContaining("more than 10000 aliases");
    }

    @Test
    void aComplaintDoesNotRepeatALongLine() {
        assertThatThrownBy(() -> read("a: !" + "x".repeat(10_000) + "!y 1"))
                .message()
                .hasSizeLessThan(400);
    }

    @Test
    void aLongKeyOrValueIsRefused() {
        assertThatThrownBy(() -> read("a: " + "x".repeat(Yaml.MAX_TEXT_CHARACTERS + 1)))
                .hasMessageStartingWith("car.yaml:1: a key or value of more than 4096 characters");
    }

    @Test
    void anOversizedFileIsRefused(@TempDir Path folder) throws IOException {
        Path file = Files.write(folder.resolve("car.yaml"), new byte[Yaml.MAX_FILE_BYTES + 1]);

        assertThatThrownBy(() -> Yaml.read(file)).hasMessageContaining("larger than the limit");
    }

    private static Car read(String text) {
        return read(text.getBytes(StandardCharsets.UTF_8));
    }

    private static Car read(byte[] content) {
        Section car = Yaml.parse("car.yaml", content).allowing("car_name", "lock", "towing", "doors");
        return new Car(
                car.required("car_name").text(),
                car.required("lock").choice(Lock.class),
                car.required("towing").flag(),
                car.required("doors").list().stream().map(YamlTest::door).toList());
    }

    private static Door door(Value value) {
        Section door = value.section("width", "height");
        return door.build(
                () -> new Door(
                        door.required("width").count(1, 200),
                        door.required("height").count(1, 200)),
                List.of("height"));
    }
}
