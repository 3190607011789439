package io.github.cputimed.autoconfigure.internal.endpoint;

import io.github.cputimed.autoconfigure.internal.app.TimingRuntime;
import io.github.cputimed.autoconfigure.internal.inside.Sampling;
import io.github.cputimed.autoconfigure.internal.inside.StackTree;
import io.github.cputimed.autoconfigure.internal.woven.Weave;
import io.github.cputimed.internal.series.SeriesSet;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;

/** The sampled frames below a timer, or of a pool. */
final class InsideView {
    private static final Duration USUAL = Duration.ofSeconds(3);
    private static final int TOO_FEW = 20;
    private static final int FEW = 200;
    private static final int HOTTEST = 20;
    private static final int CONFLICT = 409;

    private final Weave weave;
    private final Sampling sampling;

    InsideView(Weave weave) {
        this.weave = weave;
        this.sampling = new Sampling(frame -> weave.opensACall(frame.getClassName(), frame.getMethodName()));
    }

    WebEndpointResponse<Object> look(
            TimingRuntime running,
            List<SeriesSet> named,
            @Nullable String name,
            @Nullable String pool,
            @Nullable String seconds) {
        Duration length = seconds == null ? USUAL : Responses.duration(seconds);
        if (length == null || length.compareTo(Sampling.LONGEST) > 0) {
            return Responses.badRequest("A look takes seconds from 1 to " + Sampling.LONGEST.toSeconds() + ".");
        }
        if (name != null && pool == null) {
            return named.isEmpty()
                    ? Responses.notFound("No timer has that name.")
                    : answer(
                            sampling.look(running.engine().inspector(), name, length),
                            name,
                            named.get(0).timer().id().method(),
                            length);
        }
        if (name != null || pool == null) {
            return Responses.badRequest("A look takes either a timer's name or a pool.");
        }
        List<Thread> threads = running.pools().threadsOf(pool).stream()
                .filter(thread -> thread != Thread.currentThread())
                .toList();
        if (!threads.isEmpty()) {
            return answer(sampling.look(threads, length), pool, null, length);
        }
        return running.pools().all().stream().anyMatch(known -> known.name().equals(pool))
                ? Responses.badRequest("That pool has no living Java thread to look at.")
                : Responses.notFound("No pool has that name.");
    }

    /** A pool has no method of its own, and keeps its whole stacks. */
    private WebEndpointResponse<Object> answer(
            @Nullable StackTree tree, String name, @Nullable String method, Duration length) {
        if (tree == null) {
            return Responses.refusal(CONFLICT, "Another look is running. Try again when it has ended.");
        }
        boolean enough = tree.samples() >= TOO_FEW;
        Json json = Json.document()
                .with("name", name)
                .seconds("period", (double) length.toNanos())
                .with("samples", tree.samples())
                .with("running", tree.running())
                .with("waiting", tree.samples() - tree.running())
                .seconds("stopped", (double) tree.stoppedNanos())
                .with("note", note(tree, length));
        return Responses.json(json.with(
                        "roots",
                        enough ? nodes(tree.roots(site -> method == null || site.method.equals(method))) : List.of())
                .with(
                        "hottest",
                        enough ? tree.hottest(HOTTEST).stream().map(this::site).toList() : List.of()));
    }

    private static @Nullable String note(StackTree tree, Duration length) {
        boolean slowed = tree.stoppedNanos() > length.toNanos() / 40 && tree.samples() < FEW;
        String why =
                "Each stack was slow to take, so the look took fewer, to keep threads from standing still for over a twentieth of the time.";
        if (tree.samples() >= TOO_FEW) {
            return slowed ? why : null;
        }
        return "Too few samples to say anything: " + tree.samples() + " of the " + TOO_FEW + " that it takes. "
                + (slowed
                        ? why + " Look for longer."
                        : "Look for longer, or while the timer is busy with its own work.");
    }

    private List<Json> nodes(List<StackTree.Site> sites) {
        return Json.array(sites, site -> site(site).with("children", nodes(site.children())));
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
