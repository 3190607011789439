package io.github.cputimed.internal.history;

import io.github.cputimed.clock.Clocks;
import io.github.cputimed.internal.stats.Tally;
import io.github.cputimed.internal.stats.Totals;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The figures of the last minutes. Every few seconds it moves what each tally has counted into a slice, so calls pay nothing for it. */
public final class History {
    public static final Duration LONGEST = Slices.LONGEST;
    private static final long SECOND = 1_000_000_000;
    private static final long SLICE = 5 * SECOND;

    private final Clocks clocks;
    private final Map<Consumer<Consumer<Tally>>, Folding> sources = new LinkedHashMap<>();
    private final Slices slices = new Slices();
    private final AtomicInteger mostOpen = new AtomicInteger(-1);
    private WallCalendar calendar = new WallCalendar(0);
    private long sliceStart;
    private long keptFrom;
    private boolean wasReset;
    private @Nullable Long pinned;

    /** Whether the reading that is under way has just ended a slice, and whether the last slice was ended by any reading. */
    private boolean endsAtTheCut;

    private boolean endsAtAMark;

    /**
     * A period that is kept. Its true length, and how long ago it ended, are nanoseconds and those of whole slices.
     *
     * @param mostOpen the most calls that were seen open at once, or -1
     */
    public record Kept(Period period, long nanos, long ago, Instant from, Instant to, int mostOpen) {}

    private record View(BiConsumer<Tally, Totals> adder, Totals folded, boolean isAll) implements Period {
        @Override
        public void add(Tally tally, Totals sum) {
            adder.accept(tally, sum);
        }
    }

    public History(Clocks clocks) {
        this.clocks = clocks;
    }

    /** Begins to keep the tallies that the source visits. */
    public synchronized void keep(Consumer<Consumer<Tally>> source, Folding folding) {
        if (sources.isEmpty()) {
            sliceStart = clocks.wallNanos();
            keptFrom = sliceStart;
            calendar = new WallCalendar(sliceStart);
        }
        sources.put(source, folding);
    }

    public void noteOpenCalls(int open) {
        mostOpen.accumulateAndGet(open, Math::max);
    }

    /** Whether {@link #advance} would cut a slice. */
    public synchronized boolean isDue() {
        return clocks.wallNanos() - sliceStart >= SLICE;
    }

    public synchronized void advance() {
        cutAfter(SLICE);
    }

    /** Stops time for the reading, and ends a slice there, so that its period can be read again later. That it does ten times a second at most. */
    public synchronized <T> T marking(Supplier<T> reading) {
        pinned = clocks.wallNanos();
        try {
            long before = sliceStart;
            cutAfter(endsAtAMark ? SECOND / 10 : 1);
            endsAtTheCut = sliceStart != before;
            endsAtAMark |= endsAtTheCut;
            return reading.get();
        } finally {
            endsAtTheCut = false;
            pinned = null;
        }
    }

    /** Ends a slice now, and merges none across that edge for so long. Returns its time. */
    public synchronized Instant edgeFor(Duration time) {
        cutAfter(1);
        slices.keepEdgeUntil(sliceStart, sliceStart + time.toNanos());
        return calendar.instantOf(sliceStart);
    }

    /** Merges no slices across the ends of this period, so that it can be read again as it is. That holds for the last few dozen periods. */
    public synchronized void keepEdgesOf(Kept kept) {
        Stream.concat(slices.all.stream().map(slice -> slice.start), Stream.of(sliceStart))
                .filter(time -> List.of(kept.from, kept.to).contains(calendar.instantOf(time)))
                .toList()
                .forEach(slices::keepEdge);
    }

    /** The present, as the instants of periods count it. */
    public synchronized Instant now() {
        return calendar.instantOf(clocks.wallNanos());
    }

    /**
     * Reads the figures of about the last so long, or with null all. No slice is cut meanwhile.
     *
     * @return null if that is more than is ever kept
     */
    public synchronized <T> @Nullable T read(@Nullable Duration last, Function<Kept, T> reader) {
        advance();
        long now = wallNanos();
        if (last == null) {
            return reader.apply(
                    new Kept(Period.ALL, now - keptFrom, 0, calendar.instantOf(keptFrom), calendar.instantOf(now), -1));
        }
        return last.compareTo(LONGEST) > 0
                ? null
                : reader.apply(kept(
                        withWhatTheOldestHasJoined(chosen(slice -> now - slice.middle() <= last.toNanos())),
                        true,
                        now));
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
        long now = wallNanos();
        long to = now - ago.toNanos();
        long from = to - last.toNanos();
        long middle = from + last.toNanos() / 2;
        if (middle - sliceStart >= 0) {
            return read(last.plus(ago), reader);
        }
        List<Slice> chosen =
                chosen(slice -> slice.holds(middle) || (slice.middle() - from >= 0 && slice.middle() - to < 0));
        return chosen.stream().anyMatch(slice -> slice.holds(middle)) ? reader.apply(kept(chosen, false, now)) : null;
    }

    /**
     * As {@link #read(Duration, Function)}, for every slice that has a part of the span.
     *
     * @return null if none has
     */
    public synchronized <T> @Nullable T read(Instant from, Instant to, Function<Kept, T> reader) {
        advance();
        long now = wallNanos();
        List<Slice> chosen = chosen(slice -> calendar.instantOf(slice.end).isAfter(from)
                && calendar.instantOf(slice.start).isBefore(to));
        boolean isUpToNow = calendar.instantOf(sliceStart).isBefore(to)
                && !calendar.instantOf(now).isBefore(from);
        return chosen.isEmpty() && !isUpToNow ? null : reader.apply(kept(chosen, isUpToNow, now));
    }

    /** Reads all that is kept, oldest first, in stretches of about five seconds or more. */
    public synchronized <T> List<T> readSlices(BiFunction<Kept, List<Map<Tally, Totals>>, T> reader) {
        advance();
        long now = wallNanos();
        List<T> read = new ArrayList<>();
        for (int oldest = slices.all.size() - 1, i = oldest; i >= 0; i--) {
            if (i == 0
                    || (slices.all.get(i - 1).joinedAt == null
                            && slices.all.get(i).end - slices.all.get(oldest).start >= SLICE - SECOND)) {
                List<Slice> stretch = slices.all.subList(i, oldest + 1);
                read.add(reader.apply(
                        kept(stretch, false, now),
                        stretch.stream()
                                .map(slice -> Collections.unmodifiableMap(slice.counted))
                                .toList()));
                oldest = i - 1;
            }
        }
        return read;
    }

    /** How far back the history goes. */
    public synchronized Duration length() {
        return Duration.ofNanos(
                clocks.wallNanos() - (slices.all.isEmpty() ? sliceStart : slices.all.get(slices.all.size() - 1).start));
    }

    /** The same period with its figures as they are now, for several views that must agree. */
    public synchronized Kept freeze(Kept kept) {
        IdentityHashMap<Tally, Totals> frozen = new IdentityHashMap<>();
        sources.keySet()
                .forEach(source -> source.accept(tally -> {
                    Totals totals = new Totals();
                    kept.period.add(tally, totals);
                    if (!totals.isEmpty() || totals.isPartial()) {
                        frozen.put(tally, totals);
                    }
                }));
        Totals none = new Totals();
        Period period = new View(
                (tally, sum) -> sum.add(frozen.getOrDefault(tally, none)), kept.period.folded(), kept.period.isAll());
        return new Kept(period, kept.nanos, kept.ago, kept.from, kept.to, kept.mostOpen);
    }

    public synchronized boolean wasReset() {
        return wasReset;
    }

    public synchronized void reset() {
        sources.keySet().forEach(source -> source.accept(Tally::reset));
        slices.clear();
        sliceStart = sources.isEmpty() ? 0 : clocks.wallNanos();
        keptFrom = sliceStart;
        wasReset = true;
    }

    private long wallNanos() {
        return pinned != null ? pinned : clocks.wallNanos();
    }

    private void cutAfter(long shortest) {
        long now = wallNanos();
        if (now - sliceStart < shortest) {
            return;
        }
        IdentityHashMap<Tally, Totals> counted = new IdentityHashMap<>();
        sources.forEach((source, folding) -> source.accept(tally -> {
            Totals recent = tally.retire();
            if (recent != null) {
                counted.put(tally, recent);
                if (folding != Folding.SUMMED) {
                    slices.kinds.put(tally, folding);
                }
            }
        }));
        Slice slice = new Slice(sliceStart, now, mostOpen.getAndSet(-1), counted);
        sliceStart = now;
        endsAtAMark = false;
        slices.add(slice);
    }

    private List<Slice> chosen(Predicate<Slice> wanted) {
        return slices.all.stream().filter(wanted).toList();
    }

    /** For the newest slices. A period that began at an edge which is about to go could not be read again. */
    private List<Slice> withWhatTheOldestHasJoined(List<Slice> newest) {
        int count = newest.size();
        while (count > 0 && count < slices.all.size() && slices.all.get(count - 1).joinedAt != null) {
            count++;
        }
        return List.copyOf(slices.all.subList(0, count));
    }

    private Kept kept(List<Slice> chosen, boolean isUpToNow, long now) {
        long start = chosen.isEmpty() ? sliceStart : chosen.get(chosen.size() - 1).start;
        long end = isUpToNow ? now : chosen.get(0).end;
        boolean hasTheRecent = isUpToNow && !endsAtTheCut;
        Totals folded = new Totals();
        chosen.forEach(slice -> folded.add(slice.folded));
        Period period = new View(
                (tally, sum) -> {
                    if (hasTheRecent) {
                        tally.addRecentTo(sum);
                    }
                    slices.sum(tally, chosen, sum);
                },
                folded,
                false);
        return new Kept(
                period,
                end - start,
                now - end,
                calendar.instantOf(start),
                calendar.instantOf(end),
                chosen.stream().mapToInt(slice -> slice.mostOpen).max().orElse(-1));
    }
}
