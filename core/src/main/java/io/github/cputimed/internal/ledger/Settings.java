package io.github.cputimed.internal.ledger;

import io.github.cputimed.clock.Clocks;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** How a {@link Ledger} measures. Set the fields, then hand it over; the ledger copies what it needs. */
public final class Settings {

    public Clocks clocks = Clocks.system();

    /** Null derives it from the cost of the CPU clock. */
    public @Nullable Duration window;

    public boolean allocation = true;
    public boolean split;
    public List<String> tagKeys = List.of();

    public int maxTimers = 10_000;
    public int maxExceptions = 20;
    public int maxTagValues = 100;
    public int maxTagLength = 64;
    public int maxSeries = 10_000;
    public int maxTreeDepth = 32;
    public int maxTreeNodes = 20_000;
    public int maxSlowCalls = 50;

    public @Nullable Duration slowWall;
    public @Nullable Duration slowCpu;

    /** Gives the calling thread's trace id, if it has one. */
    public Supplier<@Nullable String> traceId = () -> null;

    public Function<Series, SeriesSink> sinks = series -> SeriesSink.NONE;

    public Consumer<String> log = Warnings::toSystemLogger;
}
