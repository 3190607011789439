package io.github.cputimed.demo;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The README and the pages under docs. */
final class Manual {
    static final Path ROOT = Path.of("..");

    private Manual() {}

    static List<Path> pages() {
        return Stream.concat(
                        Stream.of("README.md", "CHANGELOG.md").map(ROOT::resolve),
                        Stream.of(ROOT.resolve("docs").toFile().listFiles()).map(file -> file.toPath()))
                .filter(page -> page.toString().endsWith(".md"))
                .toList();
    }

    static List<String> snippets(String language, List<Path> pages) {
        Pattern block = Pattern.compile("(?s)```" + language + "\n(.*?)```");
        return pages.stream()
                .flatMap(page -> block.matcher(read(page)).results())
                .map(found -> found.group(1))
                .toList();
    }

    static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
