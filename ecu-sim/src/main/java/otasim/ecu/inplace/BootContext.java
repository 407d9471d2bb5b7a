package otasim.ecu.inplace;

import otasim.delta.layout.BlockLayout;
import otasim.ecu.install.Cpu;
import otasim.ecu.journal.Journal;
import otasim.ecu.profile.EcuProfile;
import otasim.link.event.EventSink;

/** What the bootloader works with between one boot and the next. */
record BootContext(
        EcuProfile profile,
        BlockLayout application,
        Cpu cpu,
        CodeFlash code,
        Journal journal,
        Variant variant,
        EventSink events) {}
