package otasim.ecu.journal;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import otasim.delta.bytes.Checksums;
import otasim.delta.patch.ImageId;
import otasim.ecu.Ecu;
import otasim.ecu.Factory;
import otasim.ecu.event.EcuEvent;
import otasim.ecu.flash.FlashMemory;
import otasim.ecu.flash.FlashOperation;
import otasim.ecu.flash.SmallPart;
import otasim.ecu.flash.TearModel;
import otasim.ecu.profile.EcuProfile;
import otasim.link.bus.BusSettings;
import otasim.link.bus.VirtualBus;
import otasim.link.can.CanIds;
import otasim.link.clock.VirtualClock;
import otasim.link.event.Event;
import otasim.link.event.EventSink;
import otasim.link.profile.LinkProfile;
import otasim.link.transport.TransportSettings;

/** The input fills journal slots. Their checksums can be fixed, since a boot acts on whatever passes them. */
class JournalScanFuzzTest {
    private static final EcuProfile PART = SmallPart.profile(3, 128);
    private static final int BODY_BYTES = RecordFormat.HEAD_BYTES + Integer.BYTES;
    private static final RecordFormat FORMAT = new RecordFormat(PART);
    private static final LinkProfile LINK =
            LinkProfile.of("test", BusSettings.of(500_000), TransportSettings.IsoTp.DEFAULT);

    @FuzzTest
    void anyJournalBootsAndTakesANewRecord(byte[] input) {
        FlashMemory memory = new FlashMemory(PART);
        int stride = 1 + FORMAT.slotBytes(BODY_BYTES);
        for (int slot = 0; slot < 6 && slot * stride < input.length; slot++) {
            write(
                    memory,
                    slot,
                    input[slot * stride],
                    Arrays.copyOfRange(input, slot * stride + 1, (slot + 1) * stride));
        }

        VirtualClock clock = new VirtualClock();
        VirtualBus bus = new VirtualBus(clock, LINK.bus(), 1, EventSink.NONE);
        List<Event> events = new ArrayList<>();
        new Ecu(
                        new Ecu.Config("body", PART, LINK, CanIds.DEFAULT, 1),
                        memory,
                        clock,
                        () -> bus.attach(0x7E0, false),
                        events::add)
                .powerOn();
        clock.runUntil(60_000_000_000L);
        assertThat(events).last().isInstanceOf(EcuEvent.Ready.class);

        JournalEntry next = JournalEntry.NONE.plain(JournalEntry.Phase.INSTALLED, ImageId.format1(77, 78), 1);
        PoweredJournal.boot(PART, memory).append(next);
        assertThat(Factory.readJournal(PART, memory)).isEqualTo(next);
    }

    private static void write(FlashMemory memory, int slot, int flags, byte[] record) {
        if ((flags & 1) == 0) {
            System.arraycopy(FORMAT.encode(0, JournalEntry.NONE, Fingerprints.NONE), 0, record, 0, 3);
            // The last sequence numbers are out of reach: the data flash would have worn out long before.
            record[7] &= 0x3F;
            int crcOffset = BODY_BYTES - Integer.BYTES;
            ByteBuffer.wrap(record)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .putInt(crcOffset, Checksums.crc32(record, 0, crcOffset));
        }
        int block = slot / 2;
        FlashOperation program = new FlashOperation.Program(
                FlashOperation.Area.DATA, block, block * 128 + slot % 2 * record.length, record);
        if ((flags & 2) == 0) {
            memory.apply(program);
        } else {
            memory.tear(
                    program,
                    (flags >> 4 & 15) / 15.0,
                    List.of(TearModel.values()).get(flags >> 2 & 3),
                    flags);
        }
    }
}
