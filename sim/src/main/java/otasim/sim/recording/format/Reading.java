package otasim.sim.recording.format;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import otasim.delta.InvalidInputException;
import otasim.link.can.CanFrame;
import otasim.sim.recording.BitRates;
import otasim.sim.recording.Finding;
import otasim.sim.recording.Recording;
import otasim.sim.recording.Segmentation;
import otasim.sim.recording.TimedMessage;
import otasim.sim.text.Figures;

/** One pass over a file. Parsers report to it; it keeps each channel's clock from falling, and notes what went wrong. */
final class Reading {
    static final int MAX_CHANNELS = 256;

    /** The year 2096. Sums and differences of such times fit in a long. */
    static final long MAX_NANOS = 4_000_000_000_000_000_000L;

    /** Loggers that merge queues step back by less; a step beyond this is a new clock. */
    private static final long MAX_JITTER_NANOS = 1_000_000_000;

    private static final class Channel {
        final String name;
        long firstNanos;
        long lastNanos;
        long shiftNanos;
        long frames;

        Channel(String name, long nanos) {
            this.name = name;
            firstNanos = nanos;
            lastNanos = nanos;
        }
    }

    private final String fileName;
    private final Consumer<Recorded> consumer;
    private final Map<String, Channel> channels = new LinkedHashMap<>();
    private final Map<String, BitRates> statedRates = new HashMap<>();
    private final Map<Finding.Kind, String> notes = new EnumMap<>(Finding.Kind.class);
    private String placeUnit = "record";
    private long place;
    private long readRecords;
    private long unreadableRecords;
    private String firstUnreadable = "";

    Reading(String fileName, Consumer<Recorded> consumer) {
        this.fileName = fileName;
        this.consumer = consumer;
    }

    /** Says where the next record is, such as "line" 7. */
    void at(String unit, long number) {
        placeUnit = unit;
        place = number;
    }

    private String place() {
        return placeUnit + " " + place;
    }

    void frame(String channelName, long nanos, CanFrame frame) {
        Channel channel = advance(channelName, nanos);
        channel.frames++;
        consumer.accept(new Recorded.Frame(channel.name, channel.lastNanos, frame));
    }

    void errorFrame(String channelName, long nanos) {
        Channel channel = advance(channelName, nanos);
        consumer.accept(new Recorded.ErrorFrame(channel.name, channel.lastNanos));
    }

    /** {@code bytes} may stop short of {@code length}. */
    void doip(String channelName, int source, int target, byte[] bytes, int length, long firstNanos, long lastNanos) {
        Channel channel = advance(channelName, lastNanos);
        channel.frames++;
        long first = channel.lastNanos - Math.max(0, lastNanos - firstNanos);
        channel.firstNanos = Math.min(channel.firstNanos, first);
        TimedMessage message =
                new TimedMessage(bytes, length, first, channel.lastNanos, TimedMessage.NO_BITS, Segmentation.NONE);
        consumer.accept(new Recorded.Doip(channel.name, source, target, message));
    }

    private Channel advance(String name, long nanos) {
        if (Math.abs(nanos) > MAX_NANOS) {
            throw new UnreadableRecord("its time is out of range");
        }
        Channel channel = channels.get(name);
        if (channel == null) {
            if (channels.size() == MAX_CHANNELS) {
                throw new InvalidInputException(fileName + ": " + place() + ": more than the limit of " + MAX_CHANNELS
                        + " channels. Export only the bus of the ECU");
            }
            channel = new Channel(name, nanos);
            channels.put(name, channel);
        }
        long shifted = nanos + channel.shiftNanos;
        if (shifted > MAX_NANOS) {
            throw new UnreadableRecord("its time is out of range");
        }
        if (channel.lastNanos - shifted > MAX_JITTER_NANOS) {
            if (channel.lastNanos - nanos > MAX_NANOS) {
                throw new UnreadableRecord("its time is out of range");
            }
            channel.shiftNanos = channel.lastNanos - nanos;
            notes.putIfAbsent(
                    Finding.Kind.CLOCK_STEPS_BACK,
                    "The clock steps back at " + place()
                            + ". Time is counted on from the frame before, so a phase that spans the step is not reliable.");
        }
        channel.lastNanos = Math.max(channel.lastNanos, shifted);
        readRecords++;
        return channel;
    }

    /** The first that a file states for a channel holds, unless a later one adds the data rate. */
    void statedRates(String channel, BitRates rates) {
        BitRates known = statedRates.get(channel);
        if (known == null
                ? statedRates.size() < MAX_CHANNELS
                : known.data() == known.nominal() && rates.data() > known.data()) {
            statedRates.put(channel, rates);
        }
    }

    boolean knowsRates(String channel) {
        return statedRates.containsKey(channel);
    }

    /** A record that was understood, and says nothing about programming. */
    void irrelevant() {
        readRecords++;
    }

    /** A record that might have held programming, such as "CAN XL frames". */
    void foreign(String what) {
        readRecords++;
        notes.computeIfAbsent(
                Finding.Kind.FOREIGN_RECORDS,
                unused -> "The file has " + what + ", from " + place() + " on. They are not read.");
    }

    void overrun() {
        notes.putIfAbsent(Finding.Kind.LOGGER_OVERRUN, "The logger says at " + place() + " that it lost frames.");
    }

    void unreadable(UnreadableRecord cause) {
        if (unreadableRecords++ == 0) {
            firstUnreadable = place() + ": " + cause.getMessage();
        }
    }

    void cutOff() {
        notes.putIfAbsent(Finding.Kind.CUT_OFF, "The file is cut off at " + place() + ". What comes before is read.");
    }

    /** Nothing can be read from here on. */
    void damaged(String reason) {
        if (readRecords == 0) {
            throw new InvalidInputException(fileName + ": " + place() + ": " + reason + ". Export the recording again");
        }
        notes.put(
                Finding.Kind.CUT_OFF,
                "The file is damaged at " + place() + ": " + reason + ". Only what comes before is read.");
    }

    RecordingFile.Summary summary() {
        if (unreadableRecords > readRecords) {
            throw new InvalidInputException(fileName + ": " + firstUnreadable + ". Most of the file is like that."
                    + " Export the recording again, and do not edit it");
        }
        if (unreadableRecords > 0) {
            notes.put(
                    Finding.Kind.UNREADABLE_RECORDS,
                    Figures.count(unreadableRecords, "record") + " could not be read, and "
                            + (unreadableRecords == 1 ? "is left out. It is " : "are left out. The first is ")
                            + firstUnreadable + ".");
        }
        return new RecordingFile.Summary(
                channels.values().stream()
                        .map(channel -> new Recording.Channel(
                                channel.name,
                                channel.frames,
                                channel.firstNanos,
                                channel.lastNanos,
                                Optional.ofNullable(statedRates.get(channel.name))))
                        .toList(),
                notes.entrySet().stream()
                        .map(note -> new Finding(note.getKey(), note.getValue()))
                        .toList());
    }
}
