package otasim.sim.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import otasim.delta.InvalidInputException;
import otasim.delta.image.PlacedImage;
import otasim.delta.method.Method;
import otasim.delta.patch.Patch;
import otasim.sim.rig.Scenario;
import otasim.sim.rig.Setup;
import otasim.sim.text.Quoted;

/** A method by name, or {@code auto}. */
public sealed interface MethodChoice {
    MethodChoice DEFAULT = new Fixed(Method.TUNED);

    /** Takes from {@code patches} each patch that it needs. */
    Scenario scenario(Setup setup, PlacedImage oldImage, PlacedImage newImage, Function<Method, Patch> patches);

    Scenario scenario(Setup setup, PlacedImage oldImage, PlacedImage newImage);

    static List<String> names() {
        return Stream.concat(Arrays.stream(Method.values()).map(Method::label), Stream.of(Fastest.NAME))
                .toList();
    }

    static MethodChoice named(String name) {
        if (name.equalsIgnoreCase(Fastest.NAME)) {
            return new Fastest();
        }
        return new Fixed(Method.named(name)
                .orElseThrow(() -> new InvalidInputException(
                        "there is no method " + Quoted.of(name) + ". Choose from " + String.join(", ", names()))));
    }

    /** That method, or a refusal if it does not fit the ECU. */
    record Fixed(Method method) implements MethodChoice {
        @Override
        public Scenario scenario(Setup setup, PlacedImage oldImage, PlacedImage newImage) {
            return Scenario.of(setup, method, oldImage, newImage);
        }

        @Override
        public Scenario scenario(
                Setup setup, PlacedImage oldImage, PlacedImage newImage, Function<Method, Patch> patches) {
            return new Scenario(setup, oldImage, newImage, patches.apply(method));
        }
    }

    /** Whichever gives the shortest simulated update, among those that fit the ECU's RAM. */
    record Fastest() implements MethodChoice {
        private static final String NAME = "auto";

        @Override
        public Scenario scenario(Setup setup, PlacedImage oldImage, PlacedImage newImage) {
            return scenario(setup, oldImage, newImage, method -> setup.diff(method, oldImage, newImage));
        }

        @Override
        public Scenario scenario(
                Setup setup, PlacedImage oldImage, PlacedImage newImage, Function<Method, Patch> patches) {
            return Comparison.ofPatches(setup, oldImage, newImage, patches)
                    .fastest(setup.mode().staging())
                    .result()
                    .scenario()
                    .with(setup);
        }
    }
}
