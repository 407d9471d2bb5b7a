package otasim.ecu.uds;

import java.util.HashSet;
import java.util.Set;
import java.util.function.BooleanSupplier;
import otasim.link.bus.BackgroundMessage;
import otasim.link.can.FramePort;
import otasim.link.clock.Scheduler;
import otasim.link.uds.Identifiers;
import otasim.link.uds.NegativeCode;

/** Service 0x28, and the application's cyclic frames, which it switches off and on. */
final class Communication {

    private static final int MESSAGE_KINDS = 0x03;

    private final UdsServer.Parts ecu;
    private final Scheduler scheduler;
    private final FramePort port;
    private final BooleanSupplier isApplicationRunning;
    private final Set<BackgroundMessage> waitingForBus = new HashSet<>();
    private boolean silenced;

    Communication(UdsServer.Parts ecu, Scheduler scheduler, FramePort port, BooleanSupplier isApplicationRunning) {
        this.ecu = ecu;
        this.scheduler = scheduler;
        this.port = port;
        this.isApplicationRunning = isApplicationRunning;
    }

    void start() {
        ecu.diagnostics().frames().forEach(this::sendInCycles);
    }

    void resume() {
        silenced = false;
    }

    void control(Request request) {
        if (!request.accept(0, Identifiers.DISABLE_RX_AND_TX, 3)) {
            return;
        }
        if ((request.u8(2) & MESSAGE_KINDS) == 0) {
            request.refuse(NegativeCode.REQUEST_OUT_OF_RANGE);
            return;
        }
        if ((request.u8(2) & Identifiers.NORMAL_MESSAGES) != 0) {
            silenced = (request.subFunction() & Identifiers.DISABLE_TX_BIT) != 0;
            if ((request.subFunction() & Identifiers.DISABLE_RX_BIT) != 0 && isApplicationRunning.getAsBoolean()) {
                ecu.troubleCodes().log(TroubleCodes.Code.LOST_COMMUNICATION);
            }
        }
        request.answer(request.positive());
    }

    /** Ends with the application, which only a reset starts again. A frame that still waits for the bus is not doubled. */
    private void sendInCycles(BackgroundMessage message) {
        if (isApplicationRunning.getAsBoolean()) {
            if (!silenced && waitingForBus.add(message)) {
                port.reply(message.frame(), () -> waitingForBus.remove(message));
            }
            scheduler.timeout(message.periodNanos(), () -> sendInCycles(message));
        }
    }
}
