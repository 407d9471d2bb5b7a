package otasim.gateway.update;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import otasim.delta.InvalidInputException;
import otasim.delta.image.AddressRange;
import otasim.gateway.sequence.KeyFunction;
import otasim.gateway.sequence.Programming;
import otasim.gateway.sequence.Step;
import otasim.gateway.sequence.Template;
import otasim.link.profile.LinkProfile;
import otasim.link.uds.Fault;
import otasim.link.uds.Message;
import otasim.link.uds.NegativeCode;
import otasim.link.uds.Service;

/** Carries out the steps of a sequence, in a simulation and on a live bus alike. */
final class Interpreter {
    private static final long KEY_POLL_NANOS = 5_000_000;
    private static final int CHUNK_HEADER_BYTES = 2;

    /** A multiple of the usual program units. */
    private static final int PAGE_BYTES = 256;

    private final Dialogue dialogue;
    private final Programming programming;
    private final Payload payload;
    private final int today;
    private UpdateEvent.Step phase = UpdateEvent.Step.ASKING_STATUS;
    private Optional<UpdateEvent.TransferStarted> unannounced;

    /** {@code transfer} is announced when the first step begins that changes the flash. */
    Interpreter(Dialogue dialogue, Programming programming, Payload payload, UpdateEvent.TransferStarted transfer) {
        this.dialogue = dialogue;
        this.programming = programming;
        this.payload = payload;
        today = programming.today().getAsInt();
        unannounced = Optional.of(transfer);
    }

    void run(List<Task> tasks, Runnable done) {
        programming.sequence().testerPresentNanos().ifPresent(this::keepAliveAfter);
        inTurn(tasks, 0, this::run, done);
    }

    private void keepAliveAfter(long periodNanos) {
        dialogue.timers().timeout(periodNanos, () -> {
            dialogue.client().keepAlive();
            keepAliveAfter(periodNanos);
        });
    }

    private void run(Task task, Runnable done) {
        Step step = task.step();
        announce(task);
        long afterNanos = step.times().totalNanos(task.part().workBytes());
        Runnable finish = () -> {
            if (phase == UpdateEvent.Step.RESETTING && payload instanceof Payload.Plain) {
                dialogue.awaitRestart();
            }
            if (afterNanos == 0) {
                done.run();
            } else {
                dialogue.emit(new UpdateEvent.Waiting(afterNanos));
                dialogue.timers().timeout(afterNanos, done);
            }
        };
        if (step.action() instanceof Step.Send send) {
            inTurn(
                    task.ranges(),
                    0,
                    (range, next) -> send(task, send, formsOf(send, task.part()), range, Optional.empty(), next),
                    finish);
        } else if (step.action() instanceof Step.Unlock unlock) {
            unlock(unlock.level(), finish);
        } else if (step.action() instanceof Step.Download download) {
            inTurn(
                    task.part().pieces(),
                    0,
                    (piece, next) -> download(download, task.part().only(piece), piece, next),
                    finish);
        } else {
            finish.run();
        }
    }

    private void announce(Task task) {
        dialogue.beginStep(task.step().name());
        if (task.phase() != phase) {
            phase = task.phase();
            dialogue.emit(new UpdateEvent.StepStarted(phase));
        }
        if (task.part().kind() != Part.Kind.DRIVER
                && (task.step().erases() || task.step().action() instanceof Step.Download)) {
            unannounced.ifPresent(dialogue::emit);
            unannounced = Optional.empty();
        }
    }

    /** A patch carries better checksums of its own, and a CRC that the bus has garbled would cost the finished image. */
    private static List<Template> formsOf(Step.Send send, Part part) {
        List<Template> withoutCrc = send.forms().stream()
                .filter(form -> !form.uses(Template.Field.CRC32))
                .toList();
        return part.kind() == Part.Kind.PATCH && !withoutCrc.isEmpty() ? withoutCrc : send.forms();
    }

    /** If the ECU knows no form, its refusal of the first is reported: {@code failAsFirst} does that. */
    private void send(
            Task task,
            Step.Send send,
            List<Template> forms,
            AddressRange range,
            Optional<Runnable> failAsFirst,
            Runnable next) {
        byte[] request = task.part().fill(forms.get(0), range, today);
        dialogue.exchange(request, send.functional(), reply -> {
            Runnable fail = () -> dialogue.fail(request, reply);
            boolean isUnknown = reply instanceof Reply.Negative negative && isUnknown(negative.code());
            if (reply instanceof Reply.Suppressed
                    || (reply instanceof Reply.Positive positive
                            && agree(positive.bytes(), task.part().fill(send.expected(), range, today)))) {
                adoptTimes(reply);
                next.run();
            } else if (isUnknown && forms.size() > 1) {
                send(task, send, forms.subList(1, forms.size()), range, failAsFirst.or(() -> Optional.of(fail)), next);
            } else if (task.step().optional() && mayBeSkipped(reply, task, send)) {
                dialogue.emit(new UpdateEvent.StepSkipped(Dialogue.shown(request)));
                next.run();
            } else {
                failAsFirst.filter(first -> isUnknown).orElse(fail).run();
            }
        });
    }

    private static boolean isUnknown(int code) {
        return code == NegativeCode.INCORRECT_LENGTH.code()
                || (NegativeCode.meansNotSupported(code) && code != NegativeCode.SERVICE_NOT_IN_THIS_SESSION.code());
    }

    private boolean mayBeSkipped(Reply reply, Task task, Step.Send send) {
        boolean isWriting = task.phase() == UpdateEvent.Step.TRANSFERRING || task.phase() == UpdateEvent.Step.CHECKING;
        if (!(reply instanceof Reply.Negative negative)) {
            // No ECU answers a functional request that it lacks.
            return reply instanceof Reply.Silence && send.functional() && !isWriting;
        }
        int code = negative.code();
        if (isWriting) {
            // A wrong length means a check that the ECU has and may insist on. A lost session means a restart.
            return isUnknown(code) && code != NegativeCode.INCORRECT_LENGTH.code();
        }
        // An application that has just started refuses much, which is no reason to erase it again.
        return dialogue.awaitsRestart()
                || isUnknown(code)
                || code == NegativeCode.SERVICE_NOT_IN_THIS_SESSION.code()
                || code == NegativeCode.SECURITY_ACCESS_DENIED.code();
    }

    /** Many ECUs report success by repeating the request's head, with no status after it. */
    private static boolean agree(byte[] answer, byte[] expected) {
        int length = Math.min(answer.length, expected.length);
        boolean isBare = answer.length == 1 + Service.echoedBytesOf((answer[0] & 0xFF) - Service.RESPONSE_OFFSET);
        return (length == expected.length || isBare) && Arrays.equals(answer, 0, length, expected, 0, length);
    }

    /** The link profile gives the times of otasim's own ECU. Another maker's may need longer, and says so. */
    private void adoptTimes(Reply reply) {
        if (payload instanceof Payload.Plain && reply instanceof Reply.Positive positive) {
            dialogue.client().allowAnnouncedTimes(positive.bytes());
        }
    }

    private void unlock(int level, Runnable next) {
        dialogue.send(Service.SECURITY_ACCESS.request().u8(level).toBytes(), response -> {
            byte[] seed = Arrays.copyOfRange(response, 2, response.length);
            // A seed of zeros says that the ECU is unlocked already.
            if (Arrays.equals(seed, new byte[seed.length])) {
                next.run();
            } else {
                sendKey(level, programming.keys().begin(level, seed), next);
            }
        });
    }

    private void sendKey(int level, KeyFunction.Pending pending, Runnable next) {
        Optional<byte[]> key;
        try {
            key = pending.poll();
        } catch (InvalidInputException e) {
            String reason = String.valueOf(e.getMessage());
            // The demonstration key fails only on a seed of another length, which the bus may have garbled.
            dialogue.end(new End.Refused(
                    reason, Fault.NONE, programming.keys() == KeyFunction.DEMO ? End.Refused.NO_LIMIT : 1));
            return;
        }
        key.ifPresentOrElse(
                ready -> dialogue.send(
                        Service.SECURITY_ACCESS
                                .request()
                                .u8(level + 1)
                                .bytes(ready)
                                .toBytes(),
                        response -> next.run()),
                () -> dialogue.timers().timeout(KEY_POLL_NANOS, () -> sendKey(level, pending, next)));
    }

    private void download(Step.Download download, Part part, Piece piece, Runnable next) {
        byte[] request = part.fill(download.request(), piece.range(), today);
        if (part.kind() == Part.Kind.PATCH && payload instanceof Payload.OfPatch patch) {
            request[1] = (byte) patch.mode().format();
        }
        Runnable exit = () -> download.exit()
                .ifPresentOrElse(
                        form -> dialogue.send(part.fill(form, piece.range(), today), response -> next.run()), next);
        dialogue.send(request, response -> transfer(part, piece, 0, chunkBytesIn(response), exit));
    }

    /** The granted length counts the service id and the block counter. An answer that gives none leaves it to the link. */
    private int chunkBytesIn(byte[] response) {
        int lengthBytes = Math.min(Math.max(0, response.length - 2), Integer.BYTES);
        long granted = Message.number(response, response.length - lengthBytes, lengthBytes) - CHUNK_HEADER_BYTES;
        LinkProfile link = dialogue.client().link();
        if (granted > link.chunkBytes()
                && link.chunkBytes() == link.maxChunkBytes()
                && link.chunkBytes() > PAGE_BYTES) {
            // The transport's own limit is odd, and many bootloaders program each chunk as it comes.
            return link.chunkBytes() / PAGE_BYTES * PAGE_BYTES;
        }
        return granted < 1 ? link.chunkBytes() : (int) Math.min(granted, link.chunkBytes());
    }

    private void transfer(Part part, Piece piece, int position, int chunkBytes, Runnable done) {
        if (position == piece.length()) {
            done.run();
            return;
        }
        int length = Math.min(chunkBytes, piece.length() - position);
        Message request = Service.TRANSFER_DATA.request().u8(position / chunkBytes + 1);
        piece.appendTo(request, position, length);
        dialogue.send(request.toBytes(), response -> {
            if (part.kind() != Part.Kind.DRIVER) {
                dialogue.emit(new UpdateEvent.ChunkAccepted(piece.progressAt(position + length), payload.bytes()));
            }
            transfer(part, piece, position + length, chunkBytes, done);
        });
    }

    private static <T> void inTurn(List<T> items, int index, BiConsumer<T, Runnable> work, Runnable done) {
        if (index == items.size()) {
            done.run();
        } else {
            work.accept(items.get(index), () -> inTurn(items, index + 1, work, done));
        }
    }
}
