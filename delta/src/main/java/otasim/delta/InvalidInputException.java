package otasim.delta;

/** Something a user gave us cannot be used. The message names the cause and the fix, and is shown as it is. */
public class InvalidInputException extends RuntimeException {
    public InvalidInputException(String message) {
        super(message);
    }

    public InvalidInputException(String message, Throwable cause) {
        super(message, cause);
    }
}
