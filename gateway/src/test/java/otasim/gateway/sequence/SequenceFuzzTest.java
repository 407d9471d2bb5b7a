package otasim.gateway.sequence;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.nio.file.Path;
import otasim.delta.InvalidInputException;

class SequenceFuzzTest {
    @FuzzTest
    void anyTextIsATemplateOrRefused(byte[] text) {
        Template template;
        try {
            template = Template.parse(new String(text, UTF_8));
        } catch (IllegalArgumentException e) {
            assertThat(e).hasMessageContaining("; ");
            return;
        }
        assertThat(template.fill(field -> 1)).hasSize(template.bytes());
    }

    @FuzzTest
    void anyTextIsACommandOrRefused(byte[] text) {
        try {
            assertThat(KeyCommand.parse(new String(text, UTF_8), Path.of("")).words())
                    .isNotEmpty();
        } catch (InvalidInputException e) {
            assertThat(e).hasMessageContaining("no command");
        }
    }
}
