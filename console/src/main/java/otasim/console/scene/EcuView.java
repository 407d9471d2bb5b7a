package otasim.console.scene;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import otasim.console.scene.EcuCard.Mode;
import otasim.delta.layout.BlockLayout;
import otasim.delta.patch.RamUse;
import otasim.ecu.event.BootAction;
import otasim.ecu.event.EcuEvent;
import otasim.ecu.flash.Activity;
import otasim.ecu.flash.FlashOperation;
import otasim.ecu.journal.JournalEntry;
import otasim.ecu.profile.Bootloader;
import otasim.gateway.update.UpdateEvent;
import otasim.link.event.Event;
import otasim.link.uds.Fault;
import otasim.link.uds.Install;
import otasim.sim.rig.EcuState;
import otasim.sim.scenario.Scenario;

/** Draws a simulated ECU: what its {@link EcuState} says, and beside that each block of its flash and its journal. */
final class EcuView {
    private final Scenario scenario;
    private final BlockSources sources;
    private final EcuState state = new EcuState();
    private final List<FlashView> banks = new ArrayList<>();
    private final JournalView journal;
    private final Set<Integer> writtenBlocks = new HashSet<>();
    private JournalEntry entry = JournalEntry.NONE;
    private int runningBank;
    private boolean goesBack;
    private boolean hasJustFailedTrial;
    private Optional<EcuEvent.BootDecided> trialDecision = Optional.empty();

    EcuView(Scenario scenario, BlockSources sources) {
        this.scenario = scenario;
        this.sources = sources;
        BlockLayout layout = scenario.setup().ecu().codeFlash().layout();
        banks.add(new FlashView(layout, scenario.oldImage().flat().length, scenario.patch()));
        if (install() == Install.DUAL_BANK) {
            banks.add(new FlashView(layout, 0, scenario.patch()));
        }
        journal = new JournalView(scenario.patch().header().newImage());
    }

    void on(long nanos, Event event) {
        state.on(nanos, event);
        followFlash(event);
        if (event instanceof EcuEvent.FlashStarted started) {
            if (started.activity().purpose() == Activity.Purpose.JOURNAL
                    && started.activity().operation() instanceof FlashOperation.Program) {
                journal.beginRecord();
            }
        } else if (event instanceof EcuEvent.JournalWritten written) {
            journal.sealed(written.entry());
            entry = written.entry();
        } else if (event instanceof EcuEvent.PowerLost) {
            journal.powerLost();
        } else if (event instanceof EcuEvent.BootDecided decided) {
            journal.bootFound(decided.scan().entry());
            entry = decided.scan().entry();
            hasJustFailedTrial = false;
            trialDecision = Optional.of(decided).filter(RecoveryCaptions::concernsTrial);
        } else if (event instanceof EcuEvent.TrialEnded ended) {
            hasJustFailedTrial = !ended.passed();
        } else if (event instanceof UpdateEvent.StatusRead || event.equals(new EcuEvent.Ready(true))) {
            trialDecision = Optional.empty();
        }
    }

    private void followFlash(Event event) {
        if (event instanceof EcuEvent.FlashStarted started) {
            bankOf(started.activity()).ifPresent(bank -> bank.started(started.activity()));
        } else if (event instanceof EcuEvent.FlashFinished finished) {
            bankOf(finished.activity()).ifPresent(bank -> bank.finished(finished.activity()));
        } else if (event instanceof EcuEvent.JournalWritten written
                && written.entry().phase() == JournalEntry.Phase.INSTALLED) {
            running().dropStash();
        } else if (event instanceof EcuEvent.BlockInstalled installed) {
            written().installed(installed.block());
            writtenBlocks.add(installed.block());
        } else if (event instanceof EcuEvent.BanksSwapped) {
            runningBank = 1 - runningBank;
            banks.get(1).holdsNewImage();
        } else if (event instanceof UpdateEvent.GoingBack) {
            goesBack = true;
            writtenBlocks.clear();
            running().goBack(scenario.wayBack().orElseThrow());
        } else if (event instanceof EcuEvent.DownloadFailed) {
            written().downloadFailed();
        } else if (event instanceof EcuEvent.PowerLost lost) {
            for (FlashView bank : banks) {
                bank.powerLost(lost.torn().filter(torn -> bankOf(torn).equals(Optional.of(bank))));
            }
        } else if (event instanceof EcuEvent.BootDecided decided
                && decided.action() != BootAction.FINISH_STAGED_BLOCK) {
            running().dropStagedCopy();
        }
    }

    EcuState state() {
        return state;
    }

    Mode mode() {
        return switch (state.mode()) {
            case APPLICATION -> entry.patchId() == scenario.patch().id() ? Mode.NEW_APPLICATION : Mode.OLD_APPLICATION;
            case BOOTLOADER -> Mode.BOOTLOADER;
            case BOOTING -> Mode.BOOTING;
            case OFF -> Mode.OFF;
        };
    }

    List<EcuCard.Bank> banksAt(long nanos) {
        return banks.stream()
                .map(bank -> new EcuCard.Bank(bank.equals(running()), bank.blocksAt(nanos, rolesIn(bank))))
                .toList();
    }

    EcuCard.Inside inside() {
        RamUse ram = state.download().orElse(RamUse.NONE);
        EcuCard.Ram used = new EcuCard.Ram(
                ram.decoderBytes(),
                ram.bufferBytes(),
                takes(EcuEvent.Route.VIA_RAM) ? scenario.stagingRamBytes() : 0,
                scenario.setup().ecu().ramBudgetBytes());
        return new EcuCard.Inside(
                journal.lines(), used, trialDecision.or(state::decisionAfterCut).map(RecoveryCaptions::decision));
    }

    Install install() {
        return scenario.setup().mode().install();
    }

    boolean keepsJournal() {
        return scenario.setup().ecu().bootloader() != Bootloader.NO_JOURNAL;
    }

    int writtenBlocks() {
        return writtenBlocks.size();
    }

    /** Whether it is being sent the reverse patch. */
    boolean goesBack() {
        return goesBack;
    }

    /** From the failure until the next boot has read the journal. */
    boolean hasJustFailedTrial() {
        return hasJustFailedTrial;
    }

    /** What boot has just decided about a new application. */
    Optional<EcuEvent.BootDecided> trialDecision() {
        return trialDecision;
    }

    /** While the application runs, a transfer that writes no block fills the store. */
    boolean isStoring() {
        return state.mode() == EcuState.Mode.APPLICATION && install() == Install.BACKGROUND;
    }

    boolean isOnTrial() {
        return state.mode() == EcuState.Mode.APPLICATION && entry.scheme().onTrial();
    }

    boolean isInstallingAlone() {
        return entry.scheme().installing().isPresent();
    }

    boolean isStashing() {
        return state.work().orElse(null) instanceof EcuState.FlashWork work
                && work.activity().operation().area() == FlashOperation.Area.CODE
                && work.activity().purpose() == Activity.Purpose.STAGING
                && running().holdsStash(work.activity().operation().block());
    }

    /** The blocks that this one copies from, by the state that they are in now. */
    Map<EcuCard.BlockState, List<Integer>> sourcesOf(int block) {
        return sources.of(block, goesBack)
                .boxed()
                .collect(Collectors.groupingBy(running()::stateOf, TreeMap::new, Collectors.toList()));
    }

    private boolean takes(EcuEvent.Route route) {
        return state.block().filter(now -> now.route() == route).isPresent();
    }

    private FlashView running() {
        return banks.get(runningBank);
    }

    /** The bank that the patch's blocks go into. */
    private FlashView written() {
        return takes(EcuEvent.Route.OTHER_BANK) ? banks.get(1 - runningBank) : running();
    }

    private Optional<FlashView> bankOf(Activity activity) {
        return switch (activity.operation().area()) {
            case CODE -> Optional.of(running());
            case OTHER_BANK -> Optional.of(banks.get(1 - runningBank));
            case DATA -> Optional.empty();
        };
    }

    private Map<Integer, EcuCard.Role> rolesIn(FlashView bank) {
        Map<Integer, EcuCard.Role> roles = new HashMap<>();
        Optional<EcuState.Block> shown = state.fault()
                .filter(found -> found.cause() == Fault.Cause.BLOCK_CHECKSUM)
                .map(found -> new EcuState.Block(found.block(), EcuEvent.Route.DIRECT, EcuState.Phase.DECODING))
                .or(() -> state.block().filter(now -> now.phase() != EcuState.Phase.RECORDED));
        shown.ifPresent(now -> {
            boolean reads = now.phase() == EcuState.Phase.DECODING
                    || now.route() == EcuEvent.Route.DIRECT
                    || now.route() == EcuEvent.Route.OTHER_BANK;
            if (reads && bank.equals(running())) {
                sources.of(now.index(), goesBack).forEach(source -> roles.put(source, EcuCard.Role.SOURCE));
            }
            if (bank.equals(written())) {
                roles.put(now.index(), EcuCard.Role.TARGET);
            }
        });
        return roles;
    }
}
