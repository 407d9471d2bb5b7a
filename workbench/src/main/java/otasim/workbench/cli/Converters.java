package otasim.workbench.cli;

import java.util.function.Function;
import otasim.delta.InvalidInputException;
import otasim.delta.columnar.CacheGeometry;
import otasim.delta.columnar.CodingSet;
import otasim.ecu.flash.TearModel;
import otasim.link.live.Speed;
import otasim.link.wire.WireAddress;
import otasim.sim.estimate.WhatIf;
import otasim.sim.fault.Cut;
import otasim.sim.fault.FaultPlan;
import otasim.sim.result.Shard;
import otasim.sim.text.Names;
import otasim.sim.units.Units;
import picocli.CommandLine;
import picocli.CommandLine.ITypeConverter;

/** Turn option values into typed ones. picocli puts the option's name before their messages. */
final class Converters {
    private Converters() {}

    /** An option of one of these types needs no converter of its own. */
    static CommandLine registerIn(CommandLine line) {
        return line.registerConverter(int.class, new Parsing<>(Units::smallCount))
                .registerConverter(Integer.class, new Parsing<>(Units::smallCount))
                .registerConverter(Cut.class, new Parsing<>(Cut::parse))
                .registerConverter(FaultPlan.FailingBlock.class, new Parsing<>(FaultPlan.FailingBlock::parse))
                .registerConverter(Shard.class, new Parsing<>(Shard::parse))
                .registerConverter(WhatIf.class, new Parsing<>(WhatIf::parse))
                .registerConverter(Speed.class, new Parsing<>(Speed::parse))
                .registerConverter(WireAddress.Tcp.class, new Parsing<>(WireAddress.Tcp::parse))
                .registerConverter(WireAddress.Serial.class, new Parsing<>(WireAddress.Serial::parse))
                .registerConverter(TearModel.class, choice(TearModel.class))
                .registerConverter(CodingSet.class, choice(CodingSet.class))
                .registerConverter(CacheGeometry.Replacement.class, choice(CacheGeometry.Replacement.class));
    }

    private static <E extends Enum<E>> ITypeConverter<E> choice(Class<E> type) {
        return new Parsing<>(text -> Names.choice(text, type));
    }

    /** Passes a parser's complaint on to picocli. */
    static class Parsing<T> implements ITypeConverter<T> {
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

    static final class Address extends Parsing<Long> {
        Address() {
            super(Units::address);
        }
    }

    static final class SmallBytes extends Parsing<Integer> {
        SmallBytes() {
            super(Units::smallBytes);
        }
    }

    static final class Nanos extends Parsing<Long> {
        Nanos() {
            super(Units::nanos);
        }
    }

    static final class P2 extends Parsing<Long> {
        P2() {
            super(text -> Units.within(Units::nanos, "1ms", "60s", text));
        }
    }
}
