package otasim.console.scene;

import otasim.link.can.CanFrame;
import otasim.link.isotp.IsoTpFrames;
import otasim.link.stopwait.StopAndWaitFrames;
import otasim.link.transport.FramePart;

/** Reads the frames on one CAN id as a bus analyser does: from their bytes alone. */
final class FrameReader {
    private final boolean fromGateway;
    private int head;
    private int headBytes;
    private int index;

    FrameReader(boolean fromGateway) {
        this.fromGateway = fromGateway;
    }

    FrameMeaning read(CanFrame frame) {
        FramePart part = StopAndWaitFrames.partOf(frame).orElseGet(() -> IsoTpFrames.partOf(frame));
        if (part.kind() == FramePart.Kind.OPENING) {
            head = 0;
            headBytes = 0;
            index = 0;
        } else if (part.kind() == FramePart.Kind.CONTINUATION && headBytes > 0) {
            index++;
        } else {
            return new FrameMeaning(fromGateway, part.kind(), 0, 0, 0);
        }
        byte[] data = frame.data();
        for (int i = part.payloadOffset(); i < data.length && headBytes < Integer.BYTES; i++) {
            headBytes++;
            head |= (data[i] & 0xFF) << ((Integer.BYTES - headBytes) * Byte.SIZE);
        }
        return new FrameMeaning(fromGateway, part.kind(), head, headBytes, index);
    }
}
