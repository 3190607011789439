package io.github.cputimed.autoconfigure.internal.diagnosis;

import io.github.cputimed.autoconfigure.internal.release.ChangeWords;
import io.github.cputimed.autoconfigure.internal.release.Comparison;
import io.github.cputimed.autoconfigure.internal.release.Releases;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A route or job that this release has made dearer by enough to matter. */
final class ReleaseRule {
    private ReleaseRule() {}

    static Stream<Finding> findings(@Nullable Releases releases) {
        Comparison comparison = releases == null ? null : releases.latest().comparison();
        return comparison == null
                ? Stream.empty()
                : comparison.thatMatter().stream()
                        .map(route -> new Finding(
                                "release",
                                String.valueOf(ChangeWords.of(comparison, route)),
                                route.id().name(),
                                "release",
                                0));
    }
}
