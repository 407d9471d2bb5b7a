package otasim.delta.patch;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import otasim.delta.codec.DiffHints;
import otasim.delta.image.FlashMap;
import otasim.delta.image.PlacedImage;
import otasim.delta.method.Method;
import otasim.delta.method.Update;

class DifferTest {
    @Test
    void methodsThatShareADifferAtOnceMakeThePatchesThatEachMakesAlone()
            throws InterruptedException, ExecutionException {
        Update update = Update.sample();
        Differ differ = new Differ(
                PlacedImage.raw(update.oldImage()),
                PlacedImage.raw(update.newImage()),
                FlashMap.of(update.layout()),
                RamBudget.DEFAULT,
                DiffHints.NONE);
        List<FutureTask<Patch>> tasks = Stream.of(Method.values(), Method.values())
                .flatMap(Arrays::stream)
                .map(method -> new FutureTask<>(() -> differ.diff(method)))
                .toList();

        tasks.forEach(task -> new Thread(task).start());

        for (FutureTask<Patch> task : tasks) {
            Patch patch = task.get();
            assertThat(patch.bytes())
                    .as("%s", patch.method())
                    .isEqualTo(update.patch(patch.method()).bytes());
        }
    }
}
