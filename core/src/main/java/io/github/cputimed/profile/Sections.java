package io.github.cputimed.profile;

import io.github.cputimed.internal.guard.StackHeadroom;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.series.TimerRegistry;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.tracking.CallTracker;
import io.github.cputimed.internal.tracking.OpenSections;
import io.github.cputimed.internal.tracking.TimedCode;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Opens sections by name. */
final class Sections {
    private static final BooleanSupplier IS_RECURSION = Sections::callerIsRecursing;

    final CallTracker tracker;

    private final TimerRegistry timers;
    private final List<String> noTags;
    private final Map<String, Series> byName = new ConcurrentHashMap<>();
    /** Made here so that no call, which may have run out of stack, is the first to use the class. */
    private final Section off = new Section(this, null);

    Sections(CallTracker tracker, TimerRegistry timers, List<String> noTags) {
        this.tracker = tracker;
        this.timers = timers;
        this.noTags = noTags;
    }

    Section open(@Nullable String name) {
        Series series = enabledSeries(name);
        try {
            return series == null ? off : new Section(this, tracker.openSection(series, IS_RECURSION));
        } catch (Throwable fault) {
            tracker.fault(fault);
            return off;
        }
    }

    void run(@Nullable String name, Runnable code) {
        time(name, TimedCode.RUN, code);
    }

    @SuppressWarnings({"unchecked", "NullAway"}) // The result is the supplier's, and null only if T allows it.
    <T extends @Nullable Object> T get(@Nullable String name, Supplier<T> code) {
        return (T) time(name, TimedCode.GET, code);
    }

    private <C> @Nullable Object time(@Nullable String name, TimedCode<C, RuntimeException> body, C code) {
        Series series = enabledSeries(name);
        return series == null ? body.run(code) : tracker.call(series, body, code, null);
    }

    private @Nullable Series enabledSeries(@Nullable String name) {
        try {
            String key = name == null || name.isBlank() ? TimerId.NONE : name;
            Series series = byName.get(key);
            if (series == null && timers.isEnabled()) {
                series = timers.get(TimerId.ofSection(key)).series(noTags);
                // Names that were cut or folded have no limit, so they must not be remembered.
                if (series.timer().id().name().equals(key)) {
                    byName.put(key, series);
                }
            }
            return series != null && series.isEnabled() ? series : null;
        } catch (Throwable fault) {
            tracker.fault(fault);
            return null;
        }
    }

    /** Whether the method that is opening a section is also further out on the Java stack. */
    private static boolean callerIsRecursing() {
        StackHeadroom.require();
        return StackWalker.getInstance().walk(frames -> {
            Iterator<StackWalker.StackFrame> outwards =
                    frames.dropWhile(frame -> isOurs(frame.getClassName())).iterator();
            StackWalker.StackFrame opener = outwards.next();
            while (outwards.hasNext()) {
                StackWalker.StackFrame frame = outwards.next();
                if (frame.getClassName().equals(opener.getClassName())
                        && frame.getMethodName().equals(opener.getMethodName())) {
                    return true;
                }
            }
            return false;
        });
    }

    private static boolean isOurs(String className) {
        return Stream.of(Sections.class, Section.class, Profiler.class, CallTracker.class, OpenSections.class)
                .anyMatch(type -> type.getName().equals(className));
    }
}
