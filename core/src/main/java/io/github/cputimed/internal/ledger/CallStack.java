package io.github.cputimed.internal.ledger;

import io.github.cputimed.internal.ledger.Frame.Kind;
import io.github.cputimed.internal.meter.ThreadMeter;
import io.github.cputimed.internal.stats.Padded;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One thread's open calls, innermost last. Only that thread may use it. */
class CallStack extends Padded {

    /** Deeper recursion through other timers gets no frame: its self time goes to its caller. */
    private static final int MAX_RECURSION_FRAMES = 256;

    final Ledger ledger;
    final Thread thread = Thread.currentThread();
    final ThreadMeter meter;
    final Recorder recorder;
    final SpanLinks spans = new SpanLinks(this);

    private Frame[] frames = {};
    private int depth;

    @SuppressWarnings("unused")
    static CallStack create(Ledger ledger) {
        return new CallStack(ledger) {
            private long back0, back1, back2, back3, back4, back5, back6, back7;
        };
    }

    private CallStack(Ledger ledger) {
        this.ledger = ledger;
        this.meter = ThreadMeter.create(ledger.calibration());
        this.recorder = new Recorder(ledger);
    }

    @Nullable
    Frame enter(Series series) {
        if (recorder.isBusy()) {
            return null;
        }
        if (depth == 0) {
            return push(prepare(Kind.CALL, series, ledger.root.child(series.timer)));
        }
        dropDead();
        Frame outermost = findOpen(series.timer);
        if (outermost == null) {
            return call(series, null);
        }
        return outermost == active() || depth >= MAX_RECURSION_FRAMES ? null : recurse(outermost);
    }

    /** Opens a call, at the given place in the tree or else below its caller. */
    Frame call(Series series, @Nullable Node place) {
        Frame caller = active();
        Node above = caller == null || caller.node == null ? ledger.root : caller.node;
        Frame frame = prepare(Kind.CALL, series, place != null ? place : above.child(series.timer));
        frame.nestedInItsNode = frame.node == above;
        return push(frame);
    }

    Frame recurse(Frame outermost) {
        return push(prepare(Kind.RECURSION, outermost.series, outermost.node));
    }

    void exit(Frame frame, Outcome outcome) {
        int index = settle(frame);
        if (index >= 0) {
            end(index, outcome);
            skipOwnCost();
        }
    }

    @Nullable
    Span detach(Frame frame) {
        if (frame.kind != Kind.CALL) {
            exit(frame, Outcome.SUCCESS);
            return null;
        }
        int index = settle(frame);
        Span span = spans.spanAt(index);
        if (span != null) {
            remove(index);
            span.add(frame);
            recorder.recordSelf(frame);
            skipOwnCost();
        }
        return span;
    }

    /** Reads the clock, and charges the step to whatever the thread was working for. */
    void charge() {
        Frame top = active();
        meter.read();
        if (top != null) {
            top.charge(meter);
        }
        if (spans.stint != null) {
            spans.stint.charge(meter);
        }
    }

    /** Throws away the step since the last read, which went on our own bookkeeping. */
    void skipOwnCost() {
        if (depth > 0) {
            meter.read();
            if (spans.stint != null) {
                spans.stint.rebase(meter);
            }
        }
    }

    /** The innermost frame that is not paused. */
    @Nullable
    Frame active() {
        int index = activeBelow(depth);
        return index < 0 ? null : frames[index];
    }

    /** The innermost open call to the timer. What lies below a stretch is another call's business. */
    @Nullable
    Frame findOpen(CallTimer timer) {
        for (int i = depth - 1; i >= 0 && frames[i].kind != Kind.STRETCH && !timer.isOverflow; i--) {
            Frame frame = frames[i];
            if (frame.series != null && frame.series.timer == timer && frame.pauses == 0 && !frame.isDead()) {
                return frame;
            }
        }
        return null;
    }

    int depth() {
        return depth;
    }

    Frame frameAt(int index) {
        return frames[index];
    }

    void dropDead() {
        while (depth > 0 && frames[depth - 1].isDead()) {
            drop(depth - 1);
        }
    }

    /** Removes a frame whose end was missed. It is not counted as a call. */
    void drop(int index) {
        Frame frame = remove(index);
        if (frame.span != null && frame.kind != Kind.STRETCH) {
            frame.span.close();
        }
        recorder.recordSelf(frame);
    }

    Frame prepare(Kind kind, @Nullable Series series, @Nullable Node node) {
        if (depth == frames.length) {
            Frame[] grown = Arrays.copyOf(frames, Math.max(1, 2 * depth));
            for (int i = depth; i < grown.length; i++) {
                grown[i] = Frame.create(this);
            }
            frames = grown;
        }
        Frame frame = frames[depth];
        frame.open(kind, series, node);
        return frame;
    }

    /** The frame joins the stack last of all, so a failure on the way leaves nothing behind. */
    Frame push(Frame frame) {
        if (depth == 0) {
            meter.restart();
        } else {
            charge();
        }
        frame.wallStart = meter.resumedAt;
        depth++;
        return frame;
    }

    /** Stops the frame's clock and ends what was left open inside it. Returns its index, or -1 if it is gone. */
    private int settle(Frame frame) {
        int index = depth - 1;
        while (index >= 0 && frames[index] != frame) {
            index--;
        }
        if (index >= 0) {
            charge();
            if (index < depth - 1) {
                endInner(index);
            }
        }
        return index;
    }

    /** Calls are the proxy's to end. One that is still running inside a closing section stays open. */
    private void endInner(int index) {
        int last = index;
        while (last + 1 < depth && (frames[last + 1].block != null || frames[last + 1].isLeft())) {
            last++;
        }
        for (int i = last; i > index; i--) {
            Block block = frames[i].block;
            if (block != null && block.markClosed()) {
                end(i, Outcome.SUCCESS);
            } else {
                drop(i);
            }
        }
    }

    private void end(int index, Outcome outcome) {
        Frame frame = remove(index);
        if (frame.kind == Kind.CALL) {
            for (int i = index; i < depth && frames[i].kind != Kind.STRETCH && frame.pauses == 0; i++) {
                frame.add(frames[i]);
            }
            int caller = activeBelow(index);
            recorder.recordCall(frame, meter.stoppedAt, outcome, caller < 0 ? null : frames[caller]);
        } else {
            if (frame.kind == Kind.RECURSION && frame.span != null) {
                frame.span.close();
            }
            recorder.recordSelf(frame);
        }
    }

    private Frame remove(int index) {
        Frame frame = frames[index];
        int caller = activeBelow(index);
        if (index < depth - 1) {
            System.arraycopy(frames, index + 1, frames, index, depth - 1 - index);
            frames[depth - 1] = frame;
        }
        depth--;
        if (frame.kind == Kind.STRETCH) {
            spans.switchStint();
        } else if (caller >= 0) {
            frames[caller].add(frame);
        }
        return frame;
    }

    int activeBelow(int index) {
        int below = index - 1;
        while (below >= 0 && frames[below].pauses > 0) {
            below--;
        }
        return below;
    }
}
