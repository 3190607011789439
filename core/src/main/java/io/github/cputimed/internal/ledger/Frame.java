package io.github.cputimed.internal.ledger;

import io.github.cputimed.internal.meter.Usage;
import org.jspecify.annotations.Nullable;

/** One entry of a {@link CallStack}, which reuses it. Its usage is the total so far, with finished callees. */
public class Frame extends Usage {

    enum Kind {
        /** A call that begins and ends on this thread. */
        CALL,
        /** A call to a timer that is open further out. It has self time, but is not counted. */
        RECURSION,
        /** Work for a span. The frames below it stand still meanwhile. */
        STRETCH
    }

    /**
     * The method that opened the frame sets this itself, before it ends the frame, so that one that could not be ended is
     * known as dead, and dropped. A field write cannot overflow the stack. Any call can, even to a {@code close()} that
     * does nothing else, and even where opening did not: one may be compiled and the other not.
     */
    public boolean left;

    final CallStack stack;
    Kind kind = Kind.CALL;

    // Both are null for a stretch that works for nobody.
    @Nullable
    Series series;

    @Nullable
    Node node;

    boolean nestedInItsNode;
    long wallStart;
    long selfCpu;
    long selfAllocated;
    int pauses;
    long pausedAt;

    /** For a call, its form for other threads, once one was asked for. For a stretch, the call that it works for. */
    @Nullable
    Span span;

    /** For a stretch, how it relates to its span. */
    @Nullable
    Work work;

    /** Set if the application holds a handle to this frame, and so may misuse it. */
    @Nullable
    Block block;

    /** For a stretch that a library ends in a callback, its handle. The frame may be dropped before that. */
    @Nullable
    Stretch handle;

    /** For a restored scope, the task or signal that opened it, and with which it ends at the latest. */
    @Nullable
    Frame within;

    @Nullable
    Callees callees;

    @SuppressWarnings("unused")
    static Frame create(CallStack stack) {
        return new Frame(stack) {
            private long back0, back1, back2, back3, back4, back5, back6, back7;
        };
    }

    private Frame(CallStack stack) {
        this.stack = stack;
    }

    /** Ends the call and records it, or ends the stretch. */
    public void exit(Outcome outcome) {
        stack.exit(this, outcome);
    }

    /** As {@link #exit}, and reports a failure of our own in place of throwing it. */
    public void exitQuietly(@Nullable Throwable failure) {
        try {
            exit(Outcome.of(failure));
        } catch (Throwable fault) {
            stack.ledger.warnings().fault(fault);
        }
    }

    /** Takes the call off this thread without ending it. Null for recursion, which is not a call of its own. */
    public @Nullable Span detach() {
        return stack.detach(this);
    }

    void open(Kind newKind, @Nullable Series newSeries, @Nullable Node newNode) {
        // Storing a reference costs a collector barrier, and a hot method finds its own values still here.
        if (kind != newKind || series != newSeries || node != newNode) {
            kind = newKind;
            series = newSeries;
            node = newNode;
        }
        if (span != null || block != null || work != null) {
            // A span has taken the callees with it.
            callees = span != null ? null : callees;
            span = null;
            block = null;
            work = null;
            handle = null;
            within = null;
        }
        if (callees != null) {
            callees.clear();
        }
        clear();
        left = false;
        nestedInItsNode = false;
        selfCpu = 0;
        selfAllocated = 0;
        pauses = 0;
    }

    /** Gives a stretch to a span, or with null to nobody. */
    void workFor(@Nullable Span owner) {
        span = owner;
        series = owner == null ? null : owner.series;
        node = owner == null ? null : owner.node;
    }

    void charge(Usage step) {
        add(step);
        selfCpu += step.cpu;
        selfAllocated += step.allocated;
    }

    boolean isLeft() {
        return left || (within != null && within.left);
    }

    boolean isDead() {
        return isLeft() || (block != null && (block.left || block.isClosed()));
    }

    Callees callees() {
        if (kind == Kind.STRETCH && span != null) {
            return span.callees;
        }
        if (callees == null) {
            callees = new Callees();
        }
        return callees;
    }
}
