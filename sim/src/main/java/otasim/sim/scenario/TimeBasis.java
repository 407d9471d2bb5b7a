package otasim.sim.scenario;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import otasim.ecu.profile.EcuProfile;
import otasim.ecu.profile.FlashSpec;
import otasim.gateway.sequence.Sequence;
import otasim.link.profile.LinkProfile;
import otasim.link.transport.Waits;
import otasim.sim.profile.Profile;
import otasim.sim.profile.Provenance;
import otasim.sim.result.Confidence;
import otasim.sim.result.TimeSpent;
import otasim.sim.setting.Settings;
import otasim.sim.setting.Setup;
import otasim.sim.text.Names;
import otasim.sim.units.Units;

/** Traces each part of an update's time to the value of a profile that it rests on. */
public final class TimeBasis {
    /** Stands for a value of the command line. */
    private static final Provenance GIVEN = new Provenance("", "", Provenance.Basis.UNMARKED, "");

    private final List<Confidence.Term> terms = new ArrayList<>();

    private TimeBasis() {}

    /** {@code isDecodeGiven} says that the decode time is the user's own figure. */
    public static Confidence of(
            Setup setup, TimeSpent time, Waits.Counts waits, long imageBytes, boolean isDecodeGiven) {
        TimeBasis basis = new TimeBasis();
        basis.addLink(setup, time, waits);
        int linkTerms = basis.terms.size();
        basis.addEcu(setup, time, isDecodeGiven);
        // Bus and ECU may work side by side. Then the update still lasts as long as the slower could.
        long highNanos = Math.max(
                Confidence.of(Math.min(time.total(), time.transfer()), basis.terms.subList(0, linkTerms))
                        .highNanos(),
                Confidence.of(
                                Math.min(time.total(), time.flash() + time.cpu() + time.boot()),
                                basis.terms.subList(linkTerms, basis.terms.size()))
                        .highNanos());
        Profile<Sequence> sequence = setup.get(Settings.SEQUENCE);
        basis.spread(
                sequence,
                sequence.value().name(),
                time.sequence(),
                ".*\\.(wait|ecu_time|ecu_time_per_kib)",
                value -> Units.nanos(value.value()) * (value.key().endsWith("kib") ? imageBytes / 1024.0 : 1));
        return Confidence.of(time.total(), List.copyOf(basis.terms)).widenedTo(highNanos);
    }

    private void addLink(Setup setup, TimeSpent time, Waits.Counts waits) {
        Profile<LinkProfile> profile = setup.get(Settings.LINK);
        LinkProfile link = setup.link();
        // The frames' time needs each of these, and an option takes the place of the profile's value.
        List<Provenance> rates = new ArrayList<>(
                setup.given(Settings.BIT_RATE).isPresent() ? List.of(GIVEN) : matching(profile, "bit_rate"));
        if (link.bus().dataBitRate() > link.bus().bitRate()) {
            rates.addAll(matching(profile, "data_bit_rate"));
        }
        if (link.bus().share() < 1) {
            rates.addAll(setup.given(Settings.BUS_SHARE).isPresent() ? List.of(GIVEN) : matching(profile, "share"));
        }
        add(link.name(), rates, time.bus());
        add(profile, link.name(), "isotp\\.st_min", time.gap());
        Map<String, Double> timesByKey = Map.of(
                "waits.tester_frame_gap", waits.frameGaps(),
                "waits.tester_flow_control", waits.flowControls(),
                "waits.ecu_flow_control", waits.flowControls(),
                "waits.tester_pause", waits.answers(),
                "waits.tester_per_block", waits.blocks(),
                "waits.ecu_per_block", waits.blocks(),
                "waits.tester_refusal", waits.suppressedAnswers());
        spread(
                profile,
                link.name(),
                time.waits(),
                String.join("|", timesByKey.keySet()),
                value -> Units.nanos(value.value()) * timesByKey.getOrDefault(value.key(), 0.0));
    }

    private void addEcu(Setup setup, TimeSpent time, boolean isDecodeGiven) {
        Profile<EcuProfile> profile = setup.get(Settings.ECU);
        String name = setup.ecu().name();
        // The group that holds most of the flash stands for all, as in the formula.
        List<FlashSpec.BlockGroup> groups = setup.ecu().codeFlash().groups();
        int main = groups.indexOf(
                Collections.max(groups, Comparator.comparingLong(group -> (long) group.count() * group.blockBytes())));
        boolean isWorst = matching(profile, "timing").stream()
                .anyMatch(value -> Names.normal(value.value()).equals("worst"));
        String blockErase = "code_flash\\.blocks\\[" + main + "]\\.erase";
        List<Provenance> erase = new ArrayList<>(matching(profile, "code_flash\\.erase_per_kib"));
        if (erase.isEmpty() || isWorst) {
            erase.addAll(timing(profile, blockErase, isWorst));
        }
        add(name, erase, time.erase());
        add(name, timing(profile, "code_flash\\.program", isWorst), time.program());
        String journalFlash = setup.ecu().reserved().journalInCodeFlash() ? "code" : "data";
        add(name, timing(profile, journalFlash + "_flash\\.program", isWorst), time.journal());
        if (isDecodeGiven) {
            add(name, List.of(GIVEN), time.decode());
        } else {
            add(profile, name, "cycles\\.output_byte|cpu_clock", time.decode());
        }
        add(profile, name, "cycles\\.hash_byte|cpu_clock", time.verify());
        add(profile, name, "boot_time", time.boot());
    }

    /** A time is one value, or a typical one with or without a worst. */
    private static List<Provenance> timing(Profile<?> profile, String key, boolean isWorst) {
        List<Provenance> worst = isWorst ? matching(profile, key + "\\.worst") : List.of();
        return worst.isEmpty() ? matching(profile, key + "(\\.typical)?") : worst;
    }

    private void add(Profile<?> profile, String name, String keys, long nanos) {
        add(name, matching(profile, keys), nanos);
    }

    /** Of several values that a part needs, the least certain counts. */
    private void add(String profileName, List<Provenance> values, long nanos) {
        add(
                profileName,
                values.stream().max(Comparator.comparing(TimeBasis::basisOf)).orElse(GIVEN),
                (double) nanos);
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
