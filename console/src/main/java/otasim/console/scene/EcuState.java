package otasim.console.scene;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import otasim.console.scene.EcuCard.Mode;
import otasim.delta.patch.RamUse;
import otasim.ecu.event.BootAction;
import otasim.ecu.event.EcuEvent;
import otasim.ecu.flash.Activity;
import otasim.ecu.flash.FlashOperation;
import otasim.ecu.profile.EcuProfile;
import otasim.gateway.update.UpdateEvent;
import otasim.link.event.Event;
import otasim.link.uds.Fault;
import otasim.sim.rig.Scenario;

/** Follows a simulated ECU through its events. */
final class EcuState {
    /** How far the current block has come. */
    enum BlockPhase {
        DECODING,
        ERASING,
        COPYING,
        RECORDED
    }

    /** The block that the ECU is working on. */
    record Work(int block, EcuEvent.Route route, BlockPhase phase) {}

    private final Participant participant;
    private final BlockSources sources;
    private final FlashMap flash;
    private final JournalPage journal;
    private Mode mode = Mode.OLD_APPLICATION;
    private RamUse ram = RamUse.NONE;
    private boolean journalHasNewImage;
    private boolean awaitsDecision;
    private boolean flashBusy;
    private boolean mended;
    private Optional<Work> work = Optional.empty();
    private Optional<Activity> torn = Optional.empty();
    private Optional<EcuEvent.BootDecided> recovery = Optional.empty();
    private Optional<EcuEvent.BootDecided> lastRecovery = Optional.empty();
    private Optional<Fault> fault = Optional.empty();

    EcuState(Participant participant, BlockSources sources) {
        this.sources = sources;
        this.participant = participant;
        Scenario scenario = participant.scenario();
        flash = new FlashMap(
                scenario.setup().ecu().codeFlash().layout(), scenario.oldImage().flat().length, scenario.patch());
        journal = new JournalPage(scenario.patch().header().newImage());
    }

    void on(Event event) {
        if (event instanceof EcuEvent.FlashStarted started) {
            flashStarted(started.activity());
        } else if (event instanceof EcuEvent.FlashFinished finished) {
            flash.finished(finished.activity());
            flashBusy = false;
        } else if (event instanceof EcuEvent.JournalWritten written) {
            journal.sealed(written.entry());
        } else if (event instanceof EcuEvent.BlockStarted started) {
            work = Optional.of(new Work(started.block(), started.route(), BlockPhase.DECODING));
        } else if (event instanceof EcuEvent.BlockInstalled installed) {
            flash.installed(installed.block());
            mended = recovery.isPresent();
            enter(BlockPhase.RECORDED);
        } else if (event instanceof EcuEvent.PatchAccepted accepted) {
            ram = accepted.ram();
        } else if (event instanceof EcuEvent.DownloadFailed failed) {
            fault = Optional.of(failed.fault());
            flash.downloadFailed();
            forgetDownload();
        } else {
            followLifeCycle(event);
        }
    }

    EcuCard cardAt(long nanos, boolean startedCorruptImage) {
        EcuProfile profile = participant.scenario().setup().ecu();
        boolean stagesInRam =
                work.filter(now -> now.route() == EcuEvent.Route.VIA_RAM).isPresent();
        EcuCard.Ram used = new EcuCard.Ram(
                ram.decoderBytes(),
                ram.bufferBytes(),
                stagesInRam ? participant.scenario().stagingRamBytes() : 0,
                profile.ramBudgetBytes());

        return new EcuCard(
                participant.id(),
                profile.name(),
                startedCorruptImage ? Mode.CORRUPT_APPLICATION : mode,
                flash.blocksAt(nanos, roles()),
                Optional.of(new EcuCard.Inside(journal.lines(), used, lastRecovery.map(RecoveryCaptions::decision))));
    }

    Mode mode() {
        return mode;
    }

    Optional<Work> work() {
        return work;
    }

    boolean isFlashBusy() {
        return flashBusy;
    }

    /** Whether boot has finished a staged block by itself. */
    boolean hasMended() {
        return mended;
    }

    /** The blocks that this one copies from, by the state that they are in now. */
    Map<EcuCard.BlockState, List<Integer>> sourcesOf(int block) {
        return sources.of(block)
                .boxed()
                .collect(Collectors.groupingBy(flash::stateOf, TreeMap::new, Collectors.toList()));
    }

    /** What the latest cut interrupted. */
    Optional<Activity> torn() {
        return torn;
    }

    /** Whether it has lost power, and not yet read its journal since. */
    boolean awaitsDecision() {
        return awaitsDecision;
    }

    /** What boot decided after a cut, until the gateway hears of it. */
    Optional<EcuEvent.BootDecided> recovery() {
        return recovery;
    }

    /** Why it gave the last download up, until the next begins. */
    Optional<Fault> fault() {
        return fault;
    }

    private Map<Integer, EcuCard.Role> roles() {
        Map<Integer, EcuCard.Role> roles = new HashMap<>();
        Optional<Work> shown = fault.filter(found -> found.cause() == Fault.Cause.BLOCK_CHECKSUM)
                .map(found -> new Work(found.block(), EcuEvent.Route.DIRECT, BlockPhase.DECODING))
                .or(() -> work.filter(now -> now.phase() != BlockPhase.RECORDED));
        shown.ifPresent(now -> {
            if (now.phase() == BlockPhase.DECODING || now.route() == EcuEvent.Route.DIRECT) {
                sources.of(now.block()).forEach(source -> roles.put(source, EcuCard.Role.SOURCE));
            }
            roles.put(now.block(), EcuCard.Role.TARGET);
        });
        return roles;
    }

    private void followLifeCycle(Event event) {
        if (event instanceof EcuEvent.PowerLost lost) {
            powerLost(lost.torn());
        } else if (event instanceof EcuEvent.CpuBusy busy && busy.task() == EcuEvent.Task.BOOT) {
            mode = Mode.BOOTING;
            forgetDownload();
        } else if (event instanceof EcuEvent.BootDecided decided) {
            bootDecided(decided);
        } else if (event instanceof EcuEvent.Ready ready && ready.applicationStarted()) {
            mode = journalHasNewImage ? Mode.NEW_APPLICATION : Mode.OLD_APPLICATION;
        } else if (event instanceof UpdateEvent.StepStarted started && started.step() == UpdateEvent.Step.UNLOCKING) {
            // No event of the ECU tells of this: it has just granted the programming session.
            mode = awaitsDecision ? mode : Mode.BOOTLOADER;
        } else if (event instanceof UpdateEvent.StatusRead) {
            recovery = Optional.empty();
        } else if (event instanceof UpdateEvent.TransferStarted) {
            fault = Optional.empty();
            work = Optional.empty();
        }
    }

    private void powerLost(Optional<Activity> interrupted) {
        mode = Mode.OFF;
        torn = interrupted;
        flashBusy = false;
        mended = false;
        awaitsDecision = true;
        recovery = Optional.empty();
        lastRecovery = Optional.empty();
        flash.powerLost(interrupted);
        journal.powerLost();
        forgetDownload();
    }

    private void bootDecided(EcuEvent.BootDecided decided) {
        mode = Mode.BOOTLOADER;
        journal.bootFound(decided.scan().entry());
        journalHasNewImage = decided.scan().entry().patchId()
                == participant.scenario().patch().id();
        if (decided.action() != BootAction.FINISH_STAGED_BLOCK) {
            flash.dropStagedCopy();
        }
        if (awaitsDecision) {
            recovery = Optional.of(decided);
            lastRecovery = recovery;
            awaitsDecision = false;
        }
    }

    private void flashStarted(Activity activity) {
        flash.started(activity);
        flashBusy = true;
        boolean erases = activity.operation() instanceof FlashOperation.Erase;
        if (activity.purpose() == Activity.Purpose.APPLICATION) {
            enter(erases ? BlockPhase.ERASING : BlockPhase.COPYING);
        } else if (activity.purpose() == Activity.Purpose.JOURNAL && !erases) {
            journal.beginRecord();
        }
    }

    private void enter(BlockPhase phase) {
        work = work.map(now -> now.phase() == phase ? now : new Work(now.block(), now.route(), phase));
    }

    private void forgetDownload() {
        ram = RamUse.NONE;
        work = Optional.empty();
    }
}
