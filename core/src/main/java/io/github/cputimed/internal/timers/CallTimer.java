package io.github.cputimed.internal.timers;

import io.github.cputimed.internal.guard.Warnings;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArraySet;
import org.jspecify.annotations.Nullable;

/** One timed method or named section: its name, its switch and its notes. Its figures are in its series. */
public final class CallTimer {
    private static final int MAX_NOTES = 8;

    public final Set<String> exceptions = ConcurrentHashMap.newKeySet();

    public final Usual usual = new Usual();

    private final TimerId id;
    private final boolean isOverflow;
    private final boolean isStatement;
    private final Warnings warnings;
    private final Set<String> notes = new CopyOnWriteArraySet<>();
    private volatile boolean enabled;
    private volatile boolean maySample;
    private volatile boolean isJob;
    private boolean asked;
    private volatile @Nullable String statement;

    public CallTimer(TimerId id, boolean enabled, Warnings warnings) {
        this.id = id;
        this.enabled = enabled;
        this.warnings = warnings;
        this.isOverflow = id.equals(TimerId.OVERFLOW);
        this.isStatement = id.className().equals(TimerId.SQL);
    }

    public TimerId id() {
        return id;
    }

    public boolean isStatement() {
        return isStatement;
    }

    /** Whether it stands for all the timers that the limit keeps out. */
    public boolean isOverflow() {
        return isOverflow;
    }

    /** Whether only {@code cputimed.auto} times it. Then only a sample of its calls need be read. */
    public boolean maySample() {
        return maySample;
    }

    /** Says who wants it timed. Once the application has asked for it, that holds. */
    public synchronized void wanted(boolean byTheApplication) {
        asked |= byTheApplication;
        maySample = !asked;
    }

    /** Whether a scheduler runs it. */
    public boolean isJob() {
        return isJob;
    }

    public void markAsJob() {
        isJob = true;
    }

    /** For the timer of a statement that could be read, its text without values. */
    public @Nullable String statement() {
        return statement;
    }

    public void setStatement(String text) {
        statement = text;
    }

    public boolean isEnabled() {
        return enabled;
    }

    /** Calls that are open when it is switched off are still recorded. */
    public void setEnabled(boolean enabled) {
        this.enabled = enabled;
    }

    /** Remembers why some of this timer's figures are missing or partial. */
    public void note(String reason) {
        if (!notes.contains(reason) && notes.size() < MAX_NOTES) {
            notes.add(reason);
        }
    }

    public List<String> notes() {
        return List.copyOf(notes);
    }

    /** As {@link #note}, and logs the reason for the first timer that has it. */
    public void explain(String reason) {
        note(reason);
        if (warnings.isNew(reason)) {
            warnings.always("Some figures are left out, first for " + id.name() + ". " + reason);
        }
    }

    public void reset() {
        notes.clear();
    }
}
