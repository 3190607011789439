package io.github.cputimed.internal.slow;

import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.stats.Entry;
import io.github.cputimed.internal.timers.TimerId;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sums for each timer that one call has called. */
final class CalleeTable {
    /** The last slot takes in any more timers than this. */
    private static final int SLOTS = 16;

    private @Nullable Slot first;

    private static final class Slot {
        TimerId id;
        long calls;
        long wall;
        long cpu;
        boolean isEstimate;

        @Nullable
        Slot next;

        Slot(TimerId id, @Nullable Slot next) {
            this.next = next;
            this.id = id;
        }
    }

    void add(TimerId id, Entry call) {
        long cpu = call.total.get(Quantity.CPU);
        Slot slot = slotOf(id);
        slot.calls++;
        slot.wall += call.wall;
        slot.isEstimate |= call.isEstimate;
        slot.cpu = slot.cpu < 0 || cpu < 0 ? Usage.ABSENT : slot.cpu + cpu;
    }

    List<SlowCall.Callee> longestFirst() {
        return Stream.iterate(first, Objects::nonNull, slot -> slot.next)
                .map(slot -> new SlowCall.Callee(slot.id.name(), slot.calls, slot.wall, slot.cpu, slot.isEstimate))
                .sorted(Comparator.comparingLong(SlowCall.Callee::wall).reversed())
                .toList();
    }

    @SuppressWarnings("ReferenceEquality") // Each timer has one id.
    private Slot slotOf(TimerId id) {
        int used = 0;
        for (Slot slot = first; slot != null; slot = slot.next, used++) {
            if (slot.id == id) {
                return slot;
            }
        }
        if (first != null && used == SLOTS) {
            first.id = TimerId.OVERFLOW;
        } else {
            first = new Slot(id, first);
        }
        return first;
    }
}
