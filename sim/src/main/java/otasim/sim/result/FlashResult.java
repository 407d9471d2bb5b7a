package otasim.sim.result;

import java.util.List;
import java.util.Optional;

/**
 * How the programming of a live ECU ended. The times are measured.
 *
 * @param outcome updated or failed
 * @param format what the file was read as
 * @param ranges the addresses that a plain image was sent to
 * @param skipped the optional steps that the ECU did not take, each with its request
 */
public record FlashResult(
        String outcome,
        Optional<String> reason,
        String sequence,
        String link,
        String format,
        List<String> ranges,
        int bytes,
        long totalNanos,
        List<StepTimes.Row> steps,
        List<String> skipped) {}
