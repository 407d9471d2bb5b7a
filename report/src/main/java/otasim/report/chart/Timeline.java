package otasim.report.chart;

import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import otasim.ecu.event.EcuEvent;
import otasim.link.bus.BusEvent;
import otasim.link.event.Event;
import otasim.sim.rig.PowerEvent;
import otasim.sim.rig.TimedSink;

/** When bus, CPU and flash are busy during a run, gathered from its events in fixed memory. */
public final class Timeline {
    /** The work that an ECU began last. */
    private record Booking(Occupancy resource, long endNanos) {}

    private final Occupancy bus = new Occupancy();
    private final Occupancy cpu = new Occupancy();
    private final Occupancy flash = new Occupancy();
    private final Map<Integer, Booking> bookingsByEcu = new HashMap<>();
    private final NavigableSet<Long> cutNanos = new TreeSet<>();

    /** Each frame must reach one sink only, whichever that is. */
    public TimedSink sinkFor(int ecu) {
        return (nanos, event) -> on(ecu, nanos, event);
    }

    Occupancy bus() {
        return bus;
    }

    Occupancy cpu() {
        return cpu;
    }

    Occupancy flash() {
        return flash;
    }

    /** Those that did any work. */
    int ecuCount() {
        return Math.max(1, bookingsByEcu.size());
    }

    NavigableSet<Long> cutNanos() {
        return cutNanos;
    }

    private void on(int ecu, long nanos, Event event) {
        if (event instanceof BusEvent.FrameSent sent && sent.fate() != BusEvent.Fate.BACKGROUND) {
            bus.add(sent.startNanos(), sent.endNanos());
        } else if (event instanceof EcuEvent.FlashStarted started) {
            book(ecu, flash, nanos, started.activity().endNanos());
        } else if (event instanceof EcuEvent.CpuBusy busy) {
            book(ecu, cpu, nanos, nanos + busy.durationNanos());
        } else if (event instanceof PowerEvent.CutBegins) {
            cutNanos.add(nanos);
        } else if (event instanceof EcuEvent.PowerLost) {
            bookingsByEcu.computeIfPresent(ecu, (key, booking) -> {
                booking.resource().remove(nanos, booking.endNanos());
                return new Booking(booking.resource(), nanos);
            });
        }
    }

    private void book(int ecu, Occupancy resource, long startNanos, long endNanos) {
        resource.add(startNanos, endNanos);
        bookingsByEcu.put(ecu, new Booking(resource, endNanos));
    }
}
