package otasim.sim.scenario;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import otasim.ecu.profile.EcuProfile;
import otasim.ecu.profile.FlashSpec;
import otasim.gateway.sequence.Sequence;
import otasim.link.can.CanFrame;
import otasim.link.profile.LinkProfile;
import otasim.link.transport.TransportSettings.IsoTp;
import otasim.sim.profile.Profile;
import otasim.sim.profile.Provenance;
import otasim.sim.result.Confidence;
import otasim.sim.result.TimeSpent;
import otasim.sim.setting.Settings;
import otasim.sim.setting.Setup;
import otasim.sim.units.Units;

/** Traces each part of an update's time to the value of a profile that it rests on. */
public final class TimeBasis {
    private final List<Confidence.Term> terms = new ArrayList<>();

    private TimeBasis() {}

    /** {@code isDecodeGiven} says that the decode time is the user's own figure. */
    public static Confidence of(Setup setup, TimeSpent time, long imageBytes, boolean isDecodeGiven) {
        TimeBasis basis = new TimeBasis();
        basis.addLink(setup, time);
        basis.addEcu(setup, time, isDecodeGiven);
        Profile<Sequence> sequence = setup.get(Settings.SEQUENCE);
        basis.spread(
                sequence,
                sequence.value().name(),
                time.sequence(),
                ".*\\.(wait|ecu_time|ecu_time_per_kib)",
                value -> Units.nanos(value.value()) * (value.key().endsWith("kib") ? imageBytes / 1024.0 : 1));
        return Confidence.of(time.total(), List.copyOf(basis.terms));
    }

    private void addLink(Setup setup, TimeSpent time) {
        Profile<LinkProfile> profile = setup.get(Settings.LINK);
        LinkProfile link = setup.link();
        if (setup.given(Settings.BIT_RATE).isPresent()) {
            addGiven(time.bus());
        } else {
            add(
                    profile,
                    link.name(),
                    link.bus().dataBitRate() > link.bus().bitRate() ? "(data_)?bit_rate" : "bit_rate",
                    time.bus());
        }
        add(profile, link.name(), "isotp\\.st_min", time.gap());
        double frames = link.chunkBytes()
                / (link.transport() instanceof IsoTp isoTp && isoTp.fd()
                        ? CanFrame.FD_BYTES - 1.0
                        : CanFrame.CLASSIC_BYTES - 1.0);
        double flowControls =
                link.transport() instanceof IsoTp isoTp && isoTp.blockSize() > 0 ? frames / isoTp.blockSize() : 1;
        spread(
                profile,
                link.name(),
                time.waits(),
                "waits\\.(tester_(frame_gap|flow_control|pause)|ecu_(flow_control|per_block))",
                value -> Units.nanos(value.value())
                        * (value.key().endsWith("gap") ? frames : value.key().endsWith("control") ? flowControls : 1));
    }

    private void addEcu(Setup setup, TimeSpent time, boolean isDecodeGiven) {
        Profile<EcuProfile> profile = setup.get(Settings.ECU);
        String name = setup.ecu().name();
        // The group that holds most of the flash stands for all, as in the formula.
        List<FlashSpec.BlockGroup> groups = setup.ecu().codeFlash().groups();
        int main = groups.indexOf(
                Collections.max(groups, Comparator.comparingLong(group -> (long) group.count() * group.blockBytes())));
        String perKib = "code_flash\\.erase_per_kib";
        add(
                profile,
                name,
                matching(profile, perKib).isEmpty()
                        ? "code_flash\\.blocks\\[" + main + "]\\.erase(\\.typical)?"
                        : perKib,
                time.erase());
        add(profile, name, "code_flash\\.program(\\.typical)?", time.program());
        add(
                profile,
                name,
                (setup.ecu().reserved().journalInCodeFlash() ? "code" : "data") + "_flash\\.program(\\.typical)?",
                time.journal());
        if (isDecodeGiven) {
            addGiven(time.decode());
        } else {
            add(profile, name, "cycles\\.output_byte|cpu_clock", time.decode());
        }
        add(profile, name, "cycles\\.hash_byte|cpu_clock", time.verify());
        add(profile, name, "boot_time", time.boot());
    }

    private void addGiven(long nanos) {
        terms.add(new Confidence.Term("", "", "", Confidence.Basis.CITED, (double) nanos));
    }

    /** Of several values that a part needs, the least certain counts. */
    private void add(Profile<?> profile, String name, String keys, long nanos) {
        matching(profile, keys).stream()
                .max(Comparator.comparing(TimeBasis::basisOf))
                .ifPresentOrElse(value -> add(name, value, (double) nanos), () -> addGiven(nanos));
    }

    private void spread(Profile<?> profile, String name, long nanos, String keys, ToDoubleFunction<Provenance> weight) {
        List<Provenance> values = nanos == 0 ? List.of() : matching(profile, keys);
        double sum = values.stream().mapToDouble(weight).sum();
        values.stream()
                .filter(value -> sum > 0)
                .forEach(value -> add(name, value, nanos * weight.applyAsDouble(value) / sum));
    }

    private void add(String profileName, Provenance value, double nanos) {
        // One price stands for all of them.
        boolean isPrice = value.key().startsWith("cycles.");
        terms.add(new Confidence.Term(
                profileName, isPrice ? "cycles" : value.key(), isPrice ? "" : value.value(), basisOf(value), nanos));
    }

    private static List<Provenance> matching(Profile<?> profile, String keys) {
        Pattern pattern = Pattern.compile(keys);
        return profile.sources().stream()
                .filter(value -> pattern.matcher(value.key()).matches())
                .toList();
    }

    private static Confidence.Basis basisOf(Provenance value) {
        return switch (value.basis()) {
            case MEASUREMENT -> Confidence.Basis.MEASURED;
            case SOURCE, UNMARKED -> Confidence.Basis.CITED;
            case ASSUMPTION -> Confidence.Basis.ASSUMED;
        };
    }
}
