package otasim.sim.calibration;

import java.util.List;
import java.util.stream.DoubleStream;
import otasim.link.uds.Service;
import otasim.sim.recording.BitRates;
import otasim.sim.recording.Exchange;

/** Reads waiting times off exchanges. A frame's timestamp is its end, so its time on the wire is taken away. */
record Stopwatch(BitRates rates) {
    /** From the end of the request to the start of its answer; 0 without one. */
    double ecuNanos(Exchange exchange) {
        return exchange.answer()
                .map(answer -> answer.firstFrameNanos()
                        - exchange.request().lastFrameNanos()
                        - rates.wireNanos(answer.firstFrameBits()))
                .orElse(0.0);
    }

    double pauseNanos(Exchange earlier, Exchange later) {
        return later.startNanos()
                - earlier.endNanos()
                - rates.wireNanos(later.request().firstFrameBits());
    }

    /** What the ECU takes when it has next to nothing to do. */
    double quickAnswerNanos(List<Sample> samples) {
        return lowerQuartile(samples.stream()
                .flatMap(sample -> sample.run().exchanges().stream())
                .filter(exchange -> exchange.answer().isPresent() && !exchange.is(Service.TRANSFER_DATA))
                .mapToDouble(this::ecuNanos));
    }

    static double lowerQuartile(DoubleStream nanos) {
        double[] sorted = nanos.sorted().toArray();
        return sorted.length == 0 ? 0 : Math.max(0, sorted[sorted.length / 4]);
    }
}
