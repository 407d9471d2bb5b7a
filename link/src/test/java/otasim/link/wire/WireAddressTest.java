package otasim.link.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WireAddressTest {
    @Test
    void readsTcpAndSerialAddresses() {
        assertThat(WireAddress.parse("tcp://localhost:29536")).isEqualTo(new WireAddress.Tcp("localhost", 29_536));
        assertThat(WireAddress.parse("tcp://[::1]:1"))
                .isEqualTo(new WireAddress.Tcp("::1", 1))
                .hasToString("tcp://[::1]:1");
        assertThat(WireAddress.parse("serial:COM3")).isEqualTo(new WireAddress.Serial("COM3", 115_200));
        assertThat(WireAddress.parse("serial:/dev/ttyUSB0@3000000"))
                .isEqualTo(new WireAddress.Serial("/dev/ttyUSB0", 3_000_000));
    }

    @ParameterizedTest
    @CsvSource({
        "can0, tcp://HOST:PORT or serial:DEVICE",
        "tcp://localhost, HOST:PORT",
        "tcp://localhost:65536, 0 to 65535",
        "serial:, has no name"
    })
    void aWrongAddressIsExplained(String text, String fix) {
        assertThatThrownBy(() -> WireAddress.parse(text))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(fix);
    }
}
