package io.github.cputimed.autoconfigure.internal.endpoint;

import io.github.cputimed.autoconfigure.internal.endpoint.page.Wanted;
import io.github.cputimed.autoconfigure.internal.endpoint.views.InsideView;
import io.github.cputimed.autoconfigure.internal.endpoint.views.Periods;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The parameters of a request for a view. Each view takes those that it needs. */
record ViewRequest(
        Periods period,
        @Nullable String metric,
        @Nullable String filter,
        @Nullable String name,
        @Nullable String base,
        @Nullable String seconds,
        Supplier<InsideView.Look> look,
        Wanted wanted) {}
