package io.github.cputimed.autoconfigure.internal.diagnosis;

import io.github.cputimed.internal.stats.Summary;
import io.github.cputimed.internal.stats.Totals;
import io.github.cputimed.internal.timers.TimerId;
import java.util.Locale;

/** How one timer's CPU time differs between two periods. The rise is what more calls and what dearer calls account for. */
public record Change(TimerId id, Side before, Side now) {
    /** So many standard errors are no chance. */
    private static final double SURE = 3;

    private static final double NOTICEABLE_CORES = 0.01;
    private static final int ENOUGH_CALLS = 10;

    /** A timer's figures in a period of so many nanoseconds. The CPU time is its own, or with its callees. */
    public record Side(Totals totals, long cpu, double nanos) {
        /** NaN where it had calls but no CPU time was measured. */
        public double cores() {
            return cpu < 0 && totals.calls() > 0 ? Double.NaN : Math.max(0, cpu) / nanos;
        }

        double rate() {
            return totals.calls() / nanos;
        }

        /** CPU time for each call, or NaN. */
        public double cost() {
            return totals.calls() == 0 ? Double.NaN : cores() / rate();
        }

        /** Of the mean cost. Only a call's whole CPU time has a deviation, so self time is taken to vary in step. */
        double varianceOfTheCost() {
            Summary each = totals.cpu();
            double spread = each == null || each.count() < 2 || each.total() == 0 ? 1 : each.deviation() / each.mean();
            return Math.pow(cost() * spread, 2) / totals.calls();
        }

        /** Calls are taken to arrive at random. */
        double varianceOfTheCores() {
            return totals.calls() == 0 ? 0 : cores() * cores() / totals.calls() + rate() * rate() * varianceOfTheCost();
        }
    }

    public double rise() {
        return now.cores() - before.cores();
    }

    /** At the earlier cost of a call. A new timer has none, and one that only runs on has no calls. */
    public double fromCalls() {
        return before.totals.calls() > 0
                ? (now.rate() - before.rate()) * before.cost()
                : now.totals.calls() > 0 ? rise() : 0 * rise();
    }

    public double fromCost() {
        return rise() - fromCalls();
    }

    /** Whether it is too large to ignore, and more than the luck of few calls. */
    public boolean isSignificant() {
        boolean inCores = Math.abs(rise()) > SURE * Math.sqrt(before.varianceOfTheCores() + now.varianceOfTheCores());
        boolean inCost = Math.min(before.totals.calls(), now.totals.calls()) >= ENOUGH_CALLS
                && Math.abs(fromCost()) >= Math.abs(fromCalls())
                && Math.abs(now.cost() - before.cost())
                        > SURE * Math.sqrt(before.varianceOfTheCost() + now.varianceOfTheCost());
        return Math.abs(rise()) >= Math.max(NOTICEABLE_CORES, before.cores() / 10) && (inCores || inCost);
    }

    /** A timer that has open calls is called, though none has ended. */
    public String sentence(boolean hasOpenCalls) {
        return String.format(
                Locale.ROOT,
                Math.abs(rise()) < 0.1 ? "%s: %+.2f cores, as %s" : "%s: %+.1f cores, as %s",
                id.name(),
                rise(),
                hasOpenCalls && now.totals.calls() == 0 && now.cores() == 0 ? "its calls do not end" : cause());
    }

    String cause() {
        if (before.totals.isPartial() || now.totals.isPartial()) {
            return rise() > 0 ? "it was among the cheapest before" : "it is among the cheapest now";
        }
        if (now.totals.calls() == 0) {
            return now.cores() > 0 ? "a call is still running" : "it is no longer called";
        }
        if (before.totals.calls() == 0) {
            return "it was not called before";
        }
        String cost = String.format(Locale.ROOT, "each call costs %.1f times as much", now.cost() / before.cost());
        String calls = String.format(Locale.ROOT, "it is called %.1f times as often", now.rate() / before.rate());
        double ofTheCost = Math.abs(fromCost()) / (Math.abs(fromCost()) + Math.abs(fromCalls()));
        return ofTheCost > 0.8 ? cost : ofTheCost < 0.2 ? calls : calls + " and " + cost;
    }
}
