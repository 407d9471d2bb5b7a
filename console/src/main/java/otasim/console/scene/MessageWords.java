package otasim.console.scene;

import otasim.link.uds.Fault;
import otasim.link.uds.Identifiers;
import otasim.link.uds.NegativeCode;
import otasim.link.uds.Service;
import otasim.link.uds.UpdateStatus;

/** Says a UDS message as a person would, from its first bytes. */
final class MessageWords {
    /** While too little of a message has crossed the bus to tell what it is. */
    private static final String UNFINISHED = "…";

    private MessageWords() {}

    static String of(FrameMeaning message) {
        if (message.headBytes() == 0) {
            return UNFINISHED;
        }
        if (message.fromGateway()) {
            return Service.withId(message.byteAt(0))
                    .map(service -> request(service, message))
                    .orElse("Another request");
        }
        if (message.byteAt(0) == NegativeCode.MARKER) {
            return message.headBytes() <= 2 ? UNFINISHED : refusal(message.byteAt(2));
        }
        return Service.withId(message.byteAt(0) - Service.RESPONSE_OFFSET)
                .map(service -> answer(service, message))
                .orElse("Done");
    }

    private static String request(Service service, FrameMeaning message) {
        int sub = message.byteAt(1) & ~Service.SUPPRESS_BIT;
        return switch (service) {
            case READ_DATA -> question(message.identifierAt(1));
            case SESSION_CONTROL ->
                sub == Identifiers.PROGRAMMING_SESSION
                        ? "Start your bootloader"
                        : sub == Identifiers.EXTENDED_SESSION ? "Get ready for service work" : "Go back to normal";
            case SECURITY_ACCESS -> sub % 2 == 1 ? "Give me a challenge" : "Here is my answer to it";
            case WRITE_DATA ->
                message.identifierAt(1) == Identifiers.CERTIFICATE
                        ? "Here is the image's signature"
                        : "Note who programs you";
            case ROUTINE_CONTROL -> routine(message.identifierAt(2));
            case REQUEST_DOWNLOAD -> "Get ready to receive";
            case TRANSFER_DATA -> "Here is the next chunk";
            case TRANSFER_EXIT -> "That was all";
            case ECU_RESET -> "Restart";
            case TESTER_PRESENT -> "I am still here";
            case COMMUNICATION_CONTROL -> sub == 0 ? "Send your usual messages again" : "Keep quiet on the bus";
            case CONTROL_DTC_SETTING -> sub == Identifiers.DTC_ON ? "Record faults again" : "Stop recording faults";
            case CLEAR_DTCS -> "Forget your recorded faults";
            case READ_DTCS -> "Which faults have you recorded?";
            case REQUEST_UPLOAD -> "Get ready to send";
        };
    }

    private static String question(int identifier) {
        return switch (identifier) {
            case Identifiers.UPDATE_STATUS -> "Where do you stand?";
            case Identifiers.LAST_FAULT -> "What went wrong?";
            case Identifiers.IMAGE_DIGEST -> "Which image do you hold?";
            case Identifiers.STANDBY_STATUS -> "What have you stored so far?";
            default -> "Tell me about yourself";
        };
    }

    private static String routine(int identifier) {
        return switch (identifier) {
            case Identifiers.CHECK_MEMORY -> "Check the new image";
            case Identifiers.ERASE_MEMORY -> "Erase your flash";
            case Identifiers.CHECK_PRECONDITIONS -> "May I program you now?";
            case Identifiers.CHECK_DEPENDENCIES -> "Do all parts fit together?";
            case Identifiers.ACTIVATE -> "Switch to the new image";
            case Identifiers.SWAP_BACK -> "Switch back to the old image";
            default -> "Run a routine";
        };
    }

    private static String answer(Service service, FrameMeaning message) {
        return switch (service) {
            case READ_DATA -> message.headBytes() < Integer.BYTES ? UNFINISHED : data(message);
            case SECURITY_ACCESS ->
                message.headBytes() < 2
                        ? UNFINISHED
                        : message.byteAt(1) % 2 == 1 ? "Here is a random number" : "Correct, I am unlocked";
            case REQUEST_DOWNLOAD -> "Ready";
            case TRANSFER_DATA, WRITE_DATA -> "Got it";
            case ROUTINE_CONTROL, TRANSFER_EXIT -> "Done";
            default -> "All right";
        };
    }

    private static String data(FrameMeaning message) {
        return switch (message.identifierAt(1)) {
            case Identifiers.UPDATE_STATUS -> status(message.byteAt(3));
            case Identifiers.LAST_FAULT ->
                message.byteAt(3) == Fault.NONE.toBytes()[0] ? "Nothing that I know of" : "Here is why I refused";
            default -> "Here it is";
        };
    }

    private static String status(int stateByte) {
        byte[] status = new byte[UpdateStatus.BYTES];
        status[0] = (byte) stateByte;
        return UpdateStatus.parse(status, 0)
                .map(parsed -> switch (parsed.state()) {
                    case RUNNING -> "My application is running";
                    case INSTALLED -> "I hold a whole image";
                    case UPDATING -> "I am in the middle of an update";
                    case NEEDS_WHOLE_BLOCK -> "I have lost a block";
                    case NO_IMAGE -> "I have no image";
                    case INSTALLING -> "I am installing by myself";
                    case ON_TRIAL -> "My application is on trial";
                    case REJECTED -> "My new application has failed";
                })
                .orElse("Here it is");
    }

    private static String refusal(int code) {
        return code == NegativeCode.RESPONSE_PENDING.code() || code == NegativeCode.BUSY_REPEAT_REQUEST.code()
                ? "Busy, please wait"
                : "No, I refuse that";
    }
}
