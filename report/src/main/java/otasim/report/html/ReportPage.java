package otasim.report.html;

import static otasim.report.markup.Markup.element;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import otasim.report.chart.Textures;
import otasim.report.document.Document;
import otasim.report.markup.Html;
import otasim.report.markup.Markup;

/** A report as one file that runs no script, and whose own policy forbids it to fetch anything. */
public final class ReportPage {
    private static final List<String> STYLESHEETS = List.of("theme.css", "findings.css", "report.css");

    private ReportPage() {}

    public static byte[] of(Document document) {
        String style = STYLESHEETS.stream()
                .map(name -> PageAssets.text("style/" + name))
                .collect(Collectors.joining());
        String head = Stream.of(
                        element("meta").with("charset", "utf-8"),
                        element("meta")
                                .with("http-equiv", "Content-Security-Policy")
                                .with(
                                        "content",
                                        "default-src 'none'; img-src data:; style-src " + PageAssets.policyHash(style)),
                        element("meta").with("name", "viewport").with("content", "width=device-width, initial-scale=1"),
                        element("link").with("rel", "icon").with("href", "data:,"),
                        element("title").text("otasim: " + document.title()))
                .map(Html::of)
                .collect(Collectors.joining());
        Markup body = element("body")
                .add(
                        Textures.definitions(),
                        element("main")
                                .add(
                                        element("p", "brand").text("otasim report"),
                                        element("h1").text(document.title()),
                                        HtmlLayout.of(document)));
        return ("<!doctype html>\n<html lang=\"en\"><head>" + head + "<style>" + style + "</style></head>"
                        + Html.of(body) + "</html>\n")
                .getBytes(StandardCharsets.UTF_8);
    }
}
