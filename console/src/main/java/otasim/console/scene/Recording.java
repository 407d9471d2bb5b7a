package otasim.console.scene;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import otasim.ecu.event.EcuEvent;
import otasim.gateway.update.UpdateEvent;
import otasim.link.event.Event;
import otasim.report.chart.Timeline;
import otasim.sim.rig.PowerEvent;
import otasim.sim.rig.Verdict;

/** A finished run, from which the scene at any instant can be made. It does not change, so threads may share it. */
public final class Recording {
    /** What one step moves by. */
    public enum Stride {
        FRAME,
        CHUNK,
        BLOCK
    }

    private final List<Participant> participants;
    private final List<BlockSources> sources;
    private final List<Recorder.Entry> entries;
    private final FrameLog frames;
    private final Timeline timeline;
    private final PackageCard parcel;
    private final Finale finale;
    private final Caption lastWord;

    Recording(
            List<Participant> participants,
            List<Recorder.Entry> entries,
            FrameLog frames,
            Timeline timeline,
            PackageCard parcel,
            Finale finale) {
        this(participants, entries, frames, timeline, parcel, finale, finale.caption());
    }

    private Recording(
            List<Participant> participants,
            List<Recorder.Entry> entries,
            FrameLog frames,
            Timeline timeline,
            PackageCard parcel,
            Finale finale,
            Caption lastWord) {
        this.participants = participants;
        sources = participants.stream()
                .map(each -> new BlockSources(each.scenario()))
                .toList();
        this.entries = entries;
        this.frames = frames;
        this.timeline = timeline;
        this.parcel = parcel;
        this.finale = finale;
        this.lastWord = lastWord;
    }

    /** A run that never began, because the gateway refused its package. */
    public static Recording refused(Participant participant, PackageCard parcel, String reason) {
        return new Recording(
                List.of(participant),
                List.of(),
                FrameLog.ofAll(),
                new Timeline(),
                parcel,
                new Finale(0, List.of(new Verdict(Verdict.Outcome.FAILED, reason)), 0),
                GatewayCaptions.refusal(reason));
    }

    public long endNanos() {
        return finale.nanos();
    }

    public Timeline timeline() {
        return timeline;
    }

    /** Frames and events together, to which its memory is proportional. */
    public int entryCount() {
        return frames.size() + entries.size();
    }

    /** With every event up to and including that instant. Later instants show the end. */
    public Scene sceneAt(long wantedNanos) {
        long nanos = Math.max(0, Math.min(wantedNanos, finale.nanos()));
        List<EcuState> ecus = IntStream.range(0, participants.size())
                .mapToObj(i -> new EcuState(participants.get(i), sources.get(i)))
                .toList();
        List<GatewayState> gateways = participants.stream()
                .map(each -> new GatewayState(each.id(), each.scenario().patch()))
                .toList();
        for (Recorder.Entry entry : entries) {
            if (entry.nanos() > nanos) {
                break;
            }
            ecus.get(entry.ecu()).on(entry.event());
            gateways.get(entry.ecu()).on(entry.event());
        }
        boolean ended = nanos == finale.nanos();
        return new Scene(
                nanos,
                ended ? lastWord : Narration.of(ecus, gateways),
                Optional.of(parcel),
                GatewayCard.of(gateways),
                frames.cardAt(participants.get(0).scenario().setup().link().name(), nanos),
                IntStream.range(0, ecus.size())
                        .mapToObj(i -> ecus.get(i)
                                .cardAt(
                                        nanos,
                                        ended && finale.verdicts().get(i).outcome() == Verdict.Outcome.CORRUPT_BOOT))
                        .toList());
    }

    public long after(long nanos, Stride stride) {
        OptionalLong next = stride == Stride.FRAME
                ? frames.endAfter(nanos)
                : endsOf(stride).filter(end -> end > nanos).min();
        return next.orElse(finale.nanos());
    }

    public long before(long nanos, Stride stride) {
        OptionalLong previous = stride == Stride.FRAME
                ? frames.endBefore(nanos)
                : endsOf(stride).filter(end -> end < nanos).max();
        return previous.orElse(0);
    }

    /** Each cut with the boot decision and the resumption that follow it, and the first refusal by an ECU. */
    public List<Moment> moments() {
        List<Moment> moments = new ArrayList<>();
        Set<Integer> booting = new HashSet<>();
        Set<Integer> interrupted = new HashSet<>();
        Set<Integer> refusing = new HashSet<>();
        for (Recorder.Entry entry : entries) {
            Event event = entry.event();
            if (event instanceof PowerEvent.CutBegins) {
                interrupted.add(entry.ecu());
                moments.add(new Moment(entry.nanos(), Moment.Kind.CUT));
            } else if (event instanceof EcuEvent.PowerLost) {
                booting.add(entry.ecu());
            } else if (event instanceof EcuEvent.BootDecided && booting.remove(entry.ecu())) {
                moments.add(new Moment(entry.nanos(), Moment.Kind.BOOT_DECISION));
            } else if (event instanceof UpdateEvent.TransferStarted && interrupted.remove(entry.ecu())) {
                moments.add(new Moment(entry.nanos(), Moment.Kind.RESUMPTION));
            } else if (event instanceof EcuEvent.DownloadFailed && refusing.add(entry.ecu())) {
                moments.add(new Moment(entry.nanos(), Moment.Kind.REFUSAL));
            }
        }
        return moments.stream().distinct().toList();
    }

    private LongStream endsOf(Stride stride) {
        Class<? extends Event> kind =
                stride == Stride.CHUNK ? UpdateEvent.ChunkAccepted.class : EcuEvent.BlockInstalled.class;
        return entries.stream().filter(entry -> kind.isInstance(entry.event())).mapToLong(Recorder.Entry::nanos);
    }
}
