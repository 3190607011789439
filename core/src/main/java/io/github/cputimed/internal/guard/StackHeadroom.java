package io.github.cputimed.internal.guard;

/**
 * Keeps our rare work, such as logging and registering meters, away from the end of the stack. There it would be first to
 * use classes of the JDK or a library, and one whose initialisation overflows stays broken for the application too.
 */
public final class StackHeadroom {

    /**
     * A level takes 110 bytes when fully compiled, and 300 in the interpreter. The JDK's logging first needs over 20 KB,
     * as the JVM's own frames are large.
     */
    private static final int LEVELS = 384;

    /** Never written. Unlike a constant, it has to be read and kept. */
    private static volatile long ballast;

    private StackHeadroom() {}

    /** Throws {@link StackOverflowError} unless at least 40 KB of stack are left. It takes a few microseconds. */
    public static void require() {
        long unused = descend(LEVELS);
    }

    public static boolean isLeft() {
        try {
            require();
            return true;
        } catch (StackOverflowError tooDeep) {
            return false;
        }
    }

    /** Java cannot ask how much stack is left, so this uses it. The values held across the call keep each frame large. */
    private static long descend(int levels) {
        long a = ballast, b = ballast, c = ballast, d = ballast, e = ballast, f = ballast;
        long g = ballast, h = ballast, i = ballast, j = ballast, k = ballast, l = ballast;
        long below = levels == 0 ? 0 : descend(levels - 1);
        return (((((((((((below + a) * b) + c) * d) + e) * f) + g) * h) + i) * j) + k) * l;
    }
}
