package io.github.cputimed.autoconfigure.internal.endpoint.views;

import io.github.cputimed.autoconfigure.internal.methods.patterns.BeanPattern;
import io.github.cputimed.autoconfigure.internal.methods.woven.AgentAccess;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;

/** Adds and removes the patterns of {@code cputimed.weave} in a running application. */
public final class PatternRequests {

    private static final int MAX_LENGTH = 500;

    private PatternRequests() {}

    static Json json(AgentAccess weave) {
        return new Json()
                .with("agent", weave.isOn())
                .with(
                        "patterns",
                        weave.patterns().entrySet().stream()
                                .map(each -> json(each.getKey(), each.getValue()))
                                .toList());
    }

    public static WebEndpointResponse<Object> add(
            AgentAccess weave, String path, @Nullable String text, int timerLimit) {
        return checked(path, text, pattern -> {
            boolean isNew = !weave.patterns().containsKey(pattern.toString());
            int methods = weave.add(pattern, timerLimit);
            if (methods == 0) {
                if (isNew) {
                    weave.remove(pattern.toString());
                }
                return Responses.badRequest(
                        "The pattern matches no method that can be woven. Without a part after '#' it means"
                                + " public methods, and a class stands only for the methods that it declares itself.");
            }
            return Responses.json(json(pattern.toString(), methods));
        });
    }

    public static WebEndpointResponse<Object> remove(AgentAccess weave, String path, @Nullable String text) {
        return checked(
                path,
                text,
                pattern -> weave.remove(pattern.toString())
                        ? new WebEndpointResponse<>(WebEndpointResponse.STATUS_NO_CONTENT)
                        : Responses.notFound("No such pattern is woven."));
    }

    private static WebEndpointResponse<Object> checked(
            String path, @Nullable String text, Function<BeanPattern, WebEndpointResponse<Object>> change) {
        if (!path.equals("weave")) {
            return Responses.notFound("Only the endpoint itself and its path weave take writes.");
        }
        if (text == null || text.isBlank() || text.length() > MAX_LENGTH) {
            return Responses.badRequest(
                    "It needs a pattern of at most " + MAX_LENGTH + " characters, such as com.acme.Parser#parse.");
        }
        try {
            return change.apply(BeanPattern.parse(AgentAccess.PROPERTY, text.strip()));
        } catch (IllegalArgumentException refused) {
            return Responses.badRequest("The pattern is refused. " + refused.getMessage());
        }
    }

    private static Json json(String pattern, int methods) {
        return new Json().with("pattern", pattern).with("methods", methods);
    }
}
