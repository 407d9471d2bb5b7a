package otasim.sim.rig;

import java.util.function.Consumer;
import otasim.ecu.flash.FlashMisuse;
import otasim.link.can.CanFrame;
import otasim.link.can.FramePort;
import otasim.link.clock.Scheduler;

/** Stands between one ECU and all that calls it, so that its misuse of the flash ends that ECU and not the whole run. */
record FaultBarrier(Scheduler clock, Consumer<FlashMisuse> onMisuse) implements Scheduler {
    @Override
    public long nowNanos() {
        return clock.nowNanos();
    }

    @Override
    public Timer schedule(long delayNanos, Runnable task) {
        return clock.schedule(delayNanos, () -> run(task));
    }

    FramePort around(FramePort port) {
        return new FramePort() {
            @Override
            public void send(CanFrame frame, Runnable whenSent) {
                port.reply(frame, () -> run(whenSent));
            }

            @Override
            public void onFrame(Consumer<CanFrame> receiver) {
                port.onFrame(frame -> run(() -> receiver.accept(frame)));
            }

            @Override
            public void alsoHear(int id, boolean extended) {
                port.alsoHear(id, extended);
            }

            @Override
            public void close() {
                port.close();
            }
        };
    }

    private void run(Runnable task) {
        try {
            task.run();
        } catch (FlashMisuse e) {
            onMisuse.accept(e);
        }
    }
}
