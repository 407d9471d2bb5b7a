package otasim.workbench.live;

import java.util.Locale;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import otasim.delta.patch.PatchHeader;
import otasim.ecu.event.EcuEvent;
import otasim.ecu.flash.FlashOperation;
import otasim.ecu.flash.TearModel;
import otasim.ecu.journal.JournalEntry;
import otasim.ecu.state.StoredEcu;
import otasim.link.can.CanIds;
import otasim.link.event.Event;
import otasim.link.event.EventSink;
import otasim.sim.text.Figures;

/** One log line for each step of an ECU. */
final class EcuLog implements EventSink {
    private static final Logger LOG = LoggerFactory.getLogger(EcuLog.class);

    private final String id;
    private JournalEntry lastEntry = JournalEntry.NONE;

    EcuLog(String id) {
        this.id = id;
    }

    @Override
    public void emit(Event event) {
        if (event instanceof EcuEvent.BootDecided boot) {
            lastEntry = boot.scan().entry();
            say("boot found " + boot.action().finding());
        } else if (event instanceof EcuEvent.Ready ready) {
            say(ready.applicationStarted() ? "ready, running its application" : "ready, in the bootloader");
        } else if (event instanceof EcuEvent.PatchAccepted accepted) {
            PatchHeader header = accepted.header();
            say("accepted a patch that changes " + Figures.count(header.blockCount(), "block"));
        } else if (event instanceof EcuEvent.BlockInstalled installed) {
            say("installed block " + installed.block());
        } else if (event instanceof EcuEvent.JournalWritten written) {
            journalWritten(written.entry());
        } else if (event instanceof EcuEvent.DownloadFailed failed) {
            LOG.warn("{}: gave the download up: {}", id, failed.fault().describe());
        }
    }

    void created(StoredEcu ecu) {
        say("new " + ecu.profile().name() + " with "
                + ecu.image()
                        .map(image -> "an image of " + Figures.bytes(image.content().length))
                        .orElse("no image"));
    }

    void loaded(StoredEcu ecu, TearModel tear) {
        say("loaded the stored " + ecu.profile().name());
        ecu.unfinished()
                .ifPresent(operation -> say("the power failed while "
                        + (operation.area() == FlashOperation.Area.CODE ? "code" : "data") + " flash block "
                        + operation.block()
                        + " was being " + (operation instanceof FlashOperation.Erase ? "erased" : "programmed")
                        + "; its cells are torn (" + tear.label() + ")"));
    }

    void attached(CanIds ids) {
        say(String.format(Locale.ROOT, "hears CAN id 0x%X, answers on 0x%X", ids.request(), ids.response()));
    }

    private void journalWritten(JournalEntry entry) {
        if (entry.equals(lastEntry)) {
            // Before it changes anything, the ECU writes the record that it has found once more.
            return;
        }
        lastEntry = entry;
        if (entry.phase() == JournalEntry.Phase.INSTALLED) {
            say("recorded an image of " + Figures.bytes(entry.image().bytes() - entry.leadBytes()) + " as whole");
        } else if (entry.phase() == JournalEntry.Phase.NO_IMAGE) {
            say("erasing for a plain download");
        }
    }

    private void say(String text) {
        LOG.info("{}: {}", id, text);
    }
}
