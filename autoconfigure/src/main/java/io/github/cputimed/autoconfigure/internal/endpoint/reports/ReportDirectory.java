package io.github.cputimed.autoconfigure.internal.endpoint.reports;

import io.github.cputimed.autoconfigure.internal.endpoint.views.Json;
import io.github.cputimed.autoconfigure.internal.endpoint.views.Refusal;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One application's saved reports. Other instances and applications may share the directory, so only a file's name says whose it is. */
public final class ReportDirectory {
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmssSSS'Z'").withZone(ZoneOffset.UTC);
    private static final String SUFFIX = ".html";
    private static final String UNFINISHED = ".part";
    /** No writer takes this long, so such a file's process has been killed. */
    private static final Duration ABANDONED = Duration.ofMinutes(10);

    private static final int MOST_LISTED = 1_000;

    private final Path directory;
    private final String prefix;
    private final Pattern ids;
    private final int keep;

    /** By id, size and time of change, so that each file is read once. */
    private Map<List<Object>, SavedReport> known = Map.of();

    public ReportDirectory(Path directory, String application, int keep) {
        this.directory = directory.toAbsolutePath();
        this.keep = keep;
        String plain = application.replaceAll("[^A-Za-z0-9_-]", "_");
        prefix = "cputimed-"
                + (plain.equals(application) ? plain : plain + "_" + Integer.toHexString(application.hashCode())) + "-";
        ids = Pattern.compile(Pattern.quote(prefix) + "(\\d{8}T\\d{9}Z)-([a-z]{1,20})-[0-9a-f]{8}");
    }

    /** Newest first. */
    public Json json() {
        try {
            return new Json()
                    .with("incidents", list().stream().map(SavedReport::json).toList());
        } catch (IOException unreadable) {
            return new Json()
                    .with("incidents", List.of())
                    .with(
                            "note",
                            "The directory of reports cannot be read ("
                                    + unreadable.getClass().getSimpleName() + ").");
        }
    }

    /** The id is only compared with those of the listed files, so it cannot name any other. */
    public String open(String id) {
        try {
            SavedReport report = list().stream()
                    .filter(each -> each.id().equals(id))
                    .findAny()
                    .orElseThrow(() -> new NoSuchFileException(id));
            if (report.problem() != null) {
                throw new Refusal(Refusal.CONFLICT, report.text());
            }
            try (InputStream in = Files.newInputStream(fileOf(report.id()), LinkOption.NOFOLLOW_LINKS)) {
                return new String(in.readAllBytes(), StandardCharsets.UTF_8);
            }
        } catch (IOException gone) {
            throw new Refusal(Refusal.NOT_FOUND, "No saved report has that id.");
        }
    }

    String newId(String kind, Instant at) {
        return prefix + TIME.format(at) + "-" + kind + "-"
                + HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextInt());
    }

    /** It gets its name only once it is whole and on the disk. A temporary file is one that only its owner can read. */
    Path save(String id, String html) throws IOException {
        if (!Files.isDirectory(directory)) {
            Files.createDirectories(directory);
        }
        Path part = Files.createTempFile(directory, id + ".", UNFINISHED);
        try {
            try (FileOutputStream out = new FileOutputStream(part.toFile())) {
                out.write(html.getBytes(StandardCharsets.UTF_8));
                out.getFD().sync();
            }
            return Files.move(part, fileOf(id), StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(part);
        }
    }

    /** The kind with the most reports gives up its oldest. Files that cannot be opened are left alone, and are not counted. */
    synchronized void prune() throws IOException {
        List<SavedReport> whole = new ArrayList<>(
                list().stream().filter(report -> report.problem() == null).toList());
        while (whole.size() > keep) {
            Map<String, Long> counts =
                    whole.stream().collect(Collectors.groupingBy(SavedReport::kind, Collectors.counting()));
            SavedReport oldest = whole.stream()
                    .reduce((newer, older) ->
                            counts.getOrDefault(older.kind(), 0L) >= counts.getOrDefault(newer.kind(), 0L)
                                    ? older
                                    : newer)
                    .orElseThrow();
            whole.remove(oldest);
            Files.deleteIfExists(fileOf(oldest.id()));
        }
        for (Path part : files(name -> name.matches(ids.pattern() + "\\.\\d+\\" + UNFINISHED))) {
            if (part.toFile().lastModified() < Instant.now().minus(ABANDONED).toEpochMilli()) {
                Files.deleteIfExists(part);
            }
        }
    }

    private synchronized List<SavedReport> list() throws IOException {
        Map<List<Object>, SavedReport> found = new HashMap<>();
        for (Path file : files(name -> name.matches(ids.pattern() + "\\" + SUFFIX))) {
            Matcher id = ids.matcher(file.getFileName().toString());
            Instant at = id.lookingAt() ? instantOf(id.group(1)) : null;
            if (at != null) {
                List<Object> version = List.of(
                        id.group(), file.toFile().length(), file.toFile().lastModified());
                found.put(
                        version,
                        Objects.requireNonNullElseGet(
                                known.get(version), () -> SavedReport.read(file, id.group(), id.group(2), at)));
            }
        }
        known = found;
        return found.values().stream()
                .sorted(Comparator.comparing(SavedReport::id).reversed())
                .toList();
    }

    private List<Path> files(Predicate<String> named) throws IOException {
        try (Stream<Path> all = Files.list(directory)) {
            return all.filter(file -> named.test(file.getFileName().toString())
                            && Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS))
                    .limit(keep + (long) MOST_LISTED)
                    .toList();
        } catch (NoSuchFileException noneYet) {
            return List.of();
        }
    }

    private Path fileOf(String id) {
        return directory.resolve(id + SUFFIX);
    }

    private static @Nullable Instant instantOf(String text) {
        try {
            return TIME.parse(text, Instant::from);
        } catch (DateTimeParseException notOurs) {
            return null;
        }
    }
}
