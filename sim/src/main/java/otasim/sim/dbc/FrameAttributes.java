package otasim.sim.dbc;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import otasim.sim.dbc.Statement.Token;
import otasim.sim.text.Quoted;

/**
 * The attributes that say when and how a frame is sent. A DBC gives each in three kinds of statement, in any order:
 *
 * <pre>
 * BA_DEF_ BO_ "GenMsgSendType" ENUM "Cyclic","Event";   its type
 * BA_DEF_DEF_ "GenMsgSendType" "Cyclic";                its default
 * BA_ "GenMsgSendType" BO_ 256 1;                       its value for one frame; for an ENUM, an index
 * </pre>
 */
final class FrameAttributes {
    enum Attribute {
        CYCLE_TIME("genmsgcycletime", "msgcycletime", "cycletime", "genmsgperiod"),
        SEND_TYPE("genmsgsendtype", "msgsendtype", "sendtype"),
        FRAME_FORMAT("vframeformat"),
        RATE_SWITCH("canfdbrs");

        /** In lower case and without gaps. If a file uses several, the first counts. */
        @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable
        private final List<String> spellings;

        Attribute(String... spellings) {
            this.spellings = List.of(spellings);
        }
    }

    /** All that the file says about one spelling. */
    private static final class Definition {
        final Map<DbcId, Token> values = new HashMap<>();
        Optional<Token> defaultValue = Optional.empty();
        Optional<List<Token>> labels = Optional.empty();
        boolean definedForFrames;
        boolean definedForOthers;

        Token labelOf(Token value) {
            if (labels.isEmpty() || !value.isWholeNumber()) {
                return value;
            }
            long index = Long.parseLong(value.text());
            if (index >= labels.get().size()) {
                throw value.location()
                        .mistake("the attribute's ENUM has no value number " + index + ". Choose one below "
                                + labels.get().size());
            }
            return new Token(labels.get().get((int) index).text(), true, value.location());
        }
    }

    private static final Set<String> OTHER_OBJECTS = Set.of("BU_", "SG_", "EV_");

    private final Map<String, Definition> definitions = new HashMap<>();

    FrameAttributes() {
        Stream.of(Attribute.values())
                .flatMap(attribute -> attribute.spellings.stream())
                .forEach(spelling -> definitions.put(spelling, new Definition()));
    }

    /** Names differ between tools in case, spaces and underscores. */
    static String normal(String name) {
        return name.toLowerCase(Locale.ROOT).replace("_", "").replace(" ", "").replace("-", "");
    }

    /** Ignores every statement that is not about one of these attributes. */
    void read(Statement statement) {
        if (statement.hasWord(0, "BA_DEF_")) {
            readType(statement);
        } else if (statement.hasWord(0, "BA_DEF_DEF_")) {
            named(statement, 1).ifPresent(definition -> {
                requireForm(statement, statement.size() == 3, "BA_DEF_DEF_ \"NAME\" VALUE;");
                definition.defaultValue = Optional.of(statement.token(2));
            });
        } else if (statement.hasWord(0, "BA_") && !isAboutAnotherObject(statement)) {
            named(statement, 1).ifPresent(definition -> {
                requireForm(
                        statement, statement.size() == 5 && statement.hasWord(2, "BO_"), "BA_ \"NAME\" BO_ ID VALUE;");
                definition.values.put(DbcId.of(statement.token(3)), statement.token(4));
            });
        }
    }

    /** The value that the frame is given by name. */
    Optional<Token> own(Attribute attribute, DbcId frame) {
        return definitionsOf(attribute)
                .flatMap(definition ->
                        Stream.ofNullable(definition.values.get(frame)).map(definition::labelOf))
                .findFirst();
    }

    Optional<Token> ownOrDefault(Attribute attribute, DbcId frame) {
        return own(attribute, frame)
                .or(() -> definitionsOf(attribute)
                        .filter(definition -> definition.definedForFrames || !definition.definedForOthers)
                        .flatMap(definition -> definition.defaultValue.map(definition::labelOf).stream())
                        .findFirst());
    }

    private void readType(Statement statement) {
        boolean forFrames = statement.hasWord(1, "BO_");
        int nameIndex = statement.size() > 1 && statement.token(1).quoted() ? 1 : 2;
        named(statement, nameIndex).ifPresent(definition -> {
            definition.definedForFrames |= forFrames;
            definition.definedForOthers |= !forFrames;
            if (forFrames && statement.hasWord(3, "ENUM")) {
                definition.labels = Optional.of(statement.tokens().subList(4, statement.size()));
            }
        });
    }

    /** A value of the whole network names no object. */
    private static boolean isAboutAnotherObject(Statement value) {
        return (value.size() == 3 && !value.hasWord(2, "BO_"))
                || OTHER_OBJECTS.stream().anyMatch(object -> value.hasWord(2, object));
    }

    private Optional<Definition> named(Statement statement, int index) {
        return index < statement.size()
                ? Optional.ofNullable(
                        definitions.get(normal(statement.token(index).text())))
                : Optional.empty();
    }

    private Stream<Definition> definitionsOf(Attribute attribute) {
        return attribute.spellings.stream().map(spelling -> Objects.requireNonNull(definitions.get(spelling)));
    }

    private static void requireForm(Statement statement, boolean holds, String form) {
        if (!holds) {
            throw statement
                    .location()
                    .mistake("cannot read the attribute "
                            + Quoted.of(statement.token(1).text()) + ". Write it as " + form);
        }
    }
}
