package io.github.cputimed.autoconfigure.internal.endpoint;

import io.github.cputimed.autoconfigure.internal.select.Skipped;
import io.github.cputimed.internal.ledger.CallTimer;
import io.github.cputimed.internal.ledger.Ledger;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.Access;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.web.annotation.WebEndpoint;

/** {@code /actuator/cputimed}. Boot 3.5 knows an optional parameter only by Spring's own {@code Nullable}. */
@WebEndpoint(id = "cputimed", defaultAccess = Access.READ_ONLY)
public final class CpuTimedEndpoint {

    private final Ledger ledger;
    private final TimersView timers;

    public CpuTimedEndpoint(Ledger ledger, Supplier<List<Skipped>> skipped) {
        this.ledger = ledger;
        this.timers = new TimersView(ledger, skipped);
    }

    /** All timers, or those of one name. Null, which is a 404, if there is none of that name. */
    @ReadOperation
    public @Nullable Map<String, Object> timers(@org.springframework.lang.Nullable String name) {
        Collection<CallTimer> chosen = name == null ? ledger.timers() : named(name);
        return name != null && chosen.isEmpty() ? null : timers.of(chosen);
    }

    private List<CallTimer> named(String name) {
        return ledger.timers().stream()
                .filter(timer -> timer.id().name().equals(name))
                .toList();
    }
}
