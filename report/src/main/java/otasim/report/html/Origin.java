package otasim.report.html;

import static otasim.report.markup.Markup.element;

import java.util.List;
import java.util.stream.Stream;
import otasim.report.markup.DataTable;
import otasim.report.markup.Markup.Element;
import otasim.sim.profile.Provenance;
import otasim.sim.rig.Cut;
import otasim.sim.text.Figures;

/** All that a reader needs to check a result, or to get it again. */
public record Origin(String command, List<Input> inputs, List<Profile> profiles) {
    /** A file, or an image as it lies in flash. */
    public record Input(String role, String name, long bytes, String sha256) {}

    /** An ECU or a link, with the source of each of its values. */
    public record Profile(String title, List<Provenance> values) {}

    /** The command and the inputs. */
    public Element reproduction() {
        Element section = Findings.section(
                "Reproduce it",
                "Runs are deterministic: this command, with the same inputs, gives the same figures.",
                element("code", "command").text(command));
        DataTable table = new DataTable("llrc", "Input", "Name", "Bytes", "SHA-256");
        inputs.forEach(input -> table.row(input.role(), input.name(), Figures.count(input.bytes()), input.sha256()));
        return inputs.isEmpty() ? section : section.add(table.markup());
    }

    Element assumptions() {
        return Findings.section(
                        "Assumptions",
                        "The times are computed, not measured on hardware. They follow from these values, unless the"
                                + " command replaces one. A power cut is assumed to last "
                                + Figures.seconds(Cut.OUTAGE_NANOS) + ".")
                .with("class", "long")
                .add(profiles.stream()
                        .flatMap(profile -> Stream.of(element("h3").text(profile.title()), tableOf(profile))));
    }

    /** A source or reason that neighbouring values share is told once. */
    private static Element tableOf(Profile profile) {
        DataTable table = new DataTable("ccl", "Setting", "Value", "Where it comes from");
        String previous = "";
        for (Provenance value : profile.values()) {
            boolean repeats = value.origin().equals(previous) && !value.note().isEmpty();
            table.row(value.key(), value.value(), repeats ? "as above" : value.origin());
            previous = value.origin();
        }
        return table.markup();
    }
}
