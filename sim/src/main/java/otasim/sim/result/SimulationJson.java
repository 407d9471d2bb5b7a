package otasim.sim.result;

import static otasim.sim.text.Figures.toSeconds;

import java.util.Optional;
import java.util.OptionalInt;
import otasim.delta.bytes.Checksums;
import otasim.sim.estimate.Bottleneck;
import otasim.sim.rig.Scenario;
import otasim.sim.rig.Setup;
import otasim.sim.rig.SimulationResult;
import otasim.sim.rig.TimeSpent;
import otasim.sim.rig.Wear;

/** One simulated update. */
public record SimulationJson(
        String outcome,
        Optional<String> reason,
        String method,
        String staging,
        boolean overlap,
        String ecu,
        String link,
        int imageBytes,
        int patchBytes,
        String imageSha256,
        int blocksChanged,
        int powerCuts,
        int decoderRamBytes,
        int bufferRamBytes,
        int stagingRamBytes,
        Frames frames,
        Flash flash,
        Times timeS,
        String bottleneck) {
    /** Counts of frames. */
    public record Frames(long request, long response) {}

    /** Code flash, but for the journal's erases. */
    public record Flash(
            int erases,
            long programmedBytes,
            int maxBlockErases,
            int journalErases,
            int enduranceCycles,
            OptionalInt updatesUntilWorn) {}

    /** Seconds. */
    public record Times(
            double total,
            double request,
            double response,
            double gap,
            double decode,
            double erase,
            double program,
            double verify,
            double journal,
            double boot) {
        static Times of(TimeSpent time) {
            return new Times(
                    toSeconds(time.total()),
                    toSeconds(time.request()),
                    toSeconds(time.response()),
                    toSeconds(time.gap()),
                    toSeconds(time.decode()),
                    toSeconds(time.erase()),
                    toSeconds(time.program()),
                    toSeconds(time.verify()),
                    toSeconds(time.journal()),
                    toSeconds(time.boot()));
        }
    }

    public static SimulationJson of(SimulationResult result) {
        Scenario scenario = result.scenario();
        Setup setup = scenario.setup();
        Wear wear = result.wear();
        return new SimulationJson(
                result.verdict().outcome().label(),
                Optional.of(result.verdict().detail()).filter(detail -> !detail.isEmpty()),
                scenario.patch().method().label(),
                setup.mode().staging().label(),
                setup.mode().overlap(),
                setup.ecu().name(),
                setup.link().name(),
                result.readBack().length,
                scenario.patch().bytes().length,
                Checksums.sha256Hex(result.readBack()),
                scenario.patch().blocks().size(),
                result.powerCuts(),
                result.ram().decoderBytes(),
                result.ram().bufferBytes(),
                scenario.stagingRamBytes(),
                new Frames(result.requestFrames(), result.responseFrames()),
                new Flash(
                        wear.erases(),
                        wear.programmedBytes(),
                        wear.maxBlockErases(),
                        wear.journalErases(),
                        setup.ecu().codeFlash().enduranceCycles(),
                        wear.updatesUntilWorn()),
                Times.of(result.time()),
                Bottleneck.of(result.time()).label());
    }
}
