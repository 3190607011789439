package io.github.cputimed.autoconfigure.internal.endpoint.page;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The files of the page. */
public final class PageFiles {
    private static final Pattern ASSET = Pattern.compile("ui(-[a-z]+)?\\.(js|css)");
    private static final Pattern IMPORT = Pattern.compile("(?m)^import (\\{[^}]*}) from '\\./([a-z-]+\\.js)';");
    private static final Pattern EXPORT = Pattern.compile("(?m)^export ((?:async )?(?:const|function) (\\w+))");

    public record File(String subtype, String text) {}

    private PageFiles() {}

    public static @Nullable File file(String path) {
        String name = path.equals("ui") ? "ui.html" : ASSET.matcher(path).matches() ? path : null;
        return name == null || PageFiles.class.getResource(name) == null
                ? null
                : new File(name.endsWith(".js") ? "javascript" : name.substring(name.indexOf('.') + 1), read(name));
    }

    /** A page that is opened from a file can import no module, so this is all of them as one script. */
    public static String script() {
        Map<String, String> modules = new LinkedHashMap<>();
        addWithItsImports("ui.js", modules);
        return "'use strict';\nconst modules = {};\n" + String.join("", modules.values());
    }

    /** A browser checks a script's hash with its line ends as line feeds. */
    public static String read(String name) {
        try (InputStream in = Objects.requireNonNull(PageFiles.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r\n", "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void addWithItsImports(String name, Map<String, String> modules) {
        if (modules.containsKey(name)) {
            return;
        }
        String source = read(name);
        IMPORT.matcher(source).results().forEach(found -> addWithItsImports(found.group(2), modules));
        String exported =
                EXPORT.matcher(source).results().map(found -> found.group(2)).collect(Collectors.joining(", "));
        String body = EXPORT.matcher(IMPORT.matcher(source).replaceAll("const $1 = modules['$2'];"))
                .replaceAll("$1");
        modules.put(name, "modules['" + name + "'] = (() => {\n" + body + "return {" + exported + "};\n})();\n");
    }
}
