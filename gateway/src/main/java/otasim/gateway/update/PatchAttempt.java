package otasim.gateway.update;

import java.util.List;
import java.util.function.Consumer;
import otasim.gateway.sequence.Programming;
import otasim.link.uds.Fault;
import otasim.link.uds.Identifiers;
import otasim.link.uds.Service;
import otasim.link.uds.UpdateStatus;

/**
 * One pass through the sequence with a patch, from wherever the ECU says that it stands. It knows nothing of earlier
 * attempts, which is why a gateway that lost power needs no memory of them either.
 */
record PatchAttempt(Dialogue dialogue, Programming programming, Payload.OfPatch payload) {
    void start() {
        dialogue.beginStep("status");
        dialogue.emit(new UpdateEvent.StepStarted(UpdateEvent.Step.ASKING_STATUS));
        readStatus(this::confirm);
    }

    private void readStatus(Consumer<UpdateStatus> next) {
        dialogue.send(
                Service.READ_DATA.request().u16(Identifiers.UPDATE_STATUS).toBytes(),
                response -> UpdateStatus.parse(response, 3)
                        .ifPresentOrElse(next, () -> dialogue.interrupt("the ECU's status was garbled")));
    }

    /** Two answers would do harm if a changed bit had made them: "done", and "send that block whole". They are read twice. */
    private void confirm(UpdateStatus status) {
        boolean done = status.state() == UpdateStatus.State.RUNNING
                && status.patchId() == payload.patch().id();
        if (!done && status.state() != UpdateStatus.State.NEEDS_WHOLE_BLOCK) {
            proceedFrom(status);
            return;
        }
        readStatus(again -> {
            if (again.equals(status)) {
                proceedFrom(status);
            } else {
                dialogue.interrupt("the ECU's status changed between two reads");
            }
        });
    }

    private void proceedFrom(UpdateStatus status) {
        dialogue.emit(new UpdateEvent.StatusRead(status));
        boolean ours = status.patchId() == payload.patch().id();
        boolean needsWholeBlock = status.state() == UpdateStatus.State.NEEDS_WHOLE_BLOCK;
        if (ours && status.state() == UpdateStatus.State.RUNNING) {
            dialogue.end(new End.Running());
        } else if (ours && status.state() == UpdateStatus.State.INSTALLED) {
            reset();
        } else if (!ours || !status.isMidway()) {
            download(status, 0, false);
        } else if (status.blocksDone() + (needsWholeBlock ? 1 : 0)
                > payload.patch().blocks().size()) {
            dialogue.interrupt("the ECU's status does not fit the patch");
        } else if (!needsWholeBlock || payload.newImage().isPresent()) {
            download(status, status.blocksDone(), needsWholeBlock);
        } else {
            dialogue.end(new End.Refused(
                    "the ECU has lost a block, and the gateway holds no image to resend it from. Send a full image",
                    Fault.NONE));
        }
    }

    private void download(UpdateStatus status, int firstRecord, boolean wholeBlock) {
        Piece piece = Piece.of(payload, firstRecord, wholeBlock);
        List<Task> tasks = Task.listOf(programming.sequence(), payload.patch(), piece).stream()
                .filter(task -> status.state() == UpdateStatus.State.RUNNING
                        || !task.step().onlyInApplication())
                .toList();
        UpdateEvent.TransferStarted transfer =
                new UpdateEvent.TransferStarted(firstRecord, wholeBlock, piece.length(), false);
        new Interpreter(dialogue, programming, payload, transfer).run(tasks, () -> dialogue.end(new End.Reset()));
    }

    private void reset() {
        dialogue.beginStep("reset");
        dialogue.emit(new UpdateEvent.StepStarted(UpdateEvent.Step.RESETTING));
        dialogue.send(
                Service.ECU_RESET.request().u8(Identifiers.HARD_RESET).toBytes(),
                response -> dialogue.end(new End.Reset()));
    }
}
