package io.github.cputimed.internal.slow;

import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.stats.Entry;
import io.github.cputimed.internal.timers.CallTimer;
import io.github.cputimed.internal.timers.TimerId;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one open call has called, kept in case it turns out slow. An outermost call has its statements here too. */
public final class Callees {

    /** The last slot takes in any more timers than this. */
    private static final int SLOTS = 16;

    private Slot[] slots = {};
    private int used;
    private @Nullable SlowCall slowest;
    private @Nullable SlowTrace trace;
    private @Nullable StatementCounts statements;
    private boolean ended;

    public synchronized void add(CallTimer timer, Entry call) {
        int index = 0;
        while (index < used && !slots[index].id.equals(timer.id())) {
            index++;
        }
        if (index == SLOTS) {
            slots[--index].id = TimerId.OVERFLOW;
        } else if (index == used) {
            if (used == slots.length) {
                slots = Arrays.copyOf(slots, used + 1);
                slots[used] = new Slot();
            }
            slots[used++].open(timer.id());
        }
        Slot slot = slots[index];
        slot.calls++;
        slot.wall += call.wall;
        long cpu = call.total.get(Quantity.CPU);
        slot.cpu = slot.cpu < 0 || cpu < 0 ? Usage.ABSENT : slot.cpu + cpu;
    }

    public synchronized void clear() {
        used = 0;
        slowest = null;
        trace = null;
        statements = null;
        ended = false;
    }

    /** Takes in a slow call further in, which is reported as a part of the outermost. */
    public synchronized void addSlow(SlowCall part) {
        slowest = slowest == null || part.wall() > slowest.wall() ? part : slowest;
    }

    public synchronized @Nullable SlowCall slowest() {
        return slowest;
    }

    /** Null once the call has ended. */
    public synchronized @Nullable SlowTrace openTrace() {
        trace = trace != null || ended ? trace : new SlowTrace();
        return ended ? null : trace;
    }

    /** Returns what was seen of the call while it was open. */
    public synchronized @Nullable SlowTrace end() {
        ended = true;
        return trace;
    }

    public synchronized void addStatement(TimerId statement, @Nullable TimerId caller, Entry run, boolean isBatch) {
        statements = statements != null ? statements : new StatementCounts();
        statements.add(statement, caller, run, isBatch);
    }

    /** Tells of the statements that the call, which has ended, ran many times. */
    public synchronized void reportRepeats(TimerId route, long wall, RepeatedStatements repeats) {
        if (statements != null) {
            statements.reportRepeats(route, wall, repeats);
        }
    }

    public synchronized SlowCall.Parts parts() {
        return new SlowCall.Parts(snapshot(), statements == null ? List.of() : statements.byName(), slowest);
    }

    private List<SlowCall.Callee> snapshot() {
        return Arrays.stream(slots, 0, used)
                .map(slot -> new SlowCall.Callee(slot.id.name(), slot.calls, slot.wall, slot.cpu))
                .sorted(Comparator.comparingLong(SlowCall.Callee::wall).reversed())
                .toList();
    }

    private static final class Slot {
        TimerId id = TimerId.OVERFLOW;
        long calls;
        long wall;
        long cpu;

        void open(TimerId timer) {
            id = timer;
            calls = 0;
            wall = 0;
            cpu = 0;
        }
    }
}
