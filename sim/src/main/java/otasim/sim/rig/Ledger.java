package otasim.sim.rig;

import java.util.Arrays;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import otasim.delta.patch.RamUse;
import otasim.ecu.event.EcuEvent;
import otasim.ecu.flash.Activity;
import otasim.ecu.flash.FlashOperation;
import otasim.ecu.profile.EcuProfile;
import otasim.link.bus.BusEvent;
import otasim.link.can.CanIds;
import otasim.link.event.Event;
import otasim.link.transport.TransportSettings;

/** Adds up one ECU's update from its events. */
public final class Ledger implements TimedSink {
    private static final int CONSECUTIVE_FRAME = 0x20;

    private enum Account {
        REQUEST,
        RESPONSE,
        GAP,
        DECODE,
        ERASE,
        PROGRAM,
        VERIFY,
        JOURNAL,
        BOOT
    }

    private final Scenario scenario;
    private final CanIds ids;
    private final long[] nanosByAccount = new long[Account.values().length];
    private final int[] codeErases;
    private final int[] dataErases;
    private Account busyWith = Account.BOOT;
    private long busyUntilNanos;
    private long consecutiveFrameEndNanos = Long.MAX_VALUE;
    private long requestFrames;
    private long responseFrames;
    private long programmedBytes;
    private int powerCuts;
    private RamUse ram = RamUse.NONE;

    public Ledger(Scenario scenario, CanIds ids) {
        this.scenario = scenario;
        this.ids = ids;
        codeErases = new int[scenario.setup().ecu().codeFlash().layout().blockCount()];
        dataErases = new int[scenario.setup().ecu().dataFlash().layout().blockCount()];
    }

    @Override
    public void on(long nanos, Event event) {
        if (event instanceof BusEvent.FrameSent sent) {
            count(sent);
        } else if (event instanceof EcuEvent.FlashStarted started) {
            count(started.activity());
        } else if (event instanceof EcuEvent.CpuBusy busy) {
            Account account = switch (busy.task()) {
                case DECODE -> Account.DECODE;
                case VERIFY -> Account.VERIFY;
                case BOOT -> Account.BOOT;
            };
            occupy(account, nanos, busy.durationNanos());
        } else if (event instanceof EcuEvent.PowerLost) {
            // Work is booked when it starts, so what the cut prevented is given back.
            add(busyWith, -Math.max(0, busyUntilNanos - nanos));
            busyUntilNanos = nanos;
        } else if (event instanceof PowerEvent.CutBegins) {
            powerCuts++;
        } else if (event instanceof EcuEvent.PatchAccepted accepted) {
            ram = accepted.ram();
        }
    }

    public SimulationResult result(Verdict verdict, long totalNanos, byte[] readBack) {
        TimeSpent time = new TimeSpent(
                totalNanos,
                spent(Account.REQUEST),
                spent(Account.RESPONSE),
                spent(Account.GAP),
                spent(Account.DECODE),
                spent(Account.ERASE),
                spent(Account.PROGRAM),
                spent(Account.VERIFY),
                spent(Account.JOURNAL),
                spent(Account.BOOT));
        EcuProfile profile = scenario.setup().ecu();
        OptionalInt updatesUntilWorn = IntStream.concat(
                        Arrays.stream(codeErases)
                                .filter(erases -> erases > 0)
                                .map(erases -> profile.codeFlash().enduranceCycles() / erases),
                        Arrays.stream(dataErases)
                                .filter(erases -> erases > 0)
                                .map(erases -> profile.dataFlash().enduranceCycles() / erases))
                .min();
        Wear wear = new Wear(
                Arrays.stream(codeErases).boxed().toList(),
                programmedBytes,
                Arrays.stream(dataErases).sum(),
                updatesUntilWorn);
        return new SimulationResult(
                scenario, verdict, time, requestFrames, responseFrames, wear, ram, powerCuts, readBack);
    }

    private void count(BusEvent.FrameSent sent) {
        if (sent.fate() == BusEvent.Fate.BACKGROUND) {
            return;
        }
        if (sent.frame().id() == ids.request()) {
            requestFrames++;
            countGapBefore(sent);
            add(Account.REQUEST, sent.durationNanos());
        } else if (sent.frame().id() == ids.response()) {
            responseFrames++;
            consecutiveFrameEndNanos = Long.MAX_VALUE;
            add(Account.RESPONSE, sent.durationNanos());
        }
    }

    private void countGapBefore(BusEvent.FrameSent sent) {
        if (scenario.setup().link().transport() instanceof TransportSettings.IsoTp isoTp) {
            boolean consecutive = (sent.frame().data()[0] & 0xF0) == CONSECUTIVE_FRAME;
            add(
                    Account.GAP,
                    consecutive
                            ? Math.max(0, Math.min(isoTp.stMinNanos(), sent.startNanos() - consecutiveFrameEndNanos))
                            : 0);
            consecutiveFrameEndNanos = consecutive ? sent.endNanos() : Long.MAX_VALUE;
        }
    }

    private void count(Activity activity) {
        boolean inCode = activity.operation().area() == FlashOperation.Area.CODE;
        Account account = Account.ERASE;
        if (activity.operation() instanceof FlashOperation.Program program) {
            account = Account.PROGRAM;
            programmedBytes += inCode ? program.bytes().length : 0;
        } else {
            (inCode ? codeErases : dataErases)[activity.operation().block()]++;
        }
        occupy(inCode ? account : Account.JOURNAL, activity.startNanos(), activity.durationNanos());
    }

    private void occupy(Account account, long startNanos, long durationNanos) {
        add(account, durationNanos);
        busyWith = account;
        busyUntilNanos = startNanos + durationNanos;
    }

    @SuppressWarnings("EnumOrdinal") // Runs for every frame, where an EnumMap would box.
    private void add(Account account, long nanos) {
        nanosByAccount[account.ordinal()] += nanos;
    }

    @SuppressWarnings("EnumOrdinal")
    private long spent(Account account) {
        return nanosByAccount[account.ordinal()];
    }
}
