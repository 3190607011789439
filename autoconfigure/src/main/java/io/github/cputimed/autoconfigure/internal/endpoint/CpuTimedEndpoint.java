package io.github.cputimed.autoconfigure.internal.endpoint;

import io.github.cputimed.autoconfigure.internal.auto.web.RequestCall;
import io.github.cputimed.autoconfigure.internal.endpoint.page.Wanted;
import io.github.cputimed.autoconfigure.internal.endpoint.reports.ReportDirectory;
import io.github.cputimed.autoconfigure.internal.endpoint.views.InsideView;
import io.github.cputimed.autoconfigure.internal.endpoint.views.PatternRequests;
import io.github.cputimed.autoconfigure.internal.endpoint.views.Periods;
import io.github.cputimed.autoconfigure.internal.endpoint.views.Refusal;
import io.github.cputimed.autoconfigure.internal.endpoint.views.Responses;
import io.github.cputimed.autoconfigure.internal.endpoint.views.Views;
import io.github.cputimed.autoconfigure.internal.methods.woven.AgentAccess;
import io.github.cputimed.internal.engine.TimingEngine;
import io.github.cputimed.internal.series.SeriesSet;
import java.util.Collection;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.Access;
import org.springframework.boot.actuate.endpoint.annotation.DeleteOperation;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.boot.actuate.endpoint.annotation.WriteOperation;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.boot.actuate.endpoint.web.annotation.WebEndpoint;
import org.springframework.util.MimeTypeUtils;

/** {@code /actuator/cputimed}. Boot 3 knows an optional parameter only by Spring's own {@code Nullable}. */
@WebEndpoint(id = "cputimed", defaultAccess = Access.READ_ONLY)
public final class CpuTimedEndpoint {

    private final Views views;
    private final AgentAccess weave;
    private final @Nullable ReportDirectory reports;
    private final boolean writable;
    private final ViewRoutes routes;

    public CpuTimedEndpoint(Views views, AgentAccess weave, @Nullable ReportDirectory reports, boolean writable) {
        this.views = views;
        this.weave = weave;
        this.reports = reports;
        this.writable = writable;
        this.routes = new ViewRoutes(views, reports, writable);
    }

    /** All timers, or those of one name. */
    @ReadOperation
    public WebEndpointResponse<Object> timers(
            @org.springframework.lang.Nullable String name,
            @org.springframework.lang.Nullable String last,
            @org.springframework.lang.Nullable String ago,
            @org.springframework.lang.Nullable String from,
            @org.springframework.lang.Nullable String to) {
        return answer(() -> {
            Collection<SeriesSet> chosen = name == null ? engine().timers().all() : named(name);
            return name != null && chosen.isEmpty()
                    ? Responses.notFound("No timer has that name.")
                    : new WebEndpointResponse<>(views.timers(chosen, new Periods(last, ago, from, to)));
        });
    }

    /**
     * The views, and the page's files too, so that the actuator's path, port and security cover them all. The actuator allows one operation for
     * this path, and binds a query only to named parameters, so this method must list those of every view.
     */
    @ReadOperation(produces = MimeTypeUtils.ALL_VALUE)
    public WebEndpointResponse<Object> view(
            @Selector String view,
            @org.springframework.lang.Nullable String last,
            @org.springframework.lang.Nullable String ago,
            @org.springframework.lang.Nullable String from,
            @org.springframework.lang.Nullable String to,
            @org.springframework.lang.Nullable String metric,
            @org.springframework.lang.Nullable String filter,
            @org.springframework.lang.Nullable String instance,
            @org.springframework.lang.Nullable String name,
            @org.springframework.lang.Nullable String method,
            @org.springframework.lang.Nullable String pool,
            @org.springframework.lang.Nullable String callees,
            @org.springframework.lang.Nullable String look,
            @org.springframework.lang.Nullable String seconds,
            @org.springframework.lang.Nullable String base,
            @org.springframework.lang.Nullable String rows) {
        ViewRequest request = new ViewRequest(
                new Periods(last, ago, from, to),
                metric,
                filter,
                name,
                base,
                seconds,
                () -> new InsideView.Look(name, method, pool, isTrue("callees", callees), look),
                Wanted.onThePage(filter, rows));
        return answer(() -> {
            views.instance().requireToBe(instance);
            return routes.answer(view, request);
        });
    }

    /** A saved report. */
    @ReadOperation(produces = MimeTypeUtils.ALL_VALUE)
    public WebEndpointResponse<Object> incident(@Selector String view, @Selector String id) {
        if (!view.equals("incidents")) {
            return Responses.notFound("Only the view incidents takes an id.");
        }
        return answer(() -> reports == null
                ? Responses.notFound(ViewRoutes.NO_DIRECTORY)
                : Responses.text("html", reports.open(id)));
    }

    /** Switches the timers of one name, or all. */
    @WriteOperation(produces = MimeTypeUtils.ALL_VALUE)
    public WebEndpointResponse<Object> setEnabled(
            @org.springframework.lang.Nullable String name, @org.springframework.lang.Nullable Boolean enabled) {
        if (!writable) {
            return Responses.readOnly();
        }
        if (enabled == null) {
            return Responses.badRequest("The body needs \"enabled\": true or false.");
        }
        if (name == null) {
            engine().timers().setEnabled(enabled);
        } else if (named(name).isEmpty()) {
            return Responses.notFound("No timer has that name.");
        } else {
            named(name).forEach(each -> engine().timers().setEnabled(each.timer(), enabled));
        }
        return new WebEndpointResponse<>(WebEndpointResponse.STATUS_NO_CONTENT);
    }

    /** Clears what the endpoint shows. The meters keep counting. */
    @DeleteOperation(produces = MimeTypeUtils.ALL_VALUE)
    public WebEndpointResponse<Object> reset(@org.springframework.lang.Nullable String name) {
        if (!writable) {
            return Responses.readOnly();
        }
        if (name != null) {
            return Responses.badRequest("A reset clears all timers, so it takes no name.");
        }
        views.running().refresh();
        engine().reset();
        return new WebEndpointResponse<>(WebEndpointResponse.STATUS_NO_CONTENT);
    }

    /** Has the agent weave what a pattern names. */
    @WriteOperation(produces = MimeTypeUtils.ALL_VALUE)
    public WebEndpointResponse<Object> weave(@Selector String view, @org.springframework.lang.Nullable String pattern) {
        return writable
                ? PatternRequests.add(
                        weave, view, pattern, views.running().settings().caps().timers())
                : Responses.readOnly();
    }

    /** Restores the code that a pattern has woven. Its timers keep their figures. */
    @DeleteOperation(produces = MimeTypeUtils.ALL_VALUE)
    public WebEndpointResponse<Object> unweave(
            @Selector String view, @org.springframework.lang.Nullable String pattern) {
        return writable ? PatternRequests.remove(weave, view, pattern) : Responses.readOnly();
    }

    /** The request that this thread serves is ours, and so is never among the application's slow or open calls. */
    private WebEndpointResponse<Object> answer(Supplier<WebEndpointResponse<Object>> view) {
        RequestCall request = engine().tracker().frames().innermost(RequestCall.class);
        if (request != null) {
            request.isOurs = true;
        }
        try {
            return view.get();
        } catch (Refusal refusal) {
            return Responses.refusal(refusal.status, String.valueOf(refusal.getMessage()));
        }
    }

    private static boolean isTrue(String parameter, @Nullable String value) {
        if (value != null && !value.matches("(?i)true|false")) {
            throw Refusal.badRequest("The parameter " + parameter + " must be true or false.");
        }
        return Boolean.parseBoolean(value);
    }

    private TimingEngine engine() {
        return views.running().engine();
    }

    private List<SeriesSet> named(String name) {
        return engine().timers().all().stream()
                .filter(each -> each.timer().id().name().equals(name))
                .toList();
    }
}
