package io.github.cputimed.autoconfigure.internal.process.inside;

import io.github.cputimed.internal.text.StackFrames;
import io.github.cputimed.internal.text.Text;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** Sampled stacks as a tree of methods, and each method's samples wherever it stood. */
public final class StackTree {
    private static final int MAX_NODES = 5_000;

    private final Site root = new Site("", "", false);
    private final Map<String, Site> methods = new HashMap<>();
    private int nodes;
    private long stoppedNanos;
    private long lookedNanos;

    /** One method, with the samples in which it was running or waiting, and those in which it was innermost. */
    public static final class Site {
        public final String className;
        public final String method;
        public int running;
        public int waiting;
        public int selfRunning;
        public int selfWaiting;

        private final Map<String, Site> children = new HashMap<>(2);
        private final Map<Integer, Integer> lines = new HashMap<>(2);

        private final boolean isOfTheJdk;

        private Site(String className, String method, boolean isOfTheJdk) {
            this.isOfTheJdk = isOfTheJdk;
            this.className = className;
            this.method = method;
        }

        public int samples() {
            return running + waiting;
        }

        /** The line that it was most often seen at, or a negative number. */
        public int line() {
            return lines.entrySet().stream()
                    .max(Map.Entry.comparingByValue())
                    .map(Map.Entry::getKey)
                    .orElse(-1);
        }

        public List<Site> children() {
            return children.values().stream()
                    .sorted(Comparator.comparingInt(Site::samples).reversed())
                    .toList();
        }

        private void count(boolean isRunning, int line) {
            running += isRunning ? 1 : 0;
            waiting += isRunning ? 0 : 1;
            lines.merge(line, 1, Integer::sum);
        }

        private void countAsInnermost(boolean isRunning) {
            selfRunning += isRunning ? 1 : 0;
            selfWaiting += isRunning ? 0 : 1;
        }
    }

    public int samples() {
        return root.samples();
    }

    public int running() {
        return root.running;
    }

    /** The time that taking the stacks took, for which threads stood still. */
    public long stoppedNanos() {
        return stoppedNanos;
    }

    /** For how long the looks that made it have lasted. */
    public long lookedNanos() {
        return lookedNanos;
    }

    void looked(long nanos) {
        lookedNanos += nanos;
    }

    void stopped(long nanos) {
        stoppedNanos += nanos;
    }

    /** A section or a view begins deep inside other code, so a trunk that all samples share is cut to its last frame that is not the JDK's. */
    public List<Site> roots(Predicate<Site> isTheTimersOwn) {
        List<Site> level = root.children();
        List<Site> roots = level;
        while (level.size() == 1
                && !isTheTimersOwn.test(level.get(0))
                && level.get(0).children.size() == 1
                && level.get(0).children().get(0).samples() == samples()) {
            level = level.get(0).children();
            roots = level.get(0).isOfTheJdk ? roots : level;
        }
        return roots;
    }

    /** A library's cost is often spread over the JDK's methods, so those count for the innermost frame that is not the JDK's. */
    public List<Site> hottest(int most) {
        return methods.values().stream()
                .filter(frame -> frame.selfRunning + frame.selfWaiting > 0)
                .sorted(Comparator.<Site>comparingInt(frame -> frame.selfRunning + frame.selfWaiting)
                        .reversed())
                .limit(most)
                .toList();
    }

    /** Past the cap, a stack ends at its last frame that has a node. */
    void add(List<StackTraceElement> innermostFirst, boolean isRunning) {
        if (innermostFirst.isEmpty()) {
            return;
        }
        List<StackTraceElement> inwards = new ArrayList<>(innermostFirst);
        Collections.reverse(inwards);
        root.count(isRunning, -1);
        Site at = root;
        Site blamed = null;
        Set<String> counted = new HashSet<>();
        for (StackTraceElement element : inwards) {
            String key = element.getClassName() + "#" + element.getMethodName();
            if (!at.children.containsKey(key) && nodes++ >= MAX_NODES) {
                break;
            }
            at = at.children.computeIfAbsent(key, any -> frameOf(element));
            at.count(isRunning, element.getLineNumber());
            Site anywhere = methods.computeIfAbsent(key, any -> frameOf(element));
            if (counted.add(key)) {
                anywhere.count(isRunning, element.getLineNumber());
            }
            blamed = blamed == null || !StackFrames.isOfTheJdk(element) ? anywhere : blamed;
        }
        at.countAsInnermost(isRunning);
        if (blamed != null) {
            blamed.countAsInnermost(isRunning);
        }
    }

    private static Site frameOf(StackTraceElement element) {
        return new Site(
                Text.label(element.getClassName(), 300),
                Text.label(element.getMethodName(), 200),
                StackFrames.isOfTheJdk(element));
    }
}
