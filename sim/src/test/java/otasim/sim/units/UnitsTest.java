package otasim.sim.units;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import otasim.delta.InvalidInputException;

class UnitsTest {
    enum Kind {
        COUNT(Units::count),
        SIZE(Units::bytes),
        TIME(Units::nanos),
        RATE(Units::bitsPerSecond),
        CLOCK(Units::hertz),
        ADDRESS(Units::address),
        SHARE(Units::fraction);

        @SuppressWarnings("ImmutableEnumChecker") // A reference to a static method holds no state.
        private final Function<String, Number> parser;

        Kind(Function<String, Number> parser) {
            this.parser = parser;
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        COUNT   | 125_000        | 125000
        COUNT   | 010            | 10
        SIZE    | 32768          | 32768
        SIZE    | 0X8000         | 32768
        SIZE    | 0x1B           | 27
        SIZE    | 32KiB          | 32768
        SIZE    | 32 kib         | 32768
        SIZE    | 32\u00a0KIB    | 32768
        SIZE    | 1.5MiB         | 1572864
        SIZE    | 256 B          | 256
        TIME    | 3.2s           | 3200000000
        TIME    | 1.001 MS       | 1001000
        TIME    | 30us           | 30000
        TIME    | 30 \u00b5s     | 30000
        TIME    | 5min           | 300000000000
        TIME    | .5h            | 1800000000000
        TIME    | 0              | 0
        TIME    | 9007199.254740993s | 9007199254740993
        RATE    | 500k           | 500000
        RATE    | 51.2 kbit/s    | 51200
        RATE    | 2M             | 2000000
        RATE    | 2mbps          | 2000000
        CLOCK   | 80MHz          | 80000000
        CLOCK   | 32.768 khz     | 32768
        ADDRESS | 0xA000_0000    | 2684354560
        ADDRESS | 65536          | 65536
        ADDRESS | 0              | 0
        SHARE   | 10 %           | 0.1
        SHARE   | 1e-3           | 0.001
        SHARE   | 1              | 1.0
        """)
    void readsTheExactValue(Kind kind, String text, String value) {
        assertThat(kind.parser.apply(text)).hasToString(value);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        COUNT   | 1.5          | not a whole number
        COUNT   | 8KiB         | without a unit
        COUNT   | 7E0          | Write 0x7E0
        SIZE    | 1E3          | is not a size
        SIZE    | 32KB         | Write 32KiB
        SIZE    | 32,768       | has a comma
        SIZE    | 32 768       | is not a size
        SIZE    | 0.3KiB       | whole number of bytes
        SIZE    | -1           | is negative
        SIZE    | 9e+18KiB     | too large
        SIZE    | 1e+99999999  | is not a size
        SIZE    | ''           | is not a size
        TIME    | 3,2s         | with a point
        TIME    | 3.2          | as in 3.2s
        TIME    | 5m           | Use ns, us, ms, s, min or h
        TIME    | 0.5ns        | whole number of nanoseconds
        TIME    | 3000000h     | too large
        RATE    | 62.5 kB/s    | bytes per second
        RATE    | 500kHz       | unknown unit
        CLOCK   | fast         | such as 80MHz
        ADDRESS | 08000000     | Write 0x08000000
        ADDRESS | 1E00         | Write 0x1E00
        ADDRESS | 8000h        | Write 0x8000
        ADDRESS | 0x100000000  | beyond 32 bits
        SHARE   | 10           | from 0% to 100%
        SHARE   | NaN          | is not a share
        """)
    void refusesWithTheFix(Kind kind, String text, String fix) {
        assertThatThrownBy(() -> kind.parser.apply(text))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(fix);
    }

    @Test
    void aMessageShowsControlCharactersAndCutsLongText() {
        assertThatThrownBy(() -> Units.bytes("\u001b[2J" + "9".repeat(100_000)))
                .hasMessageStartingWith("'<U+001B>[2J999")
                .satisfies(refusal -> assertThat(refusal.getMessage()).hasSizeLessThan(200));
    }
}
