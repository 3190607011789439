package io.github.cputimed.internal.ledger;

import org.jspecify.annotations.Nullable;

/**
 * A time during which a thread works for a span. Neither beginning nor ending one throws, and ending it again, or on
 * another thread, does nothing.
 */
@SuppressWarnings("EmptyCatch") // Out of stack, even a call to say so would fail.
public final class Stretch {

    public static final Stretch NONE = new Stretch();

    private @Nullable Frame frame;

    private Stretch() {}

    /**
     * Makes this thread work for the span, or with null for nobody. Whatever it was working for stands still.
     *
     * @return the frame, which the same method must mark as {@link Frame#left} and end; null if there is none
     */
    public static @Nullable Frame enter(Ledger ledger, @Nullable Span span, Work work) {
        try {
            CallStack stack = stackToSwitch(ledger, span, work);
            return stack == null ? null : stack.spans.resume(span, work);
        } catch (VirtualMachineError ignored) {
        } catch (Throwable fault) {
            ledger.warnings().fault(fault);
        }
        return null;
    }

    /** As {@link #enter}, for a library that begins it in one callback and ends it in another. */
    public static Stretch begin(Ledger ledger, @Nullable Span span, Work work) {
        try {
            CallStack stack = stackToSwitch(ledger, span, work);
            if (stack == null) {
                return NONE;
            }
            Stretch stretch = new Stretch();
            Frame within = work == Work.RESTORED ? stack.spans.innermostEntered() : null;
            Frame frame = stack.spans.resume(span, work);
            frame.handle = stretch;
            frame.within = within;
            stretch.frame = frame;
            return stretch;
        } catch (VirtualMachineError ignored) {
        } catch (Throwable fault) {
            ledger.warnings().fault(fault);
        }
        return NONE;
    }

    /** Makes this thread work for whatever it would, had no library restored a span. */
    public static Stretch beginUnrestored(Ledger ledger) {
        try {
            CallStack stack = ledger.existingStack();
            if (stack != null && stack.spans.isRestored()) {
                return begin(ledger, stack.spans.belowRestored(), Work.RESTORED);
            }
        } catch (VirtualMachineError ignored) {
        } catch (Throwable fault) {
            ledger.warnings().fault(fault);
        }
        return NONE;
    }

    public void close() {
        Frame open = frame;
        if (open != null && open.stack.thread == Thread.currentThread() && open.handle == this) {
            frame = null;
            open.left = true;
            try {
                open.exitQuietly(null);
            } catch (VirtualMachineError ignored) {
            }
        }
    }

    private static @Nullable CallStack stackToSwitch(Ledger ledger, @Nullable Span span, Work work) {
        CallStack stack = span == null ? ledger.existingStack() : ledger.stack();
        return stack == null || stack.recorder.isBusy() || stack.spans.worksFor(span, work) ? null : stack;
    }
}
