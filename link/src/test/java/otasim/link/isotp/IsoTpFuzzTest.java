package otasim.link.isotp;

import com.code_intelligence.jazzer.junit.FuzzTest;
import otasim.link.IsoTpBuilder;
import otasim.link.Links;
import otasim.link.NoisyBus;
import otasim.link.transport.TransportSettings;

class IsoTpFuzzTest {
    @FuzzTest
    void aConnectionSurvivesAnyFrames(byte[] script) {
        TransportSettings settings =
                new IsoTpBuilder().withBlockSize(script.length % 3).build().withFd(script.length % 2 == 1);
        NoisyBus.survives(Links.withTransport(Links.FD, settings), script);
    }
}
