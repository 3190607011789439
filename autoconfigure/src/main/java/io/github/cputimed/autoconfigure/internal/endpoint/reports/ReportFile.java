package io.github.cputimed.autoconfigure.internal.endpoint.reports;

import io.github.cputimed.autoconfigure.internal.endpoint.page.PageData;
import io.github.cputimed.autoconfigure.internal.endpoint.page.PageFiles;
import io.github.cputimed.autoconfigure.internal.endpoint.page.Wanted;
import io.github.cputimed.autoconfigure.internal.endpoint.views.Json;
import io.github.cputimed.autoconfigure.internal.endpoint.views.NowView;
import io.github.cputimed.autoconfigure.internal.endpoint.views.Periods;
import io.github.cputimed.autoconfigure.internal.endpoint.views.Views;
import io.github.cputimed.autoconfigure.internal.process.Heap;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The page with its data inside, as one file that loads nothing. */
public final class ReportFile {
    static final long FORMAT = 1;
    static final String DATA = "<script type=\"application/json\" id=\"cputimed-report\">";
    private static final String END = "</html>";

    private static final String IF_BLOCKED =
            "If nothing is drawn, the server forbids this file's script. Download it, or open it from the live page.";
    private static final int LARGEST = 4_900_000;
    private static final int MOST_ROWS = 1_000;

    /** The heap that a copy of the figures takes, for each timer and besides. Both have a wide margin. */
    private static final long HEAP_FOR_A_TIMER = 16_000;

    private static final long HEAP_BESIDES = 24_000_000;

    private ReportFile() {}

    /** For someone who asks. */
    public static String of(Views views, Periods period) {
        // Refuses a period that is not kept.
        var unused = period.over(views.running(), kept -> kept);
        return of(views, look(views), period, page -> {});
    }

    /** All but the data, which the page adds when it saves what it shows. */
    public static String blank() {
        return html(new Json().with("format", FORMAT));
    }

    /** With a nearly full heap it takes only the stacks that a finding needs. */
    static PageData look(Views views) {
        return new PageData(views, hasRoom(views) ? NowView.MOST_CALLS : 0);
    }

    /** The consumer may add to the data. Rows are left out until the file is small enough. */
    static String of(Views views, PageData source, Periods period, Consumer<Json> more) {
        for (int rows = hasRoom(views) ? MOST_ROWS : 0; ; rows /= 4) {
            Json data = new Json().with("format", FORMAT);
            data.putAll(rows > 0 ? source.of(period, Wanted.inAFile(rows)) : source.lean(period));
            more.accept(data);
            String html = html(data);
            if (html.length() > LARGEST && rows == 0) {
                data.keySet().removeAll(List.of("slow", "inside"));
                return html(data);
            }
            if (html.length() <= LARGEST) {
                return html;
            }
        }
    }

    /** Whether the markup before and after the data would draw. A browser refuses a script or style whose hash is not in the head. */
    static boolean isWhole(String head, String rest) {
        int end = rest.lastIndexOf(END);
        String body = rest.substring(0, Math.max(0, end)).replace("\r\n", "\n");
        return end >= 0
                && (head + body).indexOf(0) < 0
                && Stream.of("script", "style")
                        .filter(element -> head.contains(element + "-src"))
                        .allMatch(element -> head.contains(hashOf(contentOf(element, body))));
    }

    private static String contentOf(String element, String html) {
        String start = "<" + element + ">";
        int from = html.indexOf(start);
        int to = html.indexOf("</" + element + ">", from);
        return from < 0 || to < 0 ? "" : html.substring(from + start.length(), to);
    }

    private static boolean hasRoom(Views views) {
        return Heap.read().freeBytes()
                > HEAP_BESIDES
                        + HEAP_FOR_A_TIMER
                                * views.running().engine().timers().all().size();
    }

    private static String html(Json data) {
        String style = PageFiles.read("ui.css");
        String script = PageFiles.script();
        String page = PageFiles.read("ui.html");
        StringBuilder html = new StringBuilder(page.substring(0, page.indexOf("<meta http-equiv")));
        html.append(
                        "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; script-src ")
                .append(hashOf(script))
                .append("; style-src ")
                .append(hashOf(style))
                .append("\">\n<title>")
                .append(titleOf(data))
                .append("</title>\n<link rel=\"icon\" href=\"data:,\">\n")
                .append(DATA);
        JsonText.write(data, html);
        return html.append("</script>\n<style>")
                .append(style)
                .append("</style>\n")
                .append(page.substring(page.indexOf("</head>"), page.indexOf("</body>"))
                        .replace("Waiting for the first figures…", IF_BLOCKED))
                .append("<script>")
                .append(script)
                .append("</script>\n</body>\n")
                .append(END)
                .append('\n')
                .toString();
    }

    private static String titleOf(Json data) {
        return !(data.get("instance") instanceof Json instance)
                ? "CpuTimed report"
                : String.valueOf(instance.get("application"))
                                .replace("&", "&amp;")
                                .replace("<", "&lt;") + " at "
                        + String.valueOf(data.get("at")).replaceFirst("\\.\\d+", "") + ": CpuTimed report";
    }

    private static String hashOf(String source) {
        try {
            return "'sha256-"
                    + Base64.getEncoder()
                            .encodeToString(MessageDigest.getInstance("SHA-256")
                                    .digest(source.getBytes(StandardCharsets.UTF_8)))
                    + "'";
        } catch (NoSuchAlgorithmException everyJvmHasIt) {
            throw new IllegalStateException(everyJvmHasIt);
        }
    }
}
