package otasim.console.lesson;

import static otasim.console.lesson.Lesson.part;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import otasim.console.flow.Delivery;
import otasim.console.flow.FlowStep;
import otasim.console.show.DeliveryShow;
import otasim.console.show.RaceShow;
import otasim.console.show.Show;
import otasim.console.show.Show.Opening;
import otasim.console.show.UpdateShow;
import otasim.delta.method.Method;
import otasim.delta.patch.BlockRecord;
import otasim.delta.patch.Patch;
import otasim.sim.scenario.Scenario;
import otasim.sim.setting.Settings;
import otasim.sim.setting.Setup;

/** Lessons on how an update goes when nothing goes wrong, and on what makes it quick. */
final class UpdateLessons {
    private UpdateLessons() {}

    static Lesson wholeWay(SampleUpdates updates) {
        return new Lesson(
                "The whole way of an update",
                List.of(part(
                        "flow",
                        "From the maker to the car",
                        "Follow one update from its build to the car's report. Each later lesson zooms into a part of this picture.",
                        () -> new DeliveryShow(
                                Delivery.genuine(updates.reversible()),
                                Opening.inFlow(FlowStep.Phase.START, Speeds.LIFE)))));
    }

    static Lesson insideTheEcu(SampleUpdates updates) {
        return new Lesson(
                "Inside the ECU",
                List.of(
                        part(
                                "update",
                                "Staging in flash",
                                "Follow one block: rebuilt in staging, erased, copied back, recorded. Cut the power at any time.",
                                () -> genuine(updates.delta(), Speeds.SLOW)),
                        part(
                                "update-ram",
                                "Staging in RAM",
                                "Each block is written once instead of twice, but the ECU needs far more RAM. Try a cut during an erase.",
                                () -> genuine(updates.stagedInRam(), Speeds.SLOW))));
    }

    static Lesson fullAgainstDelta(SampleUpdates updates) {
        return new Lesson(
                "Full against delta",
                List.of(
                        part(
                                "race",
                                "Race",
                                "The same release, sent whole and sent as a delta. The clock ends with the full image; guess the delta's time.",
                                () -> new RaceShow(
                                        "Full image",
                                        updates.full(),
                                        "Delta",
                                        updates.delta(),
                                        Opening.atSpeed(Speeds.FAST))),
                        part(
                                "full",
                                "Full image",
                                "Every byte crosses the bus. In the lanes below, the bus is always busy and the flash mostly waits.",
                                () -> genuine(updates.full(), Speeds.FAST)),
                        part(
                                "delta",
                                "Delta",
                                "Only the difference crosses the bus, and now the flash matters as much as the bus.",
                                () -> genuine(updates.delta(), Speeds.LIFE)),
                        part(
                                "full-2mb",
                                "Full, 2 MB",
                                "An image that fills the ECU. Look at the clock's end: the car cannot be driven until then.",
                                () -> genuine(updates.largeFull(), Speeds.FASTEST))));
    }

    static Lesson blockOrder(SampleUpdates updates) {
        return new Lesson(
                "Why block order matters",
                List.of(
                        part(
                                "order-none",
                                "Own block only",
                                "Each block copies only from its old self, so any order is safe. But code that moved must be sent again: note the size.",
                                () -> genuine(updates.by(Method.BLOCK), Speeds.FAST)),
                        part(
                                "order-chosen",
                                "Chosen order",
                                "Blocks may copy from their neighbours, and the patch shrinks. The order keeps each source old until it has been read.",
                                () -> genuine(updates.wideBlock(), Speeds.LIFE)),
                        part(
                                "order-reversed",
                                "Reversed",
                                "The same patch, in the opposite order. Soon a block copies from a neighbour that has been overwritten already.",
                                () -> new DeliveryShow(
                                        Delivery.genuine(reversed(updates.wideBlock())),
                                        Opening.atSpeed(Speeds.LIFE),
                                        recording -> recording.endingAtFirstRefusal(
                                                "Trying again cannot help; only a full image can.")))));
    }

    static Lesson wholeCar(SampleUpdates updates) {
        return new Lesson(
                "A whole car",
                List.of(
                        part(
                                "interleaved",
                                "Side by side",
                                "Six ECUs on two buses, and one must wait for another. Click any ECU to look inside.",
                                () -> new UpdateShow(updates.car(car -> car), Opening.atSpeed(Speeds.CALM))),
                        part(
                                "sequential",
                                "One at a time",
                                "Now each ECU waits for the last to finish. The gaps in the bus lanes below are time that nobody uses.",
                                () -> new UpdateShow(
                                        updates.car(car -> car.with(Setup.DEFAULT.with(Settings.SEQUENTIAL, true))),
                                        Opening.atSpeed(Speeds.LIFE)))));
    }

    static Show genuine(Scenario scenario, double speed) {
        return new DeliveryShow(Delivery.genuine(scenario), Opening.atSpeed(speed));
    }

    private static Scenario reversed(Scenario scenario) {
        Patch patch = scenario.patch();
        List<BlockRecord> records = new ArrayList<>(patch.blocks());
        Collections.reverse(records);
        return new Scenario(
                scenario.setup(),
                scenario.oldImage(),
                scenario.newImage(),
                new Patch(patch.header(), patch.layout(), patch.parameters(), records));
    }
}
