package io.github.cputimed.autoconfigure.internal.process.threads;

import io.github.cputimed.internal.text.StackFrames;
import java.lang.management.MonitorInfo;
import java.lang.management.ThreadInfo;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/** A thread's frames, innermost first, and the outermost frame that entered each monitor which it holds. */
@SuppressWarnings("ArrayRecordComponent") // They are never compared.
record ThreadStack(StackTraceElement[] frames, Map<String, StackTraceElement> monitors) {

    static ThreadStack of(ThreadInfo info) {
        Map<String, StackTraceElement> monitors = new HashMap<>();
        for (MonitorInfo monitor : info.getLockedMonitors()) {
            if (monitor.getLockedStackFrame() != null) {
                monitors.put(monitor.toString(), monitor.getLockedStackFrame());
            }
        }
        return new ThreadStack(info.getStackTrace(), monitors);
    }

    boolean showsAWait() {
        return frames.length > 0 && StackFrames.isAWait(frames[0]);
    }

    /** A deep stack is mostly one recursion. */
    ThreadStack withoutRepeats() {
        return new ThreadStack(Stream.of(frames).distinct().toArray(StackTraceElement[]::new), monitors);
    }
}
