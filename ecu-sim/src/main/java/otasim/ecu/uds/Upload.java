package otasim.ecu.uds;

import otasim.link.uds.NegativeCode;

/** What lies between RequestUpload and RequestTransferExit: the ECU sends a range of its flash. */
final class Upload {
    private final byte[] bytes;
    private final int chunkBytes;
    private int chunksSent;

    Upload(byte[] bytes, int chunkBytes) {
        this.bytes = bytes;
        this.chunkBytes = chunkBytes;
    }

    boolean isComplete() {
        return (long) chunksSent * chunkBytes >= bytes.length;
    }

    /** A repeated counter gets the same chunk again. */
    void transferData(Request request) {
        boolean isRepeat = chunksSent > 0 && request.u8(1) == (chunksSent & 0xFF);
        if (request.length() != 2) {
            request.refuse(NegativeCode.INCORRECT_LENGTH);
        } else if (!isRepeat && isComplete()) {
            request.refuse(NegativeCode.REQUEST_SEQUENCE_ERROR);
        } else if (!isRepeat && request.u8(1) != ((chunksSent + 1) & 0xFF)) {
            request.refuse(NegativeCode.WRONG_BLOCK_COUNTER);
        } else {
            chunksSent += isRepeat ? 0 : 1;
            int start = (chunksSent - 1) * chunkBytes;
            request.answer(request.positive()
                    .u8(request.u8(1))
                    .bytes(bytes, start, Math.min(chunkBytes, bytes.length - start)));
        }
    }
}
