package io.github.cputimed.internal.text;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a thread's stack for a person, who has no use for proxies, reflection and our own code. */
public final class StackFrames {
    private static final Pattern PLUMBING =
            Pattern.compile("(java\\.lang\\.(reflect|invoke)|jdk\\.internal\\.reflect|jdk\\.proxy\\d+|com\\.sun\\.proxy"
                    + "|org\\.springframework\\.(aop|cglib)|io\\.github\\.cputimed\\.(internal|autoconfigure|profile|agent))\\..*"
                    + "|.*\\$\\$(SpringCGLIB|Lambda).*");

    /** So many of the JDK's frames on top say what kind of thing it is doing. */
    private static final int OF_THE_JDK = 3;

    /** The JVM calls a thread runnable while it is in these, though it mostly waits there. */
    private static final Pattern WAITING = Pattern.compile(
            "(sun\\.nio\\.(ch|fs)|java\\.net|io\\.netty\\.channel)\\..*|java\\.io\\.(File.*|RandomAccessFile|UnixFileSystem)"
                    + "|jdk\\.internal\\.misc\\.Unsafe#park|java\\.lang\\.(Thread#sleep.*|Object#wait.*)");

    /** Where a virtual thread stands while it has no carrier. */
    private static final Pattern UNMOUNTED = Pattern.compile(
            "jdk\\.internal\\.vm\\.Continuation#yield.*|java\\.lang\\.VirtualThread#(park|sleep|yieldContinuation).*");

    private StackFrames() {}

    /** Innermost first. Of a long run of the JDK's frames on top, only the first and the last few stay. */
    static List<StackTraceElement> readable(StackTraceElement[] stack) {
        List<StackTraceElement> frames =
                Stream.of(stack).filter(frame -> !isPlumbing(frame)).toList();
        int ofTheJdk = (int) frames.stream().takeWhile(StackFrames::isOfTheJdk).count();
        return Stream.concat(frames.stream().limit(1), frames.stream().skip(Math.max(1, ofTheJdk - OF_THE_JDK + 1)))
                .toList();
    }

    /** Whether a thread with this frame on top is waiting, whatever its state says. */
    public static boolean isAWait(StackTraceElement top) {
        String method = top.getClassName() + "#" + top.getMethodName();
        return UNMOUNTED.matcher(method).matches()
                || (top.isNativeMethod()
                        && (WAITING.matcher(top.getClassName()).matches()
                                || WAITING.matcher(method).matches()));
    }

    public static boolean isPlumbing(StackTraceElement frame) {
        return PLUMBING.matcher(frame.getClassName()).matches();
    }

    public static boolean isOfTheJdk(StackTraceElement frame) {
        String module = frame.getModuleName();
        return module != null && (module.startsWith("java.") || module.startsWith("jdk."));
    }
}
