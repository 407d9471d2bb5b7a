package otasim.gateway.http;

import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;

/** An answer that is held whole. Its headers replace the server's defaults of the same name. */
public record Response(int status, String contentType, byte[] body, Map<String, String> headers) {

    public static Response of(String contentType, byte[] body) {
        return new Response(200, contentType, body, Map.of());
    }

    public static Response json(Record value) {
        return json(200, value);
    }

    public static Response json(int status, Record value) {
        return new Response(
                status, "application/json", (ApiJson.write(value) + "\n").getBytes(StandardCharsets.UTF_8), Map.of());
    }

    public Response withHeader(String name, String value) {
        Map<String, String> all = new LinkedHashMap<>(headers);
        all.put(name, value);
        return new Response(status, contentType, body, all);
    }
}
