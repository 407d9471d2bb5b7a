package otasim.gateway.http;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.Objects;

/** Thrown by a handler to answer with an error. */
public final class HttpProblem extends RuntimeException {
    /**
     * The body of every error.
     *
     * @param reason a code for programs
     * @param message the cause and the fix
     */
    public record Body(String reason, String message) {}

    private final int status;
    private final String reason;

    public HttpProblem(int status, String reason, String message) {
        super(message, null, false, false);
        this.status = status;
        this.reason = reason;
    }

    public static HttpProblem badRequest(String message) {
        return new HttpProblem(400, "bad_request", message);
    }

    public static HttpProblem notFound(String message) {
        return new HttpProblem(404, "not_found", message);
    }

    /** Java tells a full disk from other failures only by a message in the system's language. */
    static HttpProblem storage(IOException cause) {
        String detail = cause instanceof FileSystemException failure ? failure.getReason() : cause.getMessage();
        return new HttpProblem(
                507,
                "storage_failed",
                "the server cannot store this: " + Objects.requireNonNullElse(detail, "its folder cannot be written")
                        + ". Make room on its disk, and send it again");
    }

    Response response() {
        Response response = Response.json(status, new Body(reason, String.valueOf(getMessage())));
        return status == 401 ? response.withHeader("WWW-Authenticate", "Bearer") : response;
    }
}
