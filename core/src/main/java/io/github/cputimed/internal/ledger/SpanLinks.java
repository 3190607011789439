package io.github.cputimed.internal.ledger;

import io.github.cputimed.internal.ledger.Frame.Kind;
import org.jspecify.annotations.Nullable;

/** Ties one thread's {@link CallStack} to the spans that it works for, and to those that others work for on its behalf. */
final class SpanLinks {

    private final CallStack stack;

    /** What the thread has used for the span of its innermost stretch. */
    @Nullable
    Stint stint;

    SpanLinks(CallStack stack) {
        this.stack = stack;
    }

    /** Makes this thread work for the span, or for nobody, until the frame is ended. */
    Frame resume(@Nullable Span span, Work work) {
        stack.dropDead();
        Frame frame = stack.prepare(Kind.STRETCH, null, null);
        frame.workFor(span);
        frame.work = work;
        stack.push(frame);
        // Should the switch run out of stack, nobody will hold this frame to end it.
        frame.left = true;
        switchStint();
        frame.left = false;
        return frame;
    }

    @Nullable
    Span current() {
        stack.dropDead();
        return spanAt(stack.activeBelow(stack.depth()));
    }

    /** The innermost stretch that is still running and that a method of ours will end. */
    @Nullable
    Frame innermostEntered() {
        stack.dropDead();
        for (int i = stack.depth() - 1; i >= 0; i--) {
            Frame frame = stack.frameAt(i);
            if (frame.kind == Kind.STRETCH && !frame.isLeft()) {
                return frame.handle == null ? frame : frame.within;
            }
        }
        return null;
    }

    boolean isRestored() {
        Frame top = stack.active();
        return top != null && top.work == Work.RESTORED;
    }

    /** The span that this thread would work for, had no library restored another. */
    @Nullable
    Span belowRestored() {
        int index = stack.activeBelow(stack.depth());
        while (index >= 0 && stack.frameAt(index).work == Work.RESTORED) {
            index = stack.activeBelow(index);
        }
        return spanAt(index);
    }

    /**
     * Whether a stretch of this kind would change nothing. A coroutine's stretches need not end in order, so none may rely
     * on the one below it.
     */
    boolean worksFor(@Nullable Span span, Work work) {
        Frame top = stack.active();
        if (top == null) {
            return span == null;
        }
        return work == Work.RESTORED && top.span == span && !top.isDead() && (span != null || top.kind == Kind.STRETCH);
    }

    /** Settles this thread's stretches for a span that is ending. Says whether there were any. */
    boolean handOver(Span span) {
        boolean found = false;
        for (int i = 0; i < stack.depth(); i++) {
            Frame frame = stack.frameAt(i);
            if (frame.kind == Kind.STRETCH && frame.span == span) {
                if (!found) {
                    stack.charge();
                    found = true;
                }
                stack.recorder.recordSelf(frame);
                if (frame.work == Work.COMPLETION) {
                    frame.workFor(span.openParent());
                }
            }
        }
        if (found) {
            switchStint();
        }
        return found;
    }

    /** Gives the frame a span, and its callers theirs, since work on other threads counts for them all. */
    @Nullable
    Span spanAt(int index) {
        int first = index;
        while (first >= 0 && stack.frameAt(first).span == null && stack.frameAt(first).kind != Kind.STRETCH) {
            first = stack.activeBelow(first);
        }
        Span span = first < 0 ? null : stack.frameAt(first).span;
        for (int i = first + 1; i <= index; i++) {
            Frame frame = stack.frameAt(i);
            if (frame.pauses == 0 || i == index) {
                span = new Span(frame, span);
                frame.span = span;
            }
        }
        return span;
    }

    /** Ends the stint, and begins one for whatever stretch is innermost now. */
    void switchStint() {
        Stint finished = stint;
        stint = null;
        if (finished != null) {
            finished.end();
        }
        for (int i = stack.depth() - 1; i >= 0; i--) {
            Frame frame = stack.frameAt(i);
            if (frame.kind == Kind.STRETCH) {
                stint = frame.span == null ? null : Stint.begin(frame.span, stack.meter);
                return;
            }
        }
    }
}
