package otasim.gateway.sequence;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/** Sequences for the tests of this module, which has no reader for their files. */
public final class Sequences {
    private static final Step.Times NO_TIME = new Step.Times(0, 0, 0);

    /** The least that takes a patch to the ECU. */
    public static final Programming FOR_PATCHES = Programming.simulated(new Sequence(
            "test",
            false,
            OptionalLong.empty(),
            Map.of(),
            new Sequence.Driver(List.of(), 0),
            List.of(new Sequence.Group(
                    Sequence.Subject.IMAGE,
                    List.of(
                            send("10 02"),
                            step("unlock", new Step.Unlock(1)),
                            step(
                                    "download",
                                    new Step.Download(
                                            Template.parse("34 00 44 <address> <size>"),
                                            Optional.of(Template.parse("37")))),
                            send("31 01 02 02"),
                            send("11 01"))))));

    private Sequences() {}

    private static Step send(String request) {
        return step(request, new Step.Send(List.of(Template.parse(request)), Template.EMPTY, false, false));
    }

    private static Step step(String name, Step.Action action) {
        return new Step(name, action, false, false, NO_TIME);
    }
}
