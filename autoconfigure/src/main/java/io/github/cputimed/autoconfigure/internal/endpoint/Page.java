package io.github.cputimed.autoconfigure.internal.endpoint;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The files of the page. */
final class Page {

    private static final Pattern ASSET = Pattern.compile("ui(-[a-z]+)?\\.(js|css)");

    record File(String subtype, String text) {}

    private Page() {}

    static @Nullable File file(String path) {
        if (path.equals("ui")) {
            return read("ui.html", "html");
        }
        return ASSET.matcher(path).matches() ? read(path, path.endsWith(".js") ? "javascript" : "css") : null;
    }

    private static @Nullable File read(String name, String subtype) {
        try (InputStream in = Page.class.getResourceAsStream(name)) {
            return in == null ? null : new File(subtype, new String(in.readAllBytes(), StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
