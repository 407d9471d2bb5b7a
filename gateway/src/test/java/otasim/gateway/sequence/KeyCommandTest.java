package otasim.gateway.sequence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import otasim.link.uds.Message;

@EnabledOnOs({OS.LINUX, OS.MAC})
class KeyCommandTest {
    @TempDir
    Path folder;

    private String keyFrom(String command) {
        KeyFunction.Pending key =
                KeyCommand.parse(command, folder).forEcu("ab").begin(17, new byte[] {0x12, (byte) 0xEF});
        while (key.poll().isEmpty()) {
            LockSupport.parkNanos(1_000_000);
        }
        return Message.hex(key.poll().orElseThrow());
    }

    @Test
    void onlySpacesAndQuotesHaveAMeaning() {
        assertThat(KeyCommand.parse(" a 'b c'\"d e\" $HOME;`x` C:\\k * ", folder)
                        .words())
                .containsExactly("a", "b cd e", "$HOME;`x`", "C:\\k", "*");
        assertThatThrownBy(() -> KeyCommand.parse("a 'b", folder)).hasMessageContaining("close every quote");
    }

    @Test
    void theProgramIsToldSeedLevelAndEcu() {
        assertThat(keyFrom("sh -c 'read seed; echo 0x$0 $seed $OTASIM_LEVEL $OTASIM_ECU'"))
                .isEqualTo("12 EF 12 EF 17 AB");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            sh -c 'echo 01; exit 3' | status 3
            echo secret             | printed no key
            true                    | printed no key
            yes                     | prints more than
            ./missing               | cannot be started
            """)
    void aFailureSaysWhatIsWrongAndQuotesNoOutput(String command, String complaint) {
        assertThatThrownBy(() -> keyFrom(command))
                .hasMessageContaining(complaint)
                .hasMessageNotContaining("secret");
    }
}
