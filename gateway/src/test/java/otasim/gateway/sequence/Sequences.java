package otasim.gateway.sequence;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/** Sequences for the tests of this module, which has no reader for their files. */
public final class Sequences {
    private static final Step.Times NO_TIME = new Step.Times(0, 0, 0);
    private static final Step UNLOCK = step("unlock", new Step.Unlock(1));
    private static final Step DOWNLOAD = step(
            "download",
            new Step.Download(Template.parse("34 00 44 <address> <size>"), Optional.of(Template.parse("37"))));

    /** The least that takes a patch to the ECU. */
    public static final Programming FOR_PATCHES =
            Programming.simulated(sequence(false, send("10 02"), UNLOCK, DOWNLOAD, send("31 01 02 02"), send("11 01")));

    /** A short form of what car makers run. */
    public static final Sequence FOR_IMAGES = sequence(
            true,
            expect("22 F1 89", "62 F1 89 41 42"),
            UNLOCK,
            step("erase", new Step.Send(List.of(Template.parse("31 01 FF 00")), Template.EMPTY, false, true)),
            DOWNLOAD,
            expect("31 01 02 02", "71 01 02 02 00"),
            optional("31 01 FF 01"),
            send("11 01"),
            optional("14 FF FF FF"));

    private Sequences() {}

    private static Sequence sequence(boolean sendsPlainImages, Step... steps) {
        return new Sequence(
                "test",
                sendsPlainImages,
                OptionalLong.empty(),
                Map.of(),
                new Sequence.Driver(List.of(), 0),
                List.of(new Sequence.Group(Sequence.Subject.IMAGE, List.of(steps))));
    }

    private static Step expect(String request, String answer) {
        return step(request, new Step.Send(List.of(Template.parse(request)), Template.parse(answer), false, false));
    }

    private static Step optional(String request) {
        return new Step(request, send(request).action(), true, false, NO_TIME);
    }

    private static Step send(String request) {
        return step(request, new Step.Send(List.of(Template.parse(request)), Template.EMPTY, false, false));
    }

    private static Step step(String name, Step.Action action) {
        return new Step(name, action, false, false, NO_TIME);
    }
}
