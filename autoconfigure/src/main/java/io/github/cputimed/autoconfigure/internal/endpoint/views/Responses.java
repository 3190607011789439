package io.github.cputimed.autoconfigure.internal.endpoint.views;

import java.nio.charset.StandardCharsets;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.util.MimeType;
import org.springframework.util.MimeTypeUtils;

/** The endpoint's answers. A refusal is one too, as Boot would hide the message of an exception from the client. */
public final class Responses {
    private static final int METHOD_NOT_ALLOWED = 405;

    private Responses() {}

    public static WebEndpointResponse<Object> json(Json document) {
        return new WebEndpointResponse<>(document, MimeTypeUtils.APPLICATION_JSON);
    }

    public static WebEndpointResponse<Object> text(String subtype, String body) {
        return response(WebEndpointResponse.STATUS_OK, subtype, body);
    }

    public static WebEndpointResponse<Object> binary(byte[] body) {
        return new WebEndpointResponse<>(body, MimeTypeUtils.APPLICATION_OCTET_STREAM);
    }

    public static WebEndpointResponse<Object> badRequest(String reason) {
        return refusal(WebEndpointResponse.STATUS_BAD_REQUEST, reason);
    }

    public static WebEndpointResponse<Object> notFound(String reason) {
        return refusal(WebEndpointResponse.STATUS_NOT_FOUND, reason);
    }

    public static WebEndpointResponse<Object> readOnly() {
        return refusal(METHOD_NOT_ALLOWED, "Writes need management.endpoint.cputimed.access=unrestricted.");
    }

    public static WebEndpointResponse<Object> refusal(int status, String reason) {
        return response(status, "plain", reason + "\n");
    }

    private static WebEndpointResponse<Object> response(int status, String subtype, String body) {
        return new WebEndpointResponse<>(
                body.getBytes(StandardCharsets.UTF_8), status, new MimeType("text", subtype, StandardCharsets.UTF_8));
    }
}
