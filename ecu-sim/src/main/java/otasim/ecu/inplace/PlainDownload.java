package otasim.ecu.inplace;

import java.util.Arrays;
import java.util.function.Consumer;
import otasim.ecu.flash.Activity;
import otasim.ecu.install.Download;
import otasim.ecu.profile.FlashSpec;
import otasim.link.uds.Fault;

/** Programs one segment of an ordinary tester's image, as it is, into flash that the tester has had erased. */
final class PlainDownload implements Download {
    private final BootContext context;
    private final PartialUnits partialUnits;
    private final Consumer<Runnable> prepare;
    private final Consumer<Fault> onEnd;
    private final int wholeUnitsStart;
    private final int wholeUnitsEnd;
    private final byte[] buffer;
    private int bufferedBytes;
    private int nextOffset;
    private Fault fault = Fault.NONE;

    /** {@code prepare} runs before each chunk. {@code onEnd} hears of the first fault, or of none once the segment is complete. */
    PlainDownload(
            BootContext context,
            PartialUnits partialUnits,
            int offset,
            int length,
            Consumer<Runnable> prepare,
            Consumer<Fault> onEnd) {
        this.prepare = prepare;
        this.context = context;
        this.partialUnits = partialUnits;
        this.onEnd = onEnd;
        buffer = new byte[context.profile().programBufferBytes()];
        FlashSpec spec = context.profile().codeFlash();
        wholeUnitsStart = spec.units(offset) * spec.programUnitBytes();
        wholeUnitsEnd = (offset + length) / spec.programUnitBytes() * spec.programUnitBytes();
        nextOffset = offset;
    }

    @Override
    public void accept(byte[] chunk, Runnable then) {
        // After one logical block has been installed, the next may come with no erase of its own.
        context.journal()
                .appendIfChanged(
                        context.journal().entry().withoutImage(),
                        () -> prepare.accept(() -> acceptFrom(0, chunk, then)));
    }

    @Override
    public void finish(Runnable then) {
        partialUnits.programAllBut(
                PartialUnits.MAX_WAITING, () -> end(Fault.NONE, then), failure -> end(failure, then));
    }

    @Override
    public Fault fault() {
        return fault;
    }

    private void acceptFrom(int first, byte[] chunk, Runnable then) {
        for (int position = first; position < chunk.length; position++) {
            int offset = nextOffset++;
            if (offset < wholeUnitsStart || offset >= wholeUnitsEnd) {
                partialUnits.put(offset, chunk[position]);
                continue;
            }
            buffer[bufferedBytes++] = chunk[position];
            if (bufferedBytes == buffer.length || nextOffset == wholeUnitsEnd || nextOffset == endOfBlockAt(offset)) {
                byte[] units = Arrays.copyOf(buffer, bufferedBytes);
                int rest = position + 1;
                bufferedBytes = 0;
                Runnable next = () -> acceptFrom(rest, chunk, then);
                int start = nextOffset - units.length;
                context.code().write(start, units, Activity.Purpose.APPLICATION, next, failure -> end(failure, then));
                return;
            }
        }
        then.run();
    }

    private int endOfBlockAt(int offset) {
        return context.application().start(context.application().blockAt(offset) + 1);
    }

    private void end(Fault result, Runnable then) {
        fault = result;
        onEnd.accept(result);
        then.run();
    }
}
