package otasim.report.html;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Objects;
import otasim.delta.bytes.Checksums;

/** The files that console and reports are made of. */
public final class PageAssets {
    public static final String FOLDER = "/otasim/web/";

    private PageAssets() {}

    /** With line ends as a browser reads them, whatever a checkout made of them, since the text may be hashed. */
    public static String text(String name) {
        try (InputStream in = Objects.requireNonNull(PageAssets.class.getResourceAsStream(FOLDER + name), name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r\n", "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** How a Content-Security-Policy names one inline style or script. */
    public static String policyHash(String inline) {
        return "'sha256-"
                + Base64.getEncoder().encodeToString(Checksums.sha256(inline.getBytes(StandardCharsets.UTF_8))) + "'";
    }
}
