package io.github.cputimed.autoconfigure.internal.endpoint.views;

import io.github.cputimed.autoconfigure.internal.app.TimingRuntime;
import io.github.cputimed.autoconfigure.internal.methods.woven.AgentAccess;
import io.github.cputimed.autoconfigure.internal.process.inside.StackSampler;
import io.github.cputimed.autoconfigure.internal.process.inside.StackTree;
import io.github.cputimed.internal.timers.TimerId;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/** The sampled frames below a timer, or of a pool. */
public final class InsideView {
    private static final Duration USUAL = Duration.ofSeconds(3);
    private static final Duration SHORTEST = Duration.ofMillis(50);
    public static final int ENOUGH = 20;
    private static final int FEW = 200;
    private static final int HOTTEST = 20;

    private final AgentAccess weave;
    private final Semaphore turn = new Semaphore(1);

    // The turn guards these two.
    private @Nullable Look last;
    private StackTree tree = new StackTree();

    /**
     * What to look at.
     *
     * @param method tells apart timers of one name, such as statements
     * @param id chosen by the client; the next look with the same adds to its samples
     */
    public record Look(
            @Nullable String name,
            @Nullable String method,
            @Nullable String pool,
            boolean callees,
            @Nullable String id) {
        boolean covers(TimerId timer) {
            return timer.name().equals(name)
                    && (method == null || timer.method().equals(method));
        }
    }

    InsideView(AgentAccess weave) {
        this.weave = weave;
    }

    public Json look(TimingRuntime running, Look look, @Nullable String seconds) {
        Duration length = seconds == null ? USUAL : Periods.duration(seconds);
        if (length == null || length.compareTo(SHORTEST) < 0 || length.compareTo(StackSampler.LONGEST) > 0) {
            throw Refusal.badRequest(
                    "A look takes seconds from 1 to " + StackSampler.LONGEST.toSeconds() + ", or a time from 50ms.");
        }
        if ((look.name == null) == (look.pool == null)) {
            throw Refusal.badRequest("A look takes either a timer's name or a pool.");
        }
        List<Thread> threads = look.pool == null ? List.of() : threadsOf(running, look.pool);
        TimerId timer = look.pool != null
                ? null
                : running.engine().timers().all().stream()
                        .map(each -> each.timer().id())
                        .filter(look::covers)
                        .findFirst()
                        .orElseThrow(() -> new Refusal(Refusal.NOT_FOUND, "No timer has that name."));
        if (!turn.tryAcquire()) {
            throw new Refusal(Refusal.CONFLICT, "Another look is running. Try again when it has ended.");
        }
        try {
            tree = look.id != null && look.equals(last) ? tree : new StackTree();
            last = look;
            StackSampler sampling = new StackSampler(
                    frame -> weave.opensACall(frame.getClassName(), frame.getMethodName()),
                    running.engine().ownCode());
            if (timer == null) {
                sampling.look(tree, threads, length);
            } else {
                sampling.look(tree, running.engine().inspector(), look::covers, look.callees, length);
            }
            return answer(
                    timer == null ? String.valueOf(look.pool) : timer.name(), timer == null ? null : timer.method());
        } finally {
            turn.release();
        }
    }

    private static List<Thread> threadsOf(TimingRuntime running, String pool) {
        List<Thread> threads = running.pools().threadsOf(pool).stream()
                .filter(thread -> thread != Thread.currentThread())
                .toList();
        if (threads.isEmpty()) {
            throw running.pools().all().stream().anyMatch(known -> known.name().equals(pool))
                    ? Refusal.badRequest("That pool has no living Java thread to look at.")
                    : new Refusal(Refusal.NOT_FOUND, "No pool has that name.");
        }
        return threads;
    }

    /** A pool has no method of its own, and keeps its whole stacks. */
    private Json answer(String name, @Nullable String method) {
        Duration length = Duration.ofNanos(tree.lookedNanos());

        Json json = Json.document()
                .with("name", name)
                .seconds("period", (double) length.toNanos())
                .with("samples", tree.samples())
                .with("running", tree.running())
                .with("waiting", tree.samples() - tree.running())
                .seconds("stopped", (double) tree.stoppedNanos())
                .with("note", note(tree, length));
        return json.with("roots", nodes(tree.roots(site -> method == null || site.method.equals(method))))
                .with("hottest", tree.hottest(HOTTEST).stream().map(this::site).toList());
    }

    private static @Nullable String note(StackTree tree, Duration length) {
        boolean slowed = tree.stoppedNanos() > length.toNanos() / 40 && tree.samples() < FEW;
        String why =
                "Each stack was slow to take, so the look took fewer, to keep threads from standing still for over a twentieth of the time.";
        if (tree.samples() >= ENOUGH) {
            return slowed ? why : null;
        }
        return "Too few samples to trust their shares: " + tree.samples() + " of the " + ENOUGH + " that it takes. "
                + (slowed
                        ? why + " Look for longer."
                        : "Look for longer, or while the timer is busy with its own work.");
    }

    private List<Json> nodes(List<StackTree.Site> sites) {
        return sites.stream()
                .map(site -> site(site).with("children", nodes(site.children())))
                .toList();
    }

    private Json site(StackTree.Site site) {
        return new Json()
                .with("class", site.className)
                .with("method", site.method)
                .amount("line", site.line())
                .with("pattern", weave.patternFor(site.className, site.method))
                .with("samples", site.samples())
                .with("running", site.running)
                .with("waiting", site.waiting)
                .with("selfRunning", site.selfRunning)
                .with("selfWaiting", site.selfWaiting);
    }
}
