package otasim.gateway.network;

import otasim.link.bus.BusSettings;
import otasim.link.wire.WireAddress;

/** One bus, where its SLCAN adapter is found, and the budget to which its frames are paced. */
public record BusLine(String name, WireAddress address, BusSettings pace, long seed) {}
