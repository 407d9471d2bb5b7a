package otasim.workbench.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import otasim.delta.InvalidInputException;
import otasim.delta.codec.DiffHints;
import otasim.delta.image.AddressRange;
import otasim.link.trace.TraceFile;
import otasim.link.uds.Staging;
import otasim.sim.text.Quoted;
import otasim.sim.units.Units;
import picocli.CommandLine;
import picocli.CommandLine.ITypeConverter;

/** Turn option values into typed ones. picocli puts the option's name before their messages. */
final class Converters {
    private Converters() {}

    /** Passes a parser's complaint on to picocli. */
    abstract static class Parsing<T> implements ITypeConverter<T> {
        private final Function<String, T> parser;

        Parsing(Function<String, T> parser) {
            this.parser = parser;
        }

        @Override
        public T convert(String text) {
            try {
                return parser.apply(text);
            } catch (InvalidInputException | IllegalArgumentException e) {
                throw new CommandLine.TypeConversionException(e.getMessage());
            }
        }
    }

    static final class Bytes extends Parsing<Long> {
        Bytes() {
            super(Units::bytes);
        }
    }

    static final class Nanos extends Parsing<Long> {
        Nanos() {
            super(Units::nanos);
        }
    }

    static final class Address extends Parsing<Long> {
        Address() {
            super(Units::address);
        }
    }

    static final class Count extends Parsing<Integer> {
        Count() {
            super(Converters::count);
        }
    }

    static final class Fraction extends Parsing<Double> {
        Fraction() {
            super(Units::fraction);
        }
    }

    static final class Range extends Parsing<AddressRange> {
        Range() {
            super(AddressRange::parse);
        }
    }

    static final class TracePath extends Parsing<Path> {
        TracePath() {
            super(text -> TraceFile.requireKnownFormat(Path.of(text)));
        }
    }

    static final class StagingName extends Parsing<Staging> {
        StagingName() {
            super(text -> choice(text, Staging.values()));
        }
    }

    static final class InstructionSetName extends Parsing<DiffHints.InstructionSet> {
        InstructionSetName() {
            super(text -> choice(text, DiffHints.InstructionSet.values()));
        }
    }

    static int count(String text) {
        long count = Units.count(text);
        if (count > Integer.MAX_VALUE) {
            throw new InvalidInputException(Quoted.of(text) + " is too large. Give at most " + Integer.MAX_VALUE);
        }
        return (int) count;
    }

    /** The constant of that name, in any letter case and with hyphens for underscores. */
    static <T extends Enum<T>> T choice(String text, T[] constants) {
        List<String> labels = Arrays.stream(constants)
                .map(constant -> constant.name().toLowerCase(Locale.ROOT).replace('_', '-'))
                .toList();
        int index = labels.indexOf(text.toLowerCase(Locale.ROOT));
        if (index < 0) {
            throw new InvalidInputException(Quoted.of(text) + " is unknown. Choose from " + String.join(", ", labels));
        }
        return constants[index];
    }
}
