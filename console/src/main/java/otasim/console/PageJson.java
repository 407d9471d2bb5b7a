package otasim.console;

import otasim.gateway.http.Response;
import tools.jackson.databind.cfg.EnumFeature;
import tools.jackson.databind.json.JsonMapper;

/** JSON as the page's scripts take it. It is no public interface, and changes with them. */
final class PageJson {
    private static final JsonMapper MAPPER =
            JsonMapper.builder().enable(EnumFeature.WRITE_ENUMS_TO_LOWERCASE).build();

    private PageJson() {}

    static Response of(Record value) {
        return Response.of("application/json", MAPPER.writeValueAsBytes(value));
    }
}
