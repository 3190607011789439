package io.github.cputimed.internal.text;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.regex.Pattern;

/** Tells the application's own frames from those of libraries, and keeps them wherever a stack is cut. */
public final class OwnCode {
    /** Where the application has named no package, these at least are not its own. */
    private static final Pattern LIBRARY = Pattern.compile(
            "(jakarta|kotlinx?|reactor|org\\.(springframework|apache|eclipse|hibernate|h2|postgresql|quartz|junit)|io\\.(micrometer|netty)|com\\.(zaxxer|mysql|fasterxml)|net\\.ttddyy)\\..*");

    /** So many frames on top say what kind of thing the thread is doing, whoever they belong to. */
    private static final int ON_TOP = 3;

    private final Set<String> packages = new CopyOnWriteArraySet<>();

    public void add(List<String> names) {
        names.forEach(name -> packages.add(name + "."));
    }

    public boolean has(StackTraceElement frame) {
        String type = frame.getClassName();
        return !StackFrames.isOfTheJdk(frame)
                && !StackFrames.isPlumbing(frame)
                && (packages.isEmpty()
                        ? !LIBRARY.matcher(type).matches()
                        : packages.stream().anyMatch(type::startsWith));
    }

    /** The frames of a thread's stack that a person needs, innermost first. */
    public List<StackTraceElement> top(StackTraceElement[] stack, int most) {
        return cut(StackFrames.readable(stack), most);
    }

    /** Keeps the top, each of the application's frames once, and as many others from the top as then fit. */
    public List<StackTraceElement> cut(List<StackTraceElement> innermostFirst, int most) {
        SortedSet<Integer> kept = new TreeSet<>();
        Set<StackTraceElement> seen = new HashSet<>();
        for (int i = 0; i < innermostFirst.size() && kept.size() < most; i++) {
            StackTraceElement frame = innermostFirst.get(i);
            if (i < ON_TOP || (seen.add(frame) && has(frame))) {
                kept.add(i);
            }
        }
        for (int i = 0; i < innermostFirst.size() && kept.size() < most; i++) {
            kept.add(i);
        }
        return kept.stream().map(innermostFirst::get).toList();
    }
}
