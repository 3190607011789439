package io.github.cputimed.autoconfigure.internal.endpoint.views;

import io.github.cputimed.internal.history.History;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.text.Text;
import io.github.cputimed.internal.timers.TimerId;
import java.util.AbstractList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.OperationResponseBody;

/**
 * A JSON object that leaves out what was not measured. As a map it needs no class of Jackson 2 or 3, and as a response
 * body it is out of reach of the application's own JSON settings.
 */
public final class Json extends LinkedHashMap<String, Object> implements OperationResponseBody {

    private static final long serialVersionUID = 1;

    /** The outermost object of a response. */
    public static Json document() {
        return new Json().with("timeUnit", "seconds");
    }

    /** An array whose objects are made as the writer comes to them, so that thousands are never in memory at once. */
    public static <T> List<Json> array(List<T> items, Function<T, Json> view) {
        return new AbstractList<>() {
            @Override
            public Json get(int index) {
                return view.apply(items.get(index));
            }

            @Override
            public int size() {
                return items.size();
            }
        };
    }

    public static List<Json> frames(List<StackTraceElement> frames) {
        return frames.stream()
                .map(frame -> new Json()
                        .with("class", Text.label(frame.getClassName(), 300))
                        .with("method", Text.label(frame.getMethodName(), 200))
                        .amount("line", frame.getLineNumber()))
                .toList();
    }

    public Json with(String key, @Nullable Object value) {
        if (value != null) {
            put(key, value);
        }
        return this;
    }

    /** Leaves out a negative value, which means absent, and NaN. */
    public Json seconds(String key, double nanos) {
        return with(key, nanos >= 0 ? nanos / 1e9 : null);
    }

    public Json amount(String key, long value) {
        return with(key, value >= 0 ? value : null);
    }

    public Json ratio(String key, double value) {
        return with(key, Double.isFinite(value) ? value : null);
    }

    /** The reasons that have any time. */
    public Json waits(ToLongFunction<Quantity> nanos) {
        Json reasons = new Json();
        Quantity.WAITS.stream()
                .filter(reason -> nanos.applyAsLong(reason) > 0)
                .forEach(reason -> reasons.seconds(reason.reason(), (double) nanos.applyAsLong(reason)));
        return with("wait", reasons.isEmpty() ? null : reasons);
    }

    public Json id(TimerId id) {
        return with("name", id.name()).with("class", id.className()).with("method", id.method());
    }

    /** The span that a period really covers. */
    public Json span(History.Kept kept) {
        return with("from", kept.from().toString()).with("to", kept.to().toString());
    }

    /** Leaves out false. */
    public Json flag(String key, boolean value) {
        return with(key, value ? true : null);
    }

    Json tags(List<String> keys, List<String> values) {
        Json tags = new Json();
        for (int i = 0; i < keys.size(); i++) {
            tags.put(keys.get(i), values.get(i));
        }
        return with("tags", tags);
    }
}
