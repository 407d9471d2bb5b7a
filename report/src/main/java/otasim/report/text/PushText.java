package otasim.report.text;

import java.io.PrintWriter;
import java.util.Locale;
import otasim.gateway.status.CampaignStatus;
import otasim.report.document.Table;
import otasim.sim.result.PushResult;
import otasim.sim.text.Quoted;

/** How a push ended, for people. */
public final class PushText {
    private PushText() {}

    public static void print(PushResult result, PrintWriter out) {
        out.println(Quoted.visible(
                "Package " + result.packageId().map(id -> id + " ").orElse("") + result.outcome()
                        + result.reason().map(reason -> " (" + reason + ")").orElse("")
                        + result.campaign().map(id -> ", campaign " + id).orElse("") + "."));
        Table table = new Table("lll");
        result.ecus().forEach(ecu -> table.row(ecu.id(), ecu.state().name().toLowerCase(Locale.ROOT), details(ecu)));
        TextLayout.print(table, out);
    }

    private static String details(CampaignStatus.Ecu ecu) {
        if (ecu.state() != CampaignStatus.State.INSTALLED) {
            return ecu.runningRelease()
                            .map(release -> "still runs release " + release)
                            .orElse("")
                    + ecu.reason().map(reason -> " (" + reason + ")").orElse("");
        }
        return "release " + ecu.release() + ", SHA-256 " + ecu.imageSha256()
                + (ecu.usedFallback() ? ", from the full image" : "")
                + (ecu.usedMergedPatch() ? ", merged from " + ecu.packages().size() + " packages" : "");
    }
}
