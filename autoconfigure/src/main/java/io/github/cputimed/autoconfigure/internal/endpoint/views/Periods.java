package io.github.cputimed.autoconfigure.internal.endpoint.views;

import io.github.cputimed.autoconfigure.internal.app.TimingRuntime;
import io.github.cputimed.internal.history.History;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.convert.DurationStyle;

/** The period that a request asks for, as {@code last} and {@code ago} or as {@code from} and {@code to}. Without any, it is all time. */
public record Periods(
        @Nullable String last,
        @Nullable String ago,
        @Nullable String from,
        @Nullable String to) {
    private static final Duration LONGEST_WAIT = Duration.ofMinutes(2);
    private static final Duration LIVE = Duration.ofSeconds(90);

    public static Periods ofTheLast(String length) {
        return new Periods(length, null, null, null);
    }

    public Periods orTheLast(String length) {
        return last == null && from == null && to == null ? new Periods(length, ago, null, null) : this;
    }

    /** Waits for so long, and returns the period since the wait began. */
    Periods afterWaitingFor(String seconds, TimingRuntime running) {
        Duration length = duration(seconds);
        if (length == null
                || length.isZero()
                || length.compareTo(LONGEST_WAIT) > 0
                || Stream.of(last, ago, from, to).anyMatch(Objects::nonNull)) {
            throw Refusal.badRequest("The parameter seconds must be from 1 to " + LONGEST_WAIT.toSeconds()
                    + ", and goes with no other period.");
        }
        running.refresh();
        History history = running.engine().history();
        Instant start = history.edgeFor(length);
        try {
            Thread.sleep(length.toMillis());
        } catch (InterruptedException stopping) {
            Thread.currentThread().interrupt();
        }
        return new Periods(null, null, start.toString(), null);
    }

    /** No slice of history is cut while the view reads. */
    public <T> T over(TimingRuntime running, Function<History.Kept, T> view) {
        running.refresh();
        T answer = ifKept(running.engine().history(), view);
        if (answer == null) {
            throw Refusal.badRequest(whyNotKept(running.engine().history()));
        }
        return answer;
    }

    /** Null where the period was not kept. */
    public <T> @Nullable T ifKept(History history, Function<History.Kept, T> view) {
        if (from != null || to != null) {
            if (from == null || last != null || ago != null) {
                throw Refusal.badRequest("The parameter to needs from, and neither goes with last or ago.");
            }
            Instant start = instant("from", from);
            Instant end = to == null ? Instant.MAX : instant("to", to);
            if (!start.isBefore(end)) {
                throw Refusal.badRequest("The parameter from must lie before to.");
            }
            return history.read(start, end, view);
        }
        Duration length = last == null ? null : duration(last);
        Duration since = ago == null ? Duration.ZERO : duration(ago);
        if (last != null && (length == null || length.isZero())) {
            throw Refusal.badRequest("The parameter last must be a time above zero, such as 60s or 5m.");
        }
        if (since == null || (ago != null && length == null)) {
            throw Refusal.badRequest(
                    "The parameter ago must be a time, such as 60s or 5m, and needs the parameter last.");
        }
        return length == null ? history.read(null, view) : history.read(length, since, view);
    }

    /** A view of the last minute says what is wrong now. A longer one also says what was, though a young process cannot fill it. */
    public boolean looksBack(History.Kept kept) {
        Duration length = last == null ? Duration.ofNanos(kept.nanos()) : Objects.requireNonNull(duration(last));
        return kept.ago() > 0 || kept.period().isAll() || length.compareTo(LIVE) > 0;
    }

    public String whyNotKept(History history) {
        String kept = "the history is " + History.LONGEST.toMinutes()
                + " minutes at most, and begins anew at a restart or reset. It now goes back "
                + history.length().toSeconds() + " seconds";
        if (from == null) {
            return "That much was not kept: " + kept
                    + ", so last and ago must fit in that. Leave them out for all figures.";
        }
        return instant("from", from).isAfter(history.now())
                ? "That stretch lies in the future of this instance, whose time is " + history.now() + "."
                : "That stretch is gone: " + kept + ".";
    }

    /** Null unless the text is a time of zero or more. */
    static @Nullable Duration duration(String text) {
        try {
            Duration time = DurationStyle.detectAndParse(text.strip(), ChronoUnit.SECONDS);
            return time.isNegative() ? null : time;
        } catch (IllegalArgumentException unreadable) {
            return null;
        }
    }

    static Json dated(Json document, History.Kept kept) {
        document.span(kept);
        return kept.period().isAll()
                ? document
                : document.seconds("period", (double) kept.nanos())
                        .seconds("ago", kept.ago() > 0 ? (double) kept.ago() : Double.NaN);
    }

    /** An offset's plus arrives as a space unless it was escaped. */
    private static Instant instant(String parameter, String text) {
        try {
            return OffsetDateTime.parse(text.strip().replace(' ', '+')).toInstant();
        } catch (DateTimeParseException unreadable) {
            throw Refusal.badRequest(
                    "The parameter " + parameter + " must be an instant with its zone, such as 2026-01-31T23:59:00Z.");
        }
    }
}
