package otasim.console;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Pattern;
import otasim.gateway.http.Response;
import otasim.gateway.http.Route;
import otasim.report.html.PageAssets;

/** Serves the page and its assets, all from the jar. */
final class PageRoutes {
    private static final Pattern IMPORT_MAP =
            Pattern.compile("<script type=\"importmap\">(.*?)</script>", Pattern.DOTALL);

    private PageRoutes() {}

    /** The page asks for the offer first, and learns from it what this server can show. */
    static List<Route> of(Record offer) {
        String page = PageAssets.text("index.html");
        Response index = Response.of("text/html; charset=utf-8", page.getBytes(StandardCharsets.UTF_8))
                .withHeader("Content-Security-Policy", policy(page))
                .withHeader("Referrer-Policy", "no-referrer");
        return List.of(
                Route.get("/", request -> index),
                Route.get("/console/api/offer", request -> PageJson.of(offer)),
                Route.assets("/console/js/", PageAssets.FOLDER + "js/"),
                Route.assets("/console/style/", PageAssets.FOLDER + "style/"),
                Route.assets("/console/preact/", "/META-INF/resources/webjars/preact/10.28.0/"),
                Route.assets("/console/htm/", "/META-INF/resources/_static/htm/3.1.1/"));
    }

    /** With Trusted Types required and no policy to make any, no script can turn a string into markup. */
    private static String policy(String page) {
        String importMap =
                IMPORT_MAP.matcher(page).results().findFirst().orElseThrow().group(1);
        return "default-src 'none'; script-src 'self' " + PageAssets.policyHash(importMap)
                + "; style-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none';"
                + " frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'";
    }
}
