package otasim.gateway.network;

import com.google.protobuf.ByteString;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import otasim.gateway.ota.PackageFormat;
import otasim.gateway.update.Reply;
import otasim.gateway.update.UdsClient;
import otasim.link.uds.Identifiers;
import otasim.link.uds.Message;
import otasim.link.uds.NegativeCode;
import otasim.link.uds.Service;
import otasim.link.uds.UpdateStatus;

/**
 * Asks an ECU for its identity, one data identifier after another. Hashing takes an ECU long, so the digest of
 * {@code earlier} is kept if all else is as it was.
 */
record IdentityReader(UdsClient client, EcuSlot slot, Optional<Identity> earlier, Consumer<Optional<Identity>> then) {
    private static final int VALUE_OFFSET = 3;
    private static final int DIGEST_OFFSET = VALUE_OFFSET + Integer.BYTES;
    private static final int DIGEST_BYTES = 32;

    void start() {
        read(
                Identifiers.SERIAL_NUMBER,
                IdentityReader::text,
                id -> read(
                        Identifiers.HARDWARE_NUMBER,
                        IdentityReader::text,
                        hardware -> read(
                                Identifiers.UPDATE_STATUS,
                                response -> UpdateStatus.parse(response, VALUE_OFFSET),
                                status -> readDigest(id, hardware, status))));
    }

    private void readDigest(String id, String hardware, UpdateStatus status) {
        if (earlier.filter(known -> known.ecuId().equals(id)
                        && known.hardware().equals(hardware)
                        && known.status().equals(status))
                .isPresent()) {
            then.accept(earlier);
            return;
        }
        read(
                Identifiers.IMAGE_DIGEST,
                response -> Optional.of(response).filter(bytes -> bytes.length == DIGEST_OFFSET + DIGEST_BYTES),
                response -> {
                    int imageBytes = (int) Message.number(response, VALUE_OFFSET, Integer.BYTES);
                    ByteString digest = imageBytes == 0
                            ? ByteString.EMPTY
                            : ByteString.copyFrom(response, DIGEST_OFFSET, DIGEST_BYTES);
                    then.accept(Optional.of(new Identity(id, hardware, status, imageBytes, digest, false)));
                });
    }

    private <T> void read(int identifier, Function<byte[], Optional<T>> parser, Consumer<T> next) {
        client.request(Service.READ_DATA.request().u16(identifier).toBytes(), reply -> {
            Optional<T> value =
                    reply instanceof Reply.Positive positive ? parser.apply(positive.bytes()) : Optional.empty();
            value.ifPresentOrElse(next, () -> then.accept(foreignIfItAnswers(reply)));
        });
    }

    private Optional<Identity> foreignIfItAnswers(Reply reply) {
        boolean answers =
                reply.isFromEcu() && !reply.equals(new Reply.Negative(NegativeCode.BUSY_REPEAT_REQUEST.code()));
        return slot.declared()
                .filter(declared -> answers && slot.takesForeignEcu())
                .map(Identity::ofForeign);
    }

    private static Optional<String> text(byte[] response) {
        int length = response.length - VALUE_OFFSET;
        return length < 1 || length > PackageFormat.MAX_NAME_BYTES
                ? Optional.empty()
                : Optional.of(new String(response, VALUE_OFFSET, length, StandardCharsets.UTF_8));
    }
}
