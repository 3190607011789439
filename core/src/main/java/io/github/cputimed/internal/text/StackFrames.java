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

    private StackFrames() {}

    /** Innermost first. Of a long run of the JDK's frames on top, only the first and the last few stay. */
    static List<StackTraceElement> readable(StackTraceElement[] stack) {
        List<StackTraceElement> frames =
                Stream.of(stack).filter(frame -> !isPlumbing(frame)).toList();
        int ofTheJdk = (int) frames.stream().takeWhile(StackFrames::isOfTheJdk).count();
        return Stream.concat(frames.stream().limit(1), frames.stream().skip(Math.max(1, ofTheJdk - OF_THE_JDK + 1)))
                .toList();
    }

    public static boolean isPlumbing(StackTraceElement frame) {
        return PLUMBING.matcher(frame.getClassName()).matches();
    }

    public static boolean isOfTheJdk(StackTraceElement frame) {
        String module = frame.getModuleName();
        return module != null && (module.startsWith("java.") || module.startsWith("jdk."));
    }
}
