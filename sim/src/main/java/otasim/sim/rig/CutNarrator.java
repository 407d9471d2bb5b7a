package otasim.sim.rig;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import otasim.delta.patch.BlockRecord;
import otasim.ecu.event.BootAction;
import otasim.ecu.event.EcuEvent;
import otasim.ecu.flash.Activity;
import otasim.ecu.flash.FlashOperation;
import otasim.gateway.update.UpdateEvent;
import otasim.link.event.Event;

/** Listens to a run, and tells what each cut interrupted, what boot found and what it cost. */
public final class CutNarrator implements TimedSink {
    /** Each cut that is priced takes one more run. */
    private static final int MAX_PRICED_CUTS = 16;

    private static final class Draft {
        final Cut cut;
        final String interrupted;
        Optional<String> bootFound = Optional.empty();
        Optional<String> gatewayDid = Optional.empty();

        Draft(Cut cut, String interrupted) {
            this.cut = cut;
            this.interrupted = interrupted;
        }
    }

    private final Scenario scenario;
    private final List<Draft> drafts = new ArrayList<>();
    private @Nullable Activity flash;
    private EcuEvent.@Nullable CpuBusy cpu;
    private long cpuFreeNanos;
    private OptionalInt block = OptionalInt.empty();
    private boolean off;
    private boolean running = true;

    public CutNarrator(Scenario scenario) {
        this.scenario = scenario;
    }

    /** Names an operation, to follow "while". */
    public static String describe(Activity activity) {
        boolean erases = activity.operation() instanceof FlashOperation.Erase;
        int index = activity.operation().block();
        return switch (activity.purpose()) {
            case JOURNAL -> erases ? "erasing room for a journal record" : "writing a journal record";
            case STAGING -> (erases ? "erasing" : "programming") + " staging block " + index;
            case APPLICATION -> (erases ? "erasing" : "programming") + " application block " + index;
        };
    }

    @Override
    public void on(long nanos, Event event) {
        if (event instanceof PowerEvent.CutBegins begins) {
            drafts.add(new Draft(
                    begins.cut(),
                    (begins.cut().target() == Cut.Target.ECU ? "it was " : "the ECU was ")
                            + doing(nanos, begins.cut())));
        } else if (event instanceof EcuEvent ecuEvent) {
            follow(nanos, ecuEvent);
        } else if (event instanceof UpdateEvent.TransferStarted started) {
            noteGateway(resumption(started));
        } else if (event instanceof UpdateEvent.Finished) {
            noteGateway("had nothing left to send");
        }
    }

    /** After the run. It runs the update again with ever more of the cuts, to price each. */
    public List<CutStory> stories(FaultPlan faults, SimulationResult result) {
        List<CutStory> stories = new ArrayList<>();
        boolean priced = result.verdict().isUpdated() && drafts.size() <= MAX_PRICED_CUTS;
        List<SimulationResult> runs = priced
                ? IntStream.rangeClosed(0, drafts.size())
                        .mapToObj(cuts -> cuts == drafts.size() ? result : runWithFirst(cuts, faults))
                        .toList()
                : List.of();
        boolean comparable =
                priced && runs.stream().allMatch(run -> run.verdict().isUpdated());
        for (Draft draft : drafts) {
            int earlier = stories.size();
            OptionalLong cost = comparable
                    ? OptionalLong.of(runs.get(earlier + 1).time().total()
                            - runs.get(earlier).time().total())
                    : OptionalLong.empty();
            stories.add(new CutStory(draft.cut, draft.interrupted, draft.bootFound, draft.gatewayDid, cost));
        }
        return stories;
    }

    private SimulationResult runWithFirst(int cuts, FaultPlan faults) {
        return Simulation.run(
                scenario, new FaultPlan(faults.cuts().subList(0, cuts), faults.failingBlocks()), TimedSink.NONE);
    }

    private void follow(long nanos, EcuEvent event) {
        if (event instanceof EcuEvent.FlashStarted started) {
            flash = started.activity();
        } else if (event instanceof EcuEvent.CpuBusy busy) {
            cpu = busy;
            cpuFreeNanos = nanos + busy.durationNanos();
            off = false;
        } else if (event instanceof EcuEvent.BlockStarted started) {
            block = OptionalInt.of(started.block());
        } else if (event instanceof EcuEvent.BlockInstalled || event instanceof EcuEvent.PatchAccepted) {
            block = OptionalInt.empty();
            running = false;
        } else if (event instanceof EcuEvent.Ready ready) {
            running = ready.applicationStarted();
        } else if (event instanceof EcuEvent.PowerLost) {
            off = true;
            flash = null;
            block = OptionalInt.empty();
        } else if (event instanceof EcuEvent.BootDecided decided && !drafts.isEmpty()) {
            noteBoot(decided);
        }
    }

    private void noteBoot(EcuEvent.BootDecided decided) {
        for (int i = drafts.size() - 1; i >= 0; i--) {
            Draft draft = drafts.get(i);
            if (draft.cut.target() != Cut.Target.GATEWAY) {
                draft.bootFound = draft.bootFound.or(() -> Optional.of(finding(decided)));
                return;
            }
        }
    }

    private String finding(EcuEvent.BootDecided decided) {
        if (decided.action() != BootAction.START_APPLICATION) {
            return decided.action().finding();
        }
        boolean isNew =
                decided.scan().entry().image().equals(scenario.patch().header().newImage());
        return "a record of the " + (isNew ? "new" : "old") + " image, and started the application";
    }

    private void noteGateway(String action) {
        if (!drafts.isEmpty()) {
            Draft draft = drafts.get(drafts.size() - 1);
            draft.gatewayDid = draft.gatewayDid.or(() -> Optional.of(action));
        }
    }

    private String resumption(UpdateEvent.TransferStarted started) {
        List<BlockRecord> records = scenario.patch().blocks();
        if (started.firstRecord() == records.size()) {
            return "only had the image checked";
        }
        String where = "block " + records.get(started.firstRecord()).index() + " (" + started.firstRecord() + " of "
                + records.size() + " were done)";
        return started.resendsWholeBlock()
                ? "resent the whole of " + where
                : "sent the header again, and went on with " + where;
    }

    private String doing(long nanos, Cut cut) {
        if (off) {
            return "still without power";
        }
        if (flash != null && flash.isUnderWayAt(nanos)) {
            String torn = cut.target() == Cut.Target.GATEWAY
                    ? ""
                    : " and left torn: " + cut.tear().label();
            return describe(flash) + " (" + Math.round(flash.progressAt(nanos) * 100) + " % done" + torn + ")";
        }
        String subject = block.isPresent() ? "block " + block.getAsInt() : "the image";
        if (cpu != null && nanos < cpuFreeNanos) {
            return switch (cpu.task()) {
                case BOOT -> "booting";
                case DECODE -> "decoding " + (block.isPresent() ? subject : "the patch's headers");
                case VERIFY -> "checking " + subject;
            };
        }
        if (flash != null && nanos == flash.startNanos()) {
            return "about to start " + describe(flash);
        }
        if (block.isPresent()) {
            return "waiting for more of " + subject;
        }
        return running ? "talking to the gateway, with a whole image in flash" : "waiting for the gateway";
    }
}
