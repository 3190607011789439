package io.github.cputimed.autoconfigure.internal.endpoint;

import io.github.cputimed.autoconfigure.internal.app.TimingRuntime;
import io.github.cputimed.internal.history.History;
import java.time.Duration;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;

/** Reads the parameters {@code last} and {@code ago}, and refuses a period that cannot be given. */
record Periods(TimingRuntime running) {
    /** Without either parameter, the period is all time. */
    WebEndpointResponse<Object> over(
            @Nullable String last, @Nullable String ago, Function<History.Kept, WebEndpointResponse<Object>> view) {
        Duration length = last == null ? null : Responses.duration(last);
        Duration since = ago == null || ago.matches("0+[a-z]*") ? Duration.ZERO : Responses.duration(ago);
        if (last != null && length == null) {
            return Responses.badRequest("The parameter last must be a time above zero, such as 60s or 5m.");
        }
        if (since == null || (ago != null && length == null)) {
            return Responses.badRequest(
                    "The parameter ago must be a time, such as 60s or 5m, and needs the parameter last.");
        }
        running.refresh();
        History history = running.engine().history();
        WebEndpointResponse<Object> response =
                length == null ? history.read(null, view) : history.read(length, since, view);
        return response != null
                ? response
                : Responses.badRequest("That much was not kept: the history is " + History.LONGEST.toMinutes()
                        + " minutes at most, and less with very many busy timers. It now goes back "
                        + history.length().toSeconds()
                        + " seconds, so last and ago must fit in that. Leave them out for all figures.");
    }

    static Json dated(Json document, History.Kept kept) {
        return kept.period().isAll()
                ? document
                : document.seconds("period", (double) kept.nanos())
                        .seconds("ago", kept.ago() > 0 ? (double) kept.ago() : Double.NaN);
    }
}
