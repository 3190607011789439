package io.github.cputimed.autoconfigure.internal.endpoint;

import io.github.cputimed.autoconfigure.internal.endpoint.page.PageData;
import io.github.cputimed.autoconfigure.internal.endpoint.page.PageFiles;
import io.github.cputimed.autoconfigure.internal.endpoint.reports.ReportDirectory;
import io.github.cputimed.autoconfigure.internal.endpoint.reports.ReportFile;
import io.github.cputimed.autoconfigure.internal.endpoint.views.Json;
import io.github.cputimed.autoconfigure.internal.endpoint.views.Periods;
import io.github.cputimed.autoconfigure.internal.endpoint.views.Responses;
import io.github.cputimed.autoconfigure.internal.endpoint.views.Views;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;

/** Finds each view by its name. */
record ViewRoutes(Views views, @Nullable ReportDirectory reports, boolean writable) {
    static final String NO_DIRECTORY = "Set cputimed.incidents.directory to have reports saved.";

    WebEndpointResponse<Object> answer(String view, ViewRequest request) {
        Periods period = request.period();
        return switch (view) {
            case "diagnosis" -> Responses.json(views.diagnosis(period));
            case "process" -> Responses.json(views.process(period));
            case "now" -> Responses.json(views.now());
            case "inside" -> Responses.json(views.inside(request.look().get(), request.seconds()));
            case "timeline" -> Responses.json(views.timeline());
            case "changes" -> Responses.json(views.changes(period));
            case "snapshot" -> Responses.json(views.snapshot(period));
            case "tree" -> Responses.json(views.tree(period));
            case "slow" -> Responses.json(views.slow(period));
            case "dearest" -> Responses.json(views.dearest(request.name()));
            case "releases" -> Responses.json(views.releases());
            case "compare" -> Responses.json(views.compare(request.base()));
            case "incidents" -> Responses.json(incidents());
            case "folded" -> Responses.text("plain", views.folded(period, request.metric(), request.filter()));
            case "text" -> Responses.text("plain", views.text(period, request.filter()));
            case "csv" -> Responses.text("csv", views.csv(period, request.filter()));
            case "pprof" -> Responses.binary(views.pprof(period, request.metric(), request.seconds()));
            case "report" -> Responses.text("html", ReportFile.of(views, period));
            default -> forThePage(view, request);
        };
    }

    private WebEndpointResponse<Object> forThePage(String view, ViewRequest request) {
        return switch (view) {
            case "page" ->
                Responses.json(new PageData(views, 0)
                        .of(request.period(), request.wanted())
                        .with("writable", writable)
                        .with("saved", incidents()));
            case "blank-report" -> Responses.text("plain", ReportFile.blank());
            case "csrf" -> Responses.json(Csrf.json());
            default -> file(view);
        };
    }

    private Json incidents() {
        return reports != null
                ? reports.json()
                : new Json().with("incidents", List.of()).with("note", NO_DIRECTORY);
    }

    private static WebEndpointResponse<Object> file(String name) {
        PageFiles.File file = PageFiles.file(name);
        return file != null
                ? Responses.text(file.subtype(), file.text())
                : Responses.notFound(
                        "The views are diagnosis, process, now, tree, slow, dearest, inside, timeline, changes, snapshot, report, incidents,"
                                + " releases, compare, ui, folded, text, csv and pprof.");
    }
}
