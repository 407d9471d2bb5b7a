package otasim.link.transport;

import java.util.Optional;
import java.util.OptionalInt;
import otasim.link.can.CanIds;

/**
 * How ISO-TP messages find their receiver.
 *
 * @param firstEcu the ids of the first ECU on the bus, if they are not the usual ones
 * @param functionalId the id that every ECU hears, if it is not the usual one
 * @param extension present for extended addressing
 */
public record Addressing(Optional<CanIds> firstEcu, OptionalInt functionalId, Optional<Extension> extension) {
    public static final Addressing NORMAL = new Addressing(Optional.empty(), OptionalInt.empty(), Optional.empty());

    /** With extended addressing, the first byte of each frame names its receiver. */
    public record Extension(int ecuAddress, int testerAddress) {
        /** An ECU takes a functional frame with any address, since makers differ. */
        public static final int FUNCTIONAL_ADDRESS = 0xDF;

        public int of(Role receiver) {
            return receiver == Role.ECU ? ecuAddress : testerAddress;
        }
    }

    public int functionalId(boolean extendedIds) {
        return functionalId.orElse(extendedIds ? 0x18DB33F1 : 0x7DF);
    }

    /** How many bytes of each frame the address takes. */
    public int addressBytes() {
        return extension.isPresent() ? 1 : 0;
    }
}
