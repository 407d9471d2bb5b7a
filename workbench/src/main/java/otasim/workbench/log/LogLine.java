package otasim.workbench.log;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.LayoutBase;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import otasim.sim.text.Quoted;

/** Time, level and message. Only a real entry starts in the first column, whatever a file name or an id holds. */
final class LogLine extends LayoutBase<ILoggingEvent> {
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("HH:mm:ss.SSS", Locale.ROOT).withZone(ZoneId.systemDefault());

    @Override
    public String doLayout(ILoggingEvent event) {
        StringBuilder entry = new StringBuilder(String.format(
                Locale.ROOT,
                "%s %-5s %s%n",
                TIME.format(event.getInstant()),
                event.getLevel(),
                visible(String.valueOf(event.getFormattedMessage()))));
        if (event.getThrowableProxy() != null) {
            ThrowableProxyUtil.asString(event.getThrowableProxy())
                    .lines()
                    .forEach(line ->
                            entry.append("    ").append(visible(line.strip())).append(System.lineSeparator()));
        }
        return entry.toString();
    }

    /** Some log viewers also break lines at Unicode's line and paragraph separators. */
    private static String visible(String text) {
        return Quoted.visible(text).replace("\u2028", "<U+2028>").replace("\u2029", "<U+2029>");
    }
}
