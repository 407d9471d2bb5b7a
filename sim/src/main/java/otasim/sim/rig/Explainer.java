package otasim.sim.rig;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import otasim.delta.InvalidInputException;
import otasim.delta.image.AddressRange;
import otasim.ecu.event.BootAction;
import otasim.ecu.event.EcuEvent;
import otasim.ecu.flash.Activity;
import otasim.ecu.flash.FlashMemory;
import otasim.link.event.Event;
import otasim.sim.fault.Cut;
import otasim.sim.fault.PowerEvent;
import otasim.sim.program.Debugger;
import otasim.sim.result.Explanation;
import otasim.sim.result.Running;
import otasim.sim.text.Names;

/** Replays a run, and tells how it came to its verdict. It serves any device that has a flash. */
public final class Explainer {
    static final String AFTER_RESET = "after a reset";

    private static final int FIRST_BOOTS = 8;
    private static final int LAST_BOOTS = 32;
    private static final int MAX_BOOTS_WITHOUT_CUT = 6;

    /** Listens to one ECU. */
    private final class Listener implements TimedSink {
        final String id;
        final int index = listeners.size();
        final List<BootNotes> boots = new ArrayList<>(List.of(new BootNotes(1, "at the start")));
        String nextCause = AFTER_RESET;
        Optional<Activity> activity = Optional.empty();
        Optional<Cut> cut = Optional.empty();
        int bootsSinceCut;

        Listener(String id) {
            this.id = id;
        }

        @Override
        public void on(long nanos, Event event) {
            BootNotes boot = boots.get(boots.size() - 1);
            if (event instanceof DeviceEvent.AfterRun later) {
                nextCause = "after a power cycle";
                on(nanos, later.event());
            } else if (event instanceof EcuEvent.CpuBusy busy && busy.task() == EcuEvent.Task.BOOT) {
                begin(new BootNotes(boot.number() + 1, nextCause));
            } else if (event instanceof PowerEvent.CutBegins begins) {
                noteCut(begins.cut(), boot);
            } else if (event instanceof DeviceEvent.ProgramBooted booted) {
                boot.noteProgram(booted);
                programBoots.accept(boot);
            } else if (event instanceof DeviceEvent.ProgramStopped stopped) {
                boot.note(stopped.how());
            } else if (event instanceof DeviceEvent.Started started) {
                boot.note("started "
                        + (started.image() == Running.CORRUPT ? "a corrupt" : "the " + Names.of(started.image()))
                        + " image"
                        + started.address().stream()
                                .mapToObj(address -> " at " + AddressRange.format(address))
                                .findFirst()
                                .orElse(""));
            } else if (event instanceof EcuEvent.BootDecided decided
                    && decided.action() != BootAction.START_APPLICATION) {
                boot.note("found " + decided.action().finding());
            } else if (event instanceof EcuEvent ecuEvent) {
                noteFlash(ecuEvent, boot);
            }
        }

        /** Of many boots in a row, as in endless resets, the first ones and the last are kept. */
        void begin(BootNotes boot) {
            if (++bootsSinceCut > MAX_BOOTS_WITHOUT_CUT) {
                boots.remove(boots.size() - 1);
            } else if (boots.size() == FIRST_BOOTS + LAST_BOOTS) {
                boots.remove(FIRST_BOOTS);
            }
            boots.add(boot);
            nextCause = AFTER_RESET;
            activity = Optional.empty();
        }

        void noteCut(Cut begun, BootNotes boot) {
            bootsSinceCut = 0;
            boolean failsOperation = begun.target() == Cut.Target.FLASH
                    && activity.filter(busy -> busy.isUnderWayAt(begun.atNanos()))
                            .isPresent();
            if (begun.target().stopsEcu() || failsOperation) {
                cut = Optional.of(begun);
            } else {
                memory().ifPresent(memory -> boot.note(begun, Optional.empty(), memory));
            }
        }

        /** A cut's damage is there when the power is lost, and a brown-out's when its operation ends. */
        void noteFlash(EcuEvent event, BootNotes boot) {
            if (event instanceof EcuEvent.FlashStarted started) {
                activity = Optional.of(started.activity());
                memory().ifPresent(memory -> boot.note(started.activity().operation(), memory));
            } else if (event instanceof EcuEvent.FlashFinished) {
                noteDamage(activity, boot);
            } else if (event instanceof EcuEvent.PowerLost lost) {
                if (lost.torn().isEmpty()) {
                    activity.ifPresent(
                            unbegun -> memory().ifPresent(memory -> boot.withdraw(unbegun.operation(), memory)));
                }
                nextCause = cut.isPresent() ? "after the cut" : nextCause;
                noteDamage(lost.torn(), boot);
            }
        }

        void noteDamage(Optional<Activity> torn, BootNotes boot) {
            cut.ifPresent(made -> memory().ifPresent(memory -> boot.note(made, torn.map(Activity::operation), memory)));
            cut = Optional.empty();
            activity = Optional.empty();
        }

        Optional<FlashMemory> memory() {
            return Optional.ofNullable(rig)
                    .flatMap(started -> started.device(index).flash())
                    .map(Device.Flash::memory);
        }
    }

    private final List<Listener> listeners = new ArrayList<>();
    private final Consumer<BootNotes> programBoots;
    private @Nullable Rig rig;

    private Explainer(Consumer<BootNotes> programBoots) {
        this.programBoots = programBoots;
    }

    /** {@code start} begins a new run, which is given these cuts. In a car, the ECU that caused the verdict is explained. */
    public static Explanation explain(Function<RigListener, Rig> start, List<Cut> cuts) {
        Explainer explainer = new Explainer(boot -> {});
        Rig rig = explainer.replay(start, cuts);
        Listener worst = explainer.listeners.get(rig.causingEcu());
        return new Explanation(
                Optional.of(worst.id).filter(id -> explainer.listeners.size() > 1),
                rig.findings().get(worst.index).verdict(),
                worst.boots.stream().map(BootNotes::story).toList());
    }

    /** Runs one boot of a user's program again for a debugger. The vehicle has one ECU, and {@code number} is as an explanation counts. */
    static void debug(Function<RigListener, Rig> start, List<Cut> cuts, int number, Debugger debugger) {
        List<BootNotes> chosen = new ArrayList<>();
        new Explainer(boot ->
                        Optional.of(boot).filter(any -> boot.number() == number).ifPresent(chosen::add))
                .replay(start, cuts);
        chosen.stream()
                .flatMap(boot -> boot.programBoot().stream())
                .findFirst()
                .orElseThrow(() -> new InvalidInputException("the program does not run in a boot " + number
                        + ". Leave out --debug-boot to see this run's boots"))
                .debug(debugger);
    }

    private Rig replay(Function<RigListener, Rig> start, List<Cut> cuts) {
        Rig started = start.apply(RigListener.ofEcus(id -> {
            listeners.add(new Listener(id));
            return listeners.get(listeners.size() - 1);
        }));
        rig = started;
        cuts.forEach(started::cut);
        started.findings();
        return started;
    }
}
