package otasim.sim.result;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;

/**
 * An estimate by the closed formula. Its figures are those of the last row: the delta if sizes for one were given.
 *
 * @param rows the full image, then any delta
 */
public record FormulaResult(
        String basis,
        String ecu,
        String link,
        long imageBytes,
        long patchBytes,
        @JsonProperty("time_s") Terms terms,
        long worstCaseNanos,
        long fullReflashNanos,
        Confidence confidence,
        @JsonIgnore List<Row> rows)
        implements Estimate {
    /** One kind of update. */
    public record Row(String label, long sentBytes, TimeSpent time, long worstCaseNanos) {}

    /** The times that the formula knows of. {@code flash} is erase plus program. */
    public record Terms(
            long total,
            long request,
            long response,
            long gap,
            long waits,
            long decode,
            long erase,
            long program,
            long flash)
            implements Json.Times {}

    public static FormulaResult of(String ecu, String link, long imageBytes, List<Row> rows, Confidence confidence) {
        Row last = rows.get(rows.size() - 1);
        TimeSpent time = last.time();
        Terms terms = new Terms(
                time.total(),
                time.request(),
                time.response(),
                time.gap(),
                time.waits(),
                time.decode(),
                time.erase(),
                time.program(),
                time.flash());
        return new FormulaResult(
                "formula",
                ecu,
                link,
                imageBytes,
                last.sentBytes(),
                terms,
                last.worstCaseNanos(),
                rows.get(0).time().total(),
                confidence,
                rows);
    }

    public Row chosen() {
        return rows.get(rows.size() - 1);
    }

    @Override
    public long totalNanos() {
        return terms.total();
    }

    @Override
    public boolean succeeded() {
        return true;
    }
}
