package io.github.cputimed.autoconfigure.internal.endpoint.views;

import io.github.cputimed.autoconfigure.internal.release.ChangeWords;
import io.github.cputimed.autoconfigure.internal.release.Comparison;
import io.github.cputimed.autoconfigure.internal.release.Release;
import io.github.cputimed.autoconfigure.internal.release.Releases;
import io.github.cputimed.autoconfigure.internal.release.RouteChange;
import io.github.cputimed.internal.engine.TimingEngine;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The releases that have left a baseline, and their comparison. */
public final class ReleasesView {
    private static final String NO_DIRECTORY = "Set cputimed.incidents.directory to have releases remembered.";

    private ReleasesView() {}

    public static Json list(@Nullable Releases releases, TimingEngine engine) {
        Json none = new Json().with("releases", List.of());
        try {
            Releases.Listing listing = releases == null ? null : releases.list(engine);
            return listing == null
                    ? none.with("note", NO_DIRECTORY)
                    : new Json()
                            .with(
                                    "releases",
                                    listing.releases().stream()
                                            .map(ReleasesView::release)
                                            .toList())
                            .with(
                                    "problems",
                                    listing.problems().stream()
                                            .map(each -> new Json()
                                                    .with("file", each.file())
                                                    .with("problem", each.problem())
                                                    .with("text", each.text()))
                                            .toList());
        } catch (IOException failure) {
            return none.with(
                    "note",
                    "The baselines cannot be read (" + failure.getClass().getSimpleName() + ").");
        }
    }

    public static Json compare(@Nullable Releases releases, TimingEngine engine, @Nullable String base) {
        if (releases == null) {
            return Json.document().with("routes", List.of()).with("note", NO_DIRECTORY);
        }
        Releases.Answer answer = releases.compare(engine, base);
        if (answer.isOfNoRelease()) {
            throw new Refusal(Refusal.NOT_FOUND, answer.note() + " The view releases lists those that have.");
        }
        return json(releases, answer, Integer.MAX_VALUE);
    }

    /** With at most so many routes, and the flame graph. Null where there is nothing to compare. */
    public static @Nullable Json forThePage(@Nullable Releases releases, int rows) {
        Releases.Answer answer = releases == null ? null : releases.latest();
        return releases == null || answer == null || answer.comparison() == null
                ? null
                : json(releases, answer, rows)
                        .with("roots", frames(answer.comparison().frames()));
    }

    private static Json json(Releases releases, Releases.Answer answer, int rows) {
        Comparison comparison = answer.comparison();
        return comparison == null
                ? Json.document()
                        .with("current", new Json().with("release", releases.current()))
                        .with("routes", List.of())
                        .with("note", answer.note())
                : Json.document()
                        .with("base", release(comparison.base()))
                        .with("current", release(comparison.current()))
                        .ratio("cores", comparison.cores())
                        .ratio("machineFactor", comparison.machineFactor())
                        .with("differences", comparison.differences())
                        .with(
                                "routes",
                                comparison.routes().stream()
                                        .limit(rows)
                                        .map(route -> route(comparison, route))
                                        .toList())
                        .amount(
                                "omitted",
                                comparison.routes().size() > rows
                                        ? comparison.routes().size() - rows
                                        : -1);
    }

    private static Json release(Release release) {
        return new Json()
                .with("release", release.name())
                .with("from", release.from().toString())
                .with("to", release.to().toString())
                .with("instances", release.instances());
    }

    private static Json route(Comparison comparison, RouteChange route) {
        RouteChange.Cause cause = route.cause();
        return new Json()
                .id(route.id())
                .with("verdict", route.verdict().name().toLowerCase(Locale.ROOT))
                .with("text", ChangeWords.of(comparison, route))
                .with("requests", pair(route.requests(), 1))
                .with("statements", pair(route.statements(), 1))
                .with("allocation", pair(route.allocation(), 1))
                .with("cpu", pair(route.cpu(), 1e-9))
                .ratio("cpuRise", route.cpuRise())
                .ratio("cores", route.cores())
                .with(
                        "cause",
                        cause == null
                                ? null
                                : new Json()
                                        .id(cause.id())
                                        .with(
                                                "caller",
                                                cause.caller() == null
                                                        ? null
                                                        : cause.caller().name())
                                        .with("kind", cause.kind().name().toLowerCase(Locale.ROOT)));
    }

    private static @Nullable Json pair(RouteChange.Pair pair, double unit) {
        Json json = new Json().ratio("before", unit * pair.before()).ratio("after", unit * pair.after());
        return json.isEmpty() ? null : json;
    }

    private static List<Json> frames(List<Comparison.Frame> frames) {
        return frames.stream()
                .map(frame -> new Json()
                        .id(frame.id())
                        .ratio("calls", frame.calls())
                        .seconds("selfCpu", frame.selfCpu())
                        .ratio("rise", frame.rise() / 1e9)
                        .with("children", frames(frame.callees())))
                .toList();
    }
}
