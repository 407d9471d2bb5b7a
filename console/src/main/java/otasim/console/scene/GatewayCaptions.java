package otasim.console.scene;

import java.util.List;
import otasim.delta.patch.BlockRecord;
import otasim.gateway.update.UpdateEvent;
import otasim.sim.text.Figures;

/** Explains the steps of an update that a gateway can see for itself. */
final class GatewayCaptions {
    private GatewayCaptions() {}

    static Caption of(GatewayState gateway) {
        if (gateway.isOff()) {
            return new Caption(
                    Caption.Tone.POWER_CUT,
                    "The gateway has lost power",
                    "It keeps the package and forgets its progress. It needs none: the ECU's journal knows.");
        }
        if (gateway.setback().isPresent()) {
            return new Caption(
                    Caption.Tone.RECOVERY,
                    "The gateway starts over, from where the ECU stands",
                    cause(gateway.setback().get()));
        }
        return gateway.step()
                .map(step -> ofStep(step, gateway))
                .orElse(Caption.plain("The update waits for its turn", "The gateway is busy with other ECUs."));
    }

    static Caption refusal(String reason) {
        return Caption.ofRefusedPackage(sentence(reason));
    }

    /** A message's first sentence. The others tell someone at a command line what to do, which is no help in a picture. */
    static String cause(String message) {
        return sentence(message.split("\\. ", 2)[0]);
    }

    static String sentence(String clause) {
        return clause.isEmpty() ? "" : Figures.capitalized(clause) + ".";
    }

    private static Caption ofStep(UpdateEvent.Step step, GatewayState gateway) {
        return switch (step) {
            case ASKING_STATUS ->
                gateway.isConfirming()
                        ? Caption.plain(
                                "The gateway asks what the ECU runs now",
                                "An update is done only when the restarted ECU says so itself.")
                        : Caption.plain(
                                "The gateway asks the ECU where it stands",
                                "It assumes nothing: an earlier update may have stopped halfway.");
            case ENTERING_BOOTLOADER ->
                gateway.keepsApplicationRunning()
                        ? Caption.plain(
                                "The gateway opens a session with the ECU",
                                "The application goes on running for as long as it can.")
                        : Caption.plain(
                                "The ECU leaves its application for the bootloader",
                                "Code cannot run from flash that is about to be erased.");
            case UNLOCKING ->
                Caption.plain(
                        "The gateway unlocks the ECU",
                        "The ECU sends a random number as a challenge. Only someone who knows the secret to answer it may write its flash.");
            case TRANSFERRING ->
                gateway.hasSentAll()
                        ? Caption.plain(
                                "The whole patch has been sent",
                                "The ECU answers once it has worked through the chunks that it still holds.")
                        : headerOnItsWay(gateway);
            case CHECKING ->
                Caption.plain(
                        "The ECU checks the whole new image",
                        "Only when the checksum matches does the journal allow it to start.");
            case RESETTING ->
                Caption.plain(
                        "The gateway restarts the ECU",
                        "Boot will read the journal, and start the image that it vouches for.");
        };
    }

    private static Caption headerOnItsWay(GatewayState gateway) {
        if (!gateway.isResuming()) {
            return Caption.plain(
                    "The gateway sends the patch's header",
                    "Before it erases anything, the ECU makes sure that the patch fits its image, its blocks and its"
                            + " RAM.");
        }
        UpdateEvent.TransferStarted transfer = gateway.transfer().orElseThrow();
        List<BlockRecord> records = gateway.patch().blocks();
        if (transfer.firstRecord() == 0 && !transfer.resendsWholeBlock() && !records.isEmpty()) {
            return new Caption(
                    Caption.Tone.RECOVERY,
                    "The gateway resumes from the start",
                    "No block is installed yet, so it sends the whole patch again.");
        }
        if (transfer.firstRecord() >= records.size()) {
            return new Caption(
                    Caption.Tone.RECOVERY,
                    "The gateway resumes with the final check",
                    "Every block is installed already.");
        }
        return new Caption(
                Caption.Tone.RECOVERY,
                "The gateway resumes at block "
                        + records.get(transfer.firstRecord()).index(),
                transfer.resendsWholeBlock()
                        ? "That block's old bytes are gone, so it is sent whole instead of as a delta."
                        : "It sends the header again, and skips what is done: " + transfer.firstRecord() + " of "
                                + Figures.count(records.size(), "block") + ".");
    }
}
