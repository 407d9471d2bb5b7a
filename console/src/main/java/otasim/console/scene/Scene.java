package otasim.console.scene;

import java.util.List;
import java.util.Optional;

/** One instant of an update, in words and states that a page only has to draw. */
public record Scene(
        long atNanos,
        Caption caption,
        Optional<PackageCard> parcel,
        GatewayCard gateway,
        BusCard bus,
        List<EcuCard> ecus) {}
