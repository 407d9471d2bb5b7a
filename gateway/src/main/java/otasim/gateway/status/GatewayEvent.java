package otasim.gateway.status;

import java.util.Optional;
import otasim.gateway.update.UpdateEvent;
import otasim.gateway.update.UpdateJob;
import otasim.link.bus.BusEvent;
import otasim.link.event.Event;

/** What happens in a live gateway. Listeners are called on several threads, the buses' among them, and must not block. */
public sealed interface GatewayEvent extends Event {
    /** An adapter has come or gone. */
    record LinkChanged(LinkStatus link) implements GatewayEvent {}

    /** The inventory says something new. */
    record EcuChanged(EcuStatus ecu) implements GatewayEvent {}

    /** A package is stored, or its state has changed. */
    record PackageChanged(PackageStatus status) implements GatewayEvent {}

    /** {@code source} is "upload", or a file of the inbox. */
    record PackageRefused(String source, String reason, String message) implements GatewayEvent {}

    /** A campaign is created, or its state or that of one of its ECUs has changed. */
    record CampaignChanged(CampaignStatus campaign) implements GatewayEvent {}

    /** The ECU is about to be sent this patch, which covers so many packages. A {@code fallback} may later replace it. */
    record PatchChosen(long campaign, String ecu, long release, int packageCount, UpdateJob job)
            implements GatewayEvent {}

    /** An ECU has begun a step, or taken another hundredth of its patch. */
    record Progressed(Progress progress) implements GatewayEvent {}

    /** Each {@link UpdateEvent} and {@code ScheduleEvent} of a campaign. */
    record Updating(long campaign, String ecu, Event event) implements GatewayEvent {}

    /** Each frame, with the ECU that it is from or to. */
    record Frame(String bus, Optional<String> ecu, BusEvent.FrameSent sent) implements GatewayEvent {}
}
