package io.github.cputimed.internal.history;

import io.github.cputimed.clock.Clocks;
import io.github.cputimed.internal.stats.Tally;
import io.github.cputimed.internal.stats.Totals;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The figures of the last minutes. Every few seconds it moves what each tally has counted into a slice, so calls pay
 * nothing for it. Older slices are merged, and sooner where they would take too much memory.
 */
public final class History {
    public static final Duration LONGEST = Duration.ofMinutes(15);

    private static final long SECOND = 1_000_000_000;
    private static final long SLICE = 5 * SECOND;
    /** A slice may be as long as this part of its age. */
    private static final int FINENESS = 8;
    /** Where memory is short, slices grow to this length before the oldest is dropped. */
    private static final long COARSEST = 300 * SECOND;

    private static final int MAX_TOTALS = 50_000;

    private final Clocks clocks;
    private final List<Consumer<Consumer<Tally>>> sources = new ArrayList<>();
    /** Newest first. */
    private final List<Slice> slices = new ArrayList<>();

    private long sliceStart;
    private long keptFrom;
    private boolean dropped;
    private boolean wasReset;

    private record Slice(long start, long end, IdentityHashMap<Tally, Totals> counted) {
        long middle() {
            return start + (end - start) / 2;
        }

        boolean holds(long time) {
            return time - start >= 0 && time - end < 0;
        }
    }

    /** A period that is kept. Its true length, and how long ago it ended, are nanoseconds and those of whole slices. */
    public record Kept(Period period, long nanos, long ago) {}

    private record Frozen(IdentityHashMap<Tally, Totals> counted, boolean isAll) implements Period {
        @Override
        public void add(Tally tally, Totals sum) {
            Totals totals = counted.get(tally);
            if (totals != null) {
                sum.add(totals);
            }
        }
    }

    public History(Clocks clocks) {
        this.clocks = clocks;
    }

    /** Begins to keep the tallies that the source visits. */
    public synchronized void keep(Consumer<Consumer<Tally>> source) {
        if (sources.isEmpty()) {
            sliceStart = clocks.wallNanos();
            keptFrom = sliceStart;
        }
        sources.add(source);
    }

    /** Whether {@link #advance} would cut a slice. */
    public synchronized boolean isDue() {
        return clocks.wallNanos() - sliceStart >= SLICE;
    }

    public synchronized void advance() {
        long now = clocks.wallNanos();
        if (now - sliceStart < SLICE) {
            return;
        }
        IdentityHashMap<Tally, Totals> counted = new IdentityHashMap<>();
        sources.forEach(source -> source.accept(tally -> {
            Totals recent = tally.retire();
            if (recent != null) {
                counted.put(tally, recent);
            }
        }));
        slices.add(0, new Slice(sliceStart, now, counted));
        sliceStart = now;
        thin(now);
    }

    /**
     * Reads the figures of about the last so long, or with null all. No slice is cut meanwhile.
     *
     * @return null if that much was not kept
     */
    public synchronized <T> @Nullable T read(@Nullable Duration last, Function<Kept, T> reader) {
        advance();
        long now = clocks.wallNanos();
        if (last == null) {
            return reader.apply(new Kept(Period.ALL, now - keptFrom, 0));
        }
        if (last.compareTo(LONGEST) > 0) {
            return null;
        }
        List<Slice> chosen = slices.stream()
                .takeWhile(slice -> now - slice.middle() <= last.toNanos())
                .toList();
        long nanos = now - (chosen.isEmpty() ? sliceStart : chosen.get(chosen.size() - 1).start);
        if (dropped && chosen.size() == slices.size() && nanos < last.toNanos() * 3 / 4) {
            return null;
        }
        return reader.apply(new Kept((tally, sum) -> add(tally, chosen, sum), nanos, 0));
    }

    /**
     * As {@link #read(Duration, Function)}, for a period that ended so long ago.
     *
     * @return null if most of it was not kept
     */
    public synchronized <T> @Nullable T read(Duration last, Duration ago, Function<Kept, T> reader) {
        if (ago.isZero() || last.compareTo(LONGEST) > 0 || ago.compareTo(LONGEST.minus(last)) > 0) {
            return ago.isZero() ? read(last, reader) : null;
        }
        advance();
        long now = clocks.wallNanos();
        long to = now - ago.toNanos();
        long from = to - last.toNanos();
        long middle = from + last.toNanos() / 2;
        if (middle - sliceStart >= 0) {
            return read(last.plus(ago), reader);
        }
        List<Slice> chosen = slices.stream()
                .filter(slice -> slice.holds(middle) || (slice.middle() - from >= 0 && slice.middle() - to < 0))
                .toList();
        if (chosen.stream().noneMatch(slice -> slice.holds(middle))) {
            return null;
        }
        long end = chosen.get(0).end;
        return reader.apply(new Kept(
                (tally, sum) -> addSlices(tally, chosen, sum), end - chosen.get(chosen.size() - 1).start, now - end));
    }

    /** Reads each slice, oldest first, with what each tally counted in it. */
    public synchronized <T> List<T> readSlices(BiFunction<Kept, Map<Tally, Totals>, T> reader) {
        advance();
        long now = clocks.wallNanos();
        List<T> read = new ArrayList<>();
        for (Slice slice : slices) {
            read.add(
                    0,
                    reader.apply(
                            new Kept(
                                    (tally, sum) -> addSlices(tally, List.of(slice), sum),
                                    slice.end - slice.start,
                                    now - slice.end),
                            Collections.unmodifiableMap(slice.counted)));
        }
        return read;
    }

    /** How far back the history goes. */
    public synchronized Duration length() {
        return Duration.ofNanos(
                clocks.wallNanos() - (slices.isEmpty() ? sliceStart : slices.get(slices.size() - 1).start));
    }

    /** The same period with its figures as they are now, for several views that must agree. */
    public synchronized Kept freeze(Kept kept) {
        IdentityHashMap<Tally, Totals> frozen = new IdentityHashMap<>();
        sources.forEach(source -> source.accept(tally -> {
            Totals totals = new Totals();
            kept.period.add(tally, totals);
            if (!totals.isEmpty()) {
                frozen.put(tally, totals);
            }
        }));
        return new Kept(new Frozen(frozen, kept.period.isAll()), kept.nanos, kept.ago);
    }

    public synchronized boolean wasReset() {
        return wasReset;
    }

    public synchronized void reset() {
        sources.forEach(source -> source.accept(Tally::reset));
        slices.clear();
        sliceStart = sources.isEmpty() ? 0 : clocks.wallNanos();
        keptFrom = sliceStart;
        dropped = false;
        wasReset = true;
    }

    private static void add(Tally tally, List<Slice> slices, Totals sum) {
        tally.addRecentTo(sum);
        addSlices(tally, slices, sum);
    }

    private static void addSlices(Tally tally, List<Slice> slices, Totals sum) {
        for (Slice slice : slices) {
            Totals counted = slice.counted.get(tally);
            if (counted != null) {
                sum.add(counted);
            }
        }
    }

    private void thin(long now) {
        slices.removeIf(slice -> now - slice.end > LONGEST.toNanos());
        for (int i = slices.size() - 2; i >= 0; i--) {
            if (lengthWithOlder(i) * FINENESS <= now - slices.get(i).end) {
                mergeWithOlder(i);
            }
        }
        while (slices.stream().mapToInt(slice -> slice.counted.size()).sum() > MAX_TOTALS) {
            OptionalInt shortest = IntStream.range(0, slices.size() - 1)
                    .filter(i -> lengthWithOlder(i) <= COARSEST)
                    .reduce((a, b) -> lengthWithOlder(b) <= lengthWithOlder(a) ? b : a);
            if (shortest.isPresent()) {
                mergeWithOlder(shortest.getAsInt());
            } else {
                slices.remove(slices.size() - 1);
                dropped = true;
            }
        }
    }

    private long lengthWithOlder(int index) {
        return slices.get(index).end - slices.get(index + 1).start;
    }

    private void mergeWithOlder(int index) {
        Slice newer = slices.get(index);
        Slice older = slices.remove(index + 1);
        newer.counted.forEach((tally, totals) ->
                older.counted.computeIfAbsent(tally, any -> new Totals()).add(totals));
        slices.set(index, new Slice(older.start, newer.end, older.counted));
    }
}
