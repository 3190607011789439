package io.github.cputimed.internal.stack;

import io.github.cputimed.internal.reading.CostProfile;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.reading.WindowedClock;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One thread's finished calls whose CPU time is still a guess. The next reading shows how much time was lost since the last.
 * Mostly that is none. Otherwise it is taken back from the calls that took longer than they usually do.
 */
final class UnverifiedCalls {
    private static final int MOST_HELD = 256;

    /** Less than this is the error of two readings. */
    private static final long NOISE = 3_000;

    private final CallStack stack;
    private final BatchRecorder batches;

    /** Newest first. Another thread may take them, so the lock guards it. */
    private @Nullable DeferredEntry held;

    private int count;

    /** One call's guessed time, and the part of it that is found to be lost. */
    private static final class Suspect {
        final @Nullable CostProfile profile;
        final long guessed;
        final long beyondTheUsual;
        long lost;

        Suspect(@Nullable CostProfile profile, long guessed, long selfCpu) {
            this.profile = profile;
            this.guessed = guessed;
            this.beyondTheUsual = Math.max(0, Math.min(guessed, selfCpu - (profile == null ? 0 : profile.typical())));
        }
    }

    UnverifiedCalls(CallStack stack, BatchRecorder batches) {
        this.stack = stack;
        this.batches = batches;
    }

    boolean isFull() {
        return count >= MOST_HELD;
    }

    synchronized void hold(DeferredEntry entry) {
        entry.earlier = held;
        held = entry;
        count++;
    }

    /** Hands the calls on to be recorded, if this thread has any. */
    void release() {
        if (count > 0) {
            count = 0;
            DeferredEntry refused = handOn();
            if (refused != null) {
                stack.recorder.recordNow(refused);
            }
        }
    }

    /** Any thread may call this. Returns the entries if the batch had no room for them. */
    synchronized @Nullable DeferredEntry handOn() {
        DeferredEntry entries = held;
        boolean taken = entries == null || batches.offer(entries);
        held = null;
        return taken ? null : entries;
    }

    /** After a real reading, whose step went to this frame or, with null, on our own bookkeeping. */
    void check(@Nullable Frame last, WindowedClock clock) {
        if (!clock.has(Quantity.CPU)) {
            leaveOutCpu();
        } else if (clock.lost > NOISE) {
            takeBack(last, clock);
        }
        for (int i = 0; i < stack.depth(); i++) {
            stack.frameAt(i).guessed = 0;
        }
        release();
    }

    private synchronized void leaveOutCpu() {
        for (DeferredEntry entry = held; entry != null; entry = entry.earlier) {
            entry.leaveOutCpu();
        }
    }

    private synchronized void takeBack(@Nullable Frame last, WindowedClock clock) {
        int open = stack.depth();
        List<DeferredEntry> entries = new ArrayList<>(count);
        for (DeferredEntry entry = held; entry != null; entry = entry.earlier) {
            entries.add(entry);
        }
        Collections.reverse(entries);
        Suspect[] suspects = new Suspect[open + entries.size()];
        Suspect first = new Suspect(null, last == null ? clock.get(Quantity.CPU) : 0, Long.MAX_VALUE);
        for (int i = 0; i < open; i++) {
            Frame frame = stack.frameAt(i);
            suspects[i] = new Suspect(frame.profile(), frame.guessed, frame.self.get(Quantity.CPU));
            first = frame == last ? suspects[i] : first;
        }
        int deepest = open;
        for (int i = 0; i < entries.size(); i++) {
            DeferredEntry entry = entries.get(i);
            suspects[open + i] = new Suspect(entry.profile(), entry.guessed, entry.selfCpu());
            deepest = Math.max(deepest, entry.index + 1);
        }
        divide(clock.lost, first, Math.min(first.beyondTheUsual, clock.get(Quantity.CPU)), suspects, clock);

        // A callee ends before its caller, so one pass carries each loss outwards.
        long[] ofCallees = new long[deepest];
        for (int i = 0; i < entries.size(); i++) {
            DeferredEntry entry = entries.get(i);
            long lost = entry.index < 0 ? 0 : suspects[open + i].lost + ofCallees[entry.index];
            if (lost > 0) {
                ofCallees[entry.index] = 0;
                entry.correct(suspects[open + i].lost, lost, clock.lostTime.reasons, (double) lost / clock.lost);
            }
            if (lost > 0 && entry.caller >= 0) {
                ofCallees[entry.caller] += lost;
            }
        }
        long ofAll = 0;
        for (int i = 0; i < open; i++) {
            Frame frame = stack.frameAt(i);
            long lost = suspects[i].lost + ofCallees[i];
            frame.self.add(Quantity.CPU, -suspects[i].lost);
            takeBack(frame.total, lost, clock);
            ofAll += lost;
        }
        if (stack.turns.contribution != null) {
            takeBack(stack.turns.contribution, ofAll, clock);
            stack.turns.contribution.skip(clock);
        }
    }

    private static void takeBack(Usage total, long lost, WindowedClock clock) {
        if (lost > 0) {
            total.add(Quantity.CPU, -lost);
            total.addPartOf(clock.lostTime.reasons, (double) lost / clock.lost);
        }
    }

    /** A step that was long enough to ask for the reading comes first, then what is unusual, and then all alike. */
    private static void divide(long lost, Suspect last, long mostOfTheLast, Suspect[] suspects, WindowedClock clock) {
        last.lost = mostOfTheLast > CostProfile.SLACK ? Math.min(lost, mostOfTheLast) : 0;
        long inDoubt = lost - last.lost;
        spread(spread(inDoubt, suspects, true), suspects, false);
        if (clock.lostTime.ownWait(clock.lost) <= CostProfile.SLACK) {
            return;
        }
        if (last.profile != null && last.lost > 0 && clock.lostTime.needsTheCountersFirst(clock.lost)) {
            last.profile.waited(last.lost);
        }
        for (Suspect suspect : suspects) {
            boolean mayHave = suspect.lost > CostProfile.SLACK || suspect.guessed >= inDoubt;
            if (suspect.profile != null && inDoubt > CostProfile.SLACK && mayHave) {
                suspect.profile.waited(inDoubt);
            }
        }
    }

    /** Returns what found no room. */
    private static long spread(long lost, Suspect[] suspects, boolean onlyTheUnusual) {
        long room = 0;
        for (Suspect suspect : suspects) {
            room += roomIn(suspect, onlyTheUnusual);
        }
        double part = room == 0 ? 0 : Math.min(1, (double) lost / room);
        long left = lost;
        for (Suspect suspect : suspects) {
            long share = (long) (roomIn(suspect, onlyTheUnusual) * part);
            suspect.lost += share;
            left -= share;
        }
        return left;
    }

    private static long roomIn(Suspect suspect, boolean onlyTheUnusual) {
        return Math.max(0, (onlyTheUnusual ? suspect.beyondTheUsual : suspect.guessed) - suspect.lost);
    }
}
