package io.github.cputimed.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.regex.Pattern;

/** Runs code where the stack runs out, and finds the classes that did not survive it. */
public final class EndOfStack {

    private static final String LOG_PROPERTY = "initialisation.log";
    private static final Pattern INITIALISING = Pattern.compile("Initializing '([^']+)'");

    private EndOfStack() {}

    public static void onASmallStack(Runnable test) throws Exception {
        FutureTask<?> task = new FutureTask<>(test, true);
        new Thread(null, task, "small", 256 * 1024).start();
        task.get();
    }

    /** Tries the call at so many depths on the way back from an overflow, so that the stack ends at each point of it. */
    public static void atEveryDepth(Runnable call, int depths) {
        descend(call, new int[] {depths});
    }

    public static void atEveryDepth(Runnable call) {
        atEveryDepth(call, Integer.MAX_VALUE);
    }

    /** The options that {@link #brokenClasses()} needs of its JVM. */
    public static List<String> watchingClasses(Path folder) {
        Path log = folder.resolve("initialisation.log");
        return List.of("-Xlog:class+init=info:file=\"" + log + "\"::filecount=0", "-D" + LOG_PROPERTY + "=" + log);
    }

    /** The classes whose initialisation has failed in this JVM, and which so cannot be used again. */
    public static List<String> brokenClasses() throws IOException {
        List<String> tried = INITIALISING
                .matcher(Files.readString(Path.of(System.getProperty(LOG_PROPERTY))))
                .results()
                .map(match -> match.group(1).replace('/', '.'))
                .toList();
        if (!tried.contains(EndOfStack.class.getName())) {
            throw new IllegalStateException("The JVM's log does not list the classes that it initialised.");
        }
        return tried.stream().filter(EndOfStack::isBroken).toList();
    }

    private static boolean isBroken(String name) {
        try {
            Class.forName(name);
            return false;
        } catch (ClassNotFoundException hidden) {
            return false;
        } catch (NoClassDefFoundError broken) {
            return true;
        }
    }

    @SuppressWarnings("InfiniteRecursion")
    private static void descend(Runnable call, int[] depthsLeft) {
        try {
            descend(call, depthsLeft);
        } catch (StackOverflowError expected) {
            // The end of the stack is what this method is looking for.
        }
        if (depthsLeft[0]-- > 0) {
            call.run();
        }
    }
}
