package io.github.cputimed.autoconfigure.internal.release;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/** The name of a release that was given none. */
public final class ReleaseName {
    private ReleaseName() {}

    /** A snapshot's version does not tell two builds apart, so it needs a commit or a time. */
    public static String of(
            @Nullable String version, @Nullable String commit, @Nullable Instant builtAt, Instant startedAt) {
        String detail = commit != null
                ? commit
                : version != null && !version.endsWith("SNAPSHOT")
                        ? null
                        : builtAt != null ? "built " + builtAt.truncatedTo(ChronoUnit.SECONDS) : "started " + startedAt;
        return version == null ? String.valueOf(detail) : detail == null ? version : version + " (" + detail + ")";
    }
}
