package otasim.sim.result;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * How far a time can be trusted. Each part of it rests on one value of a profile, and may be off by a factor that depends on
 * where that value comes from. The factors are a convention, not a statistic. The three shares add up to 1.
 *
 * @param citedShare rests on a named source, or on values that the user gave
 * @param mainAssumption the assumed value that the largest share rests on
 */
public record Confidence(
        long lowNanos,
        long highNanos,
        double measuredShare,
        double citedShare,
        double assumedShare,
        Optional<Assumption> mainAssumption,
        @JsonIgnore List<Term> terms) {
    /** Where a value comes from, and by what factor it is taken to be off at most. */
    public enum Basis {
        MEASURED(1.05),
        CITED(1.25),
        ASSUMED(2);

        private final double factor;

        Basis(double factor) {
            this.factor = factor;
        }
    }

    /** A part of the time, and the value that it rests on. */
    public record Term(String profile, String key, String value, Basis basis, double nanos) {}

    /** An assumed value, and the share of the time that rests on it. */
    public record Assumption(String profile, String key, String value, double share) {}

    /** The same, with a range that reaches at least so far. */
    public Confidence widenedTo(long nanos) {
        return new Confidence(
                lowNanos, Math.max(highNanos, nanos), measuredShare, citedShare, assumedShare, mainAssumption, terms);
    }

    /** Parts that run side by side add up to more than the total, so each counts with its share of their sum. */
    public static Confidence of(long totalNanos, List<Term> terms) {
        double sum = Math.max(1, terms.stream().mapToDouble(Term::nanos).sum());
        ToDoubleFunction<Basis> share = basis -> terms.stream()
                        .filter(term -> term.basis() == basis)
                        .mapToDouble(Term::nanos)
                        .sum()
                / sum;
        Map<List<String>, Double> assumed = terms.stream()
                .filter(term -> term.basis() == Basis.ASSUMED && term.nanos() > 0)
                .collect(Collectors.groupingBy(
                        term -> List.of(term.profile(), term.key(), term.value()),
                        LinkedHashMap::new,
                        Collectors.summingDouble(Term::nanos)));
        return new Confidence(
                Math.round(totalNanos
                        * Stream.of(Basis.values())
                                .mapToDouble(basis -> share.applyAsDouble(basis) / basis.factor)
                                .sum()),
                Math.round(totalNanos
                        * Stream.of(Basis.values())
                                .mapToDouble(basis -> share.applyAsDouble(basis) * basis.factor)
                                .sum()),
                share.applyAsDouble(Basis.MEASURED),
                share.applyAsDouble(Basis.CITED),
                share.applyAsDouble(Basis.ASSUMED),
                assumed.entrySet().stream()
                        .max(Map.Entry.comparingByValue())
                        .map(most -> new Assumption(
                                most.getKey().get(0),
                                most.getKey().get(1),
                                most.getKey().get(2),
                                most.getValue() / sum)),
                terms);
    }
}
