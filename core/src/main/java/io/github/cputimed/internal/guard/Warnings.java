package io.github.cputimed.internal.guard;

import io.github.cputimed.internal.text.Text;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** The one place that handles our own failures, and says each thing once. */
public final class Warnings {

    private static final int MAX_DISTINCT = 200;
    private static final int MAX_CAUSE = 500;

    private final Consumer<String> log;
    private final Set<String> said = ConcurrentHashMap.newKeySet();

    private final List<String> faults = new CopyOnWriteArrayList<>();

    public Warnings(Consumer<String> log) {
        this.log = log;
    }

    public static void toSystemLogger(String message) {
        System.getLogger("io.github.cputimed").log(System.Logger.Level.WARNING, message);
    }

    public void once(String message) {
        if (isNew(message)) {
            always(message);
        }
    }

    /** Reports a failure of a clock, a registry or our own code, once for each kind. */
    public void fault(Throwable fault) {
        // Logging with no stack or heap left could fail a class's initialisation, and break that class for good.
        if (!(fault instanceof VirtualMachineError) && isNew(fault.getClass().getName())) {
            StackTraceElement[] trace = fault.getStackTrace();
            String message = "Timing failed, so some figures are left out; the timed code is not affected. Cause: "
                    + Text.label(fault.toString(), MAX_CAUSE) + (trace.length > 0 ? " at " + trace[0] : "");
            faults.add(message);
            always(message);
        }
    }

    /** What {@link #fault} has reported. */
    public List<String> faults() {
        return List.copyOf(faults);
    }

    @SuppressWarnings("EmptyCatch") // A log that fails leaves nowhere to report it.
    public void always(String message) {
        try {
            log.accept(Text.oneLine(message));
        } catch (RuntimeException | LinkageError ignored) {
        }
    }

    /** Whether to say this now. Near the end of the stack it waits for its next occasion. */
    public boolean isNew(String key) {
        return !said.contains(key) && said.size() < MAX_DISTINCT && StackHeadroom.isLeft() && said.add(key);
    }
}
