package otasim.sim.result;

import java.util.List;
import java.util.Optional;
import otasim.gateway.status.CampaignStatus;

/**
 * How a push ended.
 *
 * @param outcome deferred, accepted or installed; or refused, failed, cancelled or unanswered, which have a reason and a message
 * @param ecus as the campaign last reported them, if it was waited for
 */
public record PushResult(
        String outcome,
        Optional<String> packageId,
        Optional<Long> campaign,
        Optional<String> reason,
        Optional<String> message,
        List<CampaignStatus.Ecu> ecus) {}
