package otasim.sim.profile;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import otasim.gateway.sequence.Step;
import otasim.gateway.sequence.Template;
import otasim.link.uds.Service;
import otasim.sim.text.Names;
import otasim.sim.text.Quoted;
import otasim.sim.units.Units;
import otasim.sim.yaml.Section;
import otasim.sim.yaml.Value;

/** The keys of one step of a sequence. */
final class StepReader {
    private static final int MAX_NAME_CHARACTERS = 64;
    private static final int MAX_FORMS = 8;
    private static final List<String> COMMON_KEYS =
            List.of("name", "only_in_application", "wait", "ecu_time", "ecu_time_per_kib");

    /** Each is also the key that makes a step of that kind. */
    private enum Kind {
        SEND,
        ERASE,
        UNLOCK,
        DOWNLOAD,
        WAIT
    }

    private StepReader() {}

    /** {@code hasBlock} says whether the step runs for a logical block with a number. */
    static Step read(Value value, boolean hasBlock) {
        Optional<Kind> found = Stream.of(Kind.values())
                .filter(kind -> value.entries().optional(Names.of(kind)).isPresent())
                .findFirst();
        Stream<String> ownKeys = found.map(StepReader::keysOf)
                .orElseGet(() -> Stream.of("send", "erase", "unlock", "download", "for_driver", "for_each_block"));
        Section keys =
                value.section(Stream.concat(ownKeys, COMMON_KEYS.stream()).toArray(String[]::new));
        Kind kind = found.orElseThrow(
                () -> value.mistake("this step does nothing. Give it 'send', 'erase', 'unlock', 'download' or 'wait'"));
        Step.Action action = switch (kind) {
            case SEND, ERASE -> send(keys, kind, hasBlock);
            case UNLOCK -> unlock(keys.required("unlock"));
            case DOWNLOAD -> download(keys, hasBlock);
            case WAIT -> new Step.Wait();
        };
        return new Step(
                keys.optional("name")
                        .map(StepReader::name)
                        .orElseGet(() ->
                                kind == Kind.SEND ? forms(keys, kind).get(0).text() : Names.of(kind)),
                action,
                flag(keys, "optional"),
                flag(keys, "only_in_application"),
                new Step.Times(nanos(keys, "wait"), nanos(keys, "ecu_time"), nanos(keys, "ecu_time_per_kib")));
    }

    private static Stream<String> keysOf(Kind kind) {
        return switch (kind) {
            case SEND -> Stream.of("send", "expect", "functional", "optional");
            case ERASE -> Stream.of("erase", "expect");
            case UNLOCK -> Stream.of("unlock");
            case DOWNLOAD -> Stream.of("download", "exit");
            case WAIT -> Stream.of("send", "erase", "unlock", "download");
        };
    }

    private static Step.Send send(Section keys, Kind kind, boolean hasBlock) {
        boolean functional = flag(keys, "functional");
        List<Template> forms = new ArrayList<>();
        for (Value form : forms(keys, kind)) {
            Template request = template(form, hasBlock);
            if (functional && request.bytes() > Step.MAX_FUNCTIONAL_BYTES) {
                throw form.mistake("a functional request has at most " + Step.MAX_FUNCTIONAL_BYTES
                        + " bytes, to fit one frame. Send it to the ECU alone");
            }
            forms.add(request);
        }
        return new Step.Send(
                List.copyOf(forms),
                keys.optional("expect")
                        .map(given -> expected(given, forms, hasBlock))
                        .orElse(Template.EMPTY),
                functional,
                kind == Kind.ERASE);
    }

    private static Template template(Value value, boolean hasBlock) {
        Template template = value.as(Template::parse);
        if (template.uses(Template.Field.BLOCK) && !hasBlock) {
            throw value.mistake(
                    "<block> has no value here. Give 'logical_blocks', and put the step under 'for_each_block'");
        }
        return template;
    }

    /** An answer that cannot come would otherwise show only on the bus, perhaps after the erase. */
    private static Template expected(Value value, List<Template> forms, boolean hasBlock) {
        Template expected = template(value, hasBlock);
        if (forms.stream().anyMatch(form -> !expected.startsWith(form.serviceId() + Service.RESPONSE_OFFSET))) {
            throw value.mistake(
                    "no positive answer to this step begins so. Begin with the request's first byte plus 40, as in 71 for 31");
        }
        return expected;
    }

    private static List<Value> forms(Section keys, Kind kind) {
        Value value = keys.required(Names.of(kind));
        if (value.oneOrList().isEmpty() || value.oneOrList().size() > MAX_FORMS) {
            throw value.mistake("a step has from 1 to " + MAX_FORMS + " forms of its request. Correct the list");
        }
        return value.oneOrList();
    }

    /** Like every other byte of a sequence, a level is hexadecimal. */
    private static Step.Unlock unlock(Value value) {
        int level = value.text().matches("(0[xX])?\\p{XDigit}{1,2}")
                ? Integer.parseInt(value.text().replaceFirst("0[xX]", ""), 16)
                : 0;
        if (level % 2 == 0 || level >= Service.SUPPRESS_BIT - 1) {
            throw value.mistake(
                    "this is no security level. Give the odd byte that asks for the seed, from 0x01 to 0x7D");
        }
        return new Step.Unlock(level);
    }

    private static Step.Download download(Section keys, boolean hasBlock) {
        Value value = keys.required("download");
        Template request = template(value, hasBlock);
        if (!request.startsWith(Service.REQUEST_DOWNLOAD.id()) || !request.uses(Template.Field.SIZE)) {
            throw value.mistake("this is no RequestDownload with a size. Write it as 34 00 44 <address> <size>");
        }
        Optional<Value> exit = keys.optional("exit");
        return new Step.Download(
                request,
                exit.filter(given -> given.text().equalsIgnoreCase("none")).isPresent()
                        ? Optional.empty()
                        : Optional.of(
                                exit.map(given -> template(given, hasBlock)).orElseGet(() -> Template.parse("37"))));
    }

    private static String name(Value value) {
        if (value.text().length() > MAX_NAME_CHARACTERS) {
            throw value.mistake("a name has at most " + MAX_NAME_CHARACTERS + " characters. Shorten it");
        }
        return Quoted.visible(value.text());
    }

    private static boolean flag(Section keys, String key) {
        return keys.optional(key).map(Value::flag).orElse(false);
    }

    private static long nanos(Section keys, String key) {
        return keys.optional(key)
                .map(value -> value.within(Units::nanos, "0s", "10min"))
                .orElse(0L);
    }
}
