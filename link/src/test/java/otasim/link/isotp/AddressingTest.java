package otasim.link.isotp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import otasim.link.Bench;
import otasim.link.IsoTpBuilder;
import otasim.link.Links;
import otasim.link.transport.Addressing;
import otasim.link.transport.TransportSettings.IsoTp;
import otasim.link.uds.Message;

class AddressingTest {
    private static final long PAUSE_NANOS = 1_000_000;
    private static final Addressing EXTENDED =
            new Addressing(Optional.empty(), OptionalInt.empty(), Optional.of(new Addressing.Extension(0x83, 0xF1)));

    private static Bench benchOf(IsoTp settings) {
        return new Bench(Links.withTransport(Links.FD, settings));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void extendedAddressingCarriesEveryLengthBothWays(boolean fd) {
        Bench bench = benchOf(new IsoTpBuilder()
                .withAddressing(EXTENDED)
                .withBlockSize(3)
                .build()
                .withFd(fd));
        Bench.End ecu = bench.ecu(0);
        Bench.End tester = bench.tester(0);
        List<byte[]> messages = IntStream.rangeClosed(1, 200)
                .mapToObj(length -> Links.randomBytes(length, length))
                .toList();

        messages.forEach(tester::send);
        messages.forEach(ecu::send);
        bench.clock.runAll();

        assertThat(ecu.received()).containsExactlyElementsOf(messages);
        assertThat(tester.received()).containsExactlyElementsOf(messages);
        assertThat(bench.frames()).allMatch(frame -> frame.matches("7E0(#|##1)83.*|7E8(#|##1)F1.*"));
    }

    @Test
    void aFrameForAnotherAddressIsIgnored() {
        Bench bench = benchOf(new IsoTpBuilder().withAddressing(EXTENDED).build());
        Bench.End ecu = bench.ecu(0);

        bench.play(PAUSE_NANOS, "7E0#040322F191", "7E0#830322F190");

        assertThat(ecu.received()).extracting(Message::hex).containsExactly("22 F1 90");
    }

    @ParameterizedTest
    @CsvSource({"false, 7E0, 7DF", "true, 18DA10F1, 18DB33F1"})
    void aFunctionalFrameBetweenConsecutiveOnesIsServedToo(boolean extendedIds, String own, String all) {
        Bench bench = benchOf(new IsoTpBuilder().withExtendedIds(extendedIds).build());
        Bench.End ecu = bench.ecu(0);
        List<byte[]> functional = new ArrayList<>();
        ecu.transport().onFunctional(functional::add);

        bench.play(
                PAUSE_NANOS,
                own + "#100E010203040506",
                own + "#210708090A0B0C0D",
                all + "#023E80",
                all + "#1009010203040506",
                own + "#220E");

        assertThat(functional).extracting(Message::hex).containsExactly("3E 80");
        assertThat(ecu.received())
                .singleElement()
                .extracting(message -> message.length)
                .isEqualTo(14);
    }

    @Test
    void aConsecutiveFrameLongerThanTheFirstIsIgnored() {
        Bench bench = new Bench(Links.FD);
        Bench.End ecu = bench.ecu(0);

        bench.play(PAUSE_NANOS, "7E0##11009010203040506", "7E0##121" + "07".repeat(63));

        assertThat(ecu.received()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"#", "##0", "##1"})
    void anEcuAnswersInTheFormatOfTheRequest(String format) {
        Bench bench = new Bench(Links.FD);
        Bench.End ecu = bench.ecu(0);
        bench.play(PAUSE_NANOS, "7E0" + format + "023E00", "7DF##1023E80", "7DF#023E80");

        ecu.send(new byte[] {0x7E, 0});
        bench.clock.runAll();

        assertThat(bench.frames()).last().isEqualTo("7E8" + format + "027E00CCCCCCCCCC");
    }
}
