package io.github.cputimed.autoconfigure.internal.process.inside;

import io.github.cputimed.internal.text.StackFrames;
import io.github.cputimed.internal.tracking.CallTracker;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a thread's stack, which comes innermost first. */
public final class SampledStacks {

    private static final String TRACKER = CallTracker.class.getName();
    private static final Pattern PROXY = Pattern.compile("\\$\\$SpringCGLIB\\$\\$\\d|\\.\\$Proxy\\d");
    private static final Pattern BOOKKEEPING = Pattern.compile(
            "io\\.github\\.cputimed\\.internal\\.(log|writer|replay|series|tree|slow|timers|limits|tracking\\.(TimedThread|SharedCalls))\\b.*");

    private SampledStacks() {}

    /**
     * The frames from the innermost tracker or woven method inwards, without proxies and reflection.
     * The thread runs on while it is sampled, so a stack may show a call that is not among the open ones. That gives none,
     * as does one that is busy opening or recording a call.
     */
    static List<StackTraceElement> below(
            StackTraceElement[] stack, Set<String> openMethods, Predicate<StackTraceElement> isWoven) {
        List<StackTraceElement> frames = new ArrayList<>();
        for (int i = 0; i < stack.length; i++) {
            if (stack[i].getClassName().equals(TRACKER)) {
                String method = proxiedMethod(stack, i);
                if (method != null && !openMethods.contains(method)) {
                    return List.of();
                }
                if (!frames.isEmpty()) {
                    break;
                }
            } else if (BOOKKEEPING.matcher(stack[i].getClassName()).matches()) {
                return List.of();
            } else if (!StackFrames.isPlumbing(stack[i])) {
                frames.add(stack[i]);
                if (isWoven.test(stack[i])) {
                    if (!openMethods.contains(stack[i].getMethodName())) {
                        return List.of();
                    }
                    break;
                }
            }
        }
        return frames;
    }

    /** All frames but those of proxies and reflection. */
    static List<StackTraceElement> whole(StackTraceElement[] stack) {
        return Stream.of(stack).filter(frame -> !StackFrames.isPlumbing(frame)).toList();
    }

    static boolean isWaiting(StackTraceElement[] stack) {
        return stack.length > 0 && StackFrames.isAWait(stack[0]);
    }

    /** The method that a proxy has brought to this frame of the tracker, if one has. */
    private static @Nullable String proxiedMethod(StackTraceElement[] stack, int tracker) {
        if (tracker + 1 == stack.length || !stack[tracker + 1].getClassName().endsWith(".TimingInterceptor")) {
            return null;
        }
        for (int i = tracker; i < stack.length; i++) {
            if (PROXY.matcher(stack[i].getClassName()).find()) {
                return stack[i].getMethodName();
            }
        }
        return null;
    }
}
