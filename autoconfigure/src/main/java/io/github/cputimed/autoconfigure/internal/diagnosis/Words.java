package io.github.cputimed.autoconfigure.internal.diagnosis;

import io.github.cputimed.autoconfigure.internal.process.threads.Place;
import io.github.cputimed.autoconfigure.internal.process.threads.RunningCall;
import io.github.cputimed.internal.text.Text;
import io.github.cputimed.internal.text.Units;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Figures and frames as findings write them. */
public final class Words {
    private Words() {}

    public static String seconds(long nanos) {
        return nanos < 2_000_000_000 ? Units.time((double) nanos) : Math.round(nanos / 1e9) + " s";
    }

    public static String cores(double cores) {
        return String.format(Locale.ROOT, cores < 0.1 ? "%.2f" : "%.1f", cores);
    }

    /** Empty for no frame. */
    public static String in(@Nullable StackTraceElement frame) {
        return frame == null ? "" : " in " + frame(frame.getClassName(), frame.getMethodName(), frame.getLineNumber());
    }

    public static String frame(String className, String method, int line) {
        return Text.label(className.substring(className.lastIndexOf('.') + 1) + "." + method, 200)
                + (line > 0 ? ", line " + line : "");
    }

    /** Such as "wait for a database connection", for the calls at a place. */
    public static String doing(Place place) {
        return switch (place.kind()) {
            case COMPUTING -> "compute in " + place.name();
            case CONNECTION -> "wait for a database connection";
            case LOCK -> "wait for a lock";
            case POOL -> "wait for a place in a pool in " + place.name();
            case CARRIER -> "wait for a carrier thread";
            case OUTGOING -> "wait for an answer in " + place.name();
            case OTHER -> "wait in " + place.name();
        };
    }

    /** Its route or job, with its path where that is kept. */
    static String call(RunningCall call) {
        return call.name() + (call.request() == null ? "" : " (" + call.request() + ")");
    }

    /** Its innermost timer if that is another, and its line if a stack has shown that. */
    static String where(RunningCall call) {
        StackTraceElement frame = call.ownFrame();
        boolean frameSaysIt = frame != null
                && frame(frame.getClassName(), frame.getMethodName(), 0).endsWith(call.innermost());
        return call.chain().size() == 1 || frameSaysIt
                ? in(frame)
                : " in " + call.innermost()
                        + (frame == null
                                ? ""
                                : ", at " + frame(frame.getClassName(), frame.getMethodName(), frame.getLineNumber()));
    }

    static String calls(int count, String doing) {
        return count == 1 ? "1 call " + doing.replaceFirst(" ", "s ") : count + " calls " + doing;
    }

    static String thread(String name, List<String> chain) {
        return "thread " + name + (chain.isEmpty() ? "" : " (" + chain.get(0) + ")");
    }
}
