package otasim.sim.result;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.ArrayList;
import java.util.List;
import otasim.sim.estimate.WhatIf;

/** The output of {@code estimate --vehicle --vary}. {@code diffs} is how often an encoder ran. */
public record WhatIfJson(String setting, int diffs, List<Run> runs, List<Refusal> refused) {
    /** The estimate with one value. */
    public record Run(String value, @JsonUnwrapped VehicleJson estimate) {}

    /** A value that some ECU cannot take. */
    public record Refusal(String value, String reason) {}

    public static WhatIfJson of(WhatIf whatIf, List<WhatIf.Row> rows, int diffs) {
        List<Run> runs = new ArrayList<>();
        List<Refusal> refusals = new ArrayList<>();
        for (WhatIf.Row row : rows) {
            if (row instanceof WhatIf.Row.Estimated estimated) {
                runs.add(new Run(row.value(), VehicleJson.of(estimated.estimate())));
            } else if (row instanceof WhatIf.Row.Refused refused) {
                refusals.add(new Refusal(row.value(), refused.reason()));
            }
        }
        return new WhatIfJson(whatIf.label(), diffs, runs, refusals);
    }
}
