package io.github.cputimed.autoconfigure.internal.endpoint.reports;

import io.github.cputimed.autoconfigure.internal.endpoint.views.Json;
import io.github.cputimed.autoconfigure.internal.endpoint.views.Refusal;
import io.github.cputimed.autoconfigure.internal.files.StoredFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One application's saved reports. Other instances and applications may share the directory, so only a file's name says whose it is. */
public final class ReportDirectory {
    private static final String SUFFIX = ".html";

    /** Files that cannot be opened are never deleted, so only the newest are listed. */
    private static final int MOST_PROBLEMS = 100;

    /** Any further file is read anew each time. */
    private static final int MOST_REMEMBERED = 10_000;

    private final Path directory;
    private final String prefix;
    private final Pattern ids;
    private final int keep;
    private final WriteCheck writes = new WriteCheck(this::tryAWrite);

    /** By id, size and time of change, so that each file is read once. */
    private Map<List<Object>, SavedReport> known = Map.of();

    public ReportDirectory(Path directory, String application, int keep) {
        this.directory = directory.toAbsolutePath();
        this.keep = keep;
        prefix = StoredFiles.prefixOf(application);
        ids = Pattern.compile(Pattern.quote(prefix) + "(\\d{8}T\\d{9}Z)-([a-z]{1,20})-[0-9a-f]{8}");
    }

    /** @param unlisted how many more files have a problem */
    private record Listing(List<SavedReport> newestFirst, int unlisted) {}

    /** Newest first, with a note on whatever is wrong with the directory. */
    public Json json() {
        List<String> notes = new ArrayList<>();
        Stream.ofNullable(whyNothingIsSaved()).forEach(notes::add);
        List<SavedReport> reports = List.of();
        try {
            Listing listing = list();
            reports = listing.newestFirst;
            if (listing.unlisted > 0) {
                notes.add(listing.unlisted + " older files that cannot be opened are not listed.");
            }
        } catch (IOException unreadable) {
            notes.add("The directory of reports cannot be read ("
                    + unreadable.getClass().getSimpleName() + ").");
        }
        return new Json()
                .with("incidents", reports.stream().map(SavedReport::json).toList())
                .with("note", notes.isEmpty() ? null : String.join(" ", notes));
    }

    /** Null while writes work, as far as is known. */
    @Nullable
    String whyNothingIsSaved() {
        IOException failure = writes.failure();
        return failure == null
                ? null
                : "Reports cannot be saved in cputimed.incidents.directory, " + directory
                        + ", so incidents are only logged. Cause: " + failure;
    }

    /** It is to be called about once a second. */
    void checkWrites(long now) {
        writes.tryIfDue(now);
    }

    /** The id is only compared with those of the listed files, so it cannot name any other. */
    public String open(String id) {
        try {
            SavedReport report = list().newestFirst.stream()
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
        return prefix + StoredFiles.TIME.format(at) + "-" + kind + "-"
                + HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextInt());
    }

    Path save(String id, String html) throws IOException {
        byte[] bytes = html.getBytes(StandardCharsets.UTF_8);
        try {
            StoredFiles.write(directory, id, SUFFIX, bytes);
        } catch (IOException failure) {
            writes.saw(failure, bytes.length);
            throw failure;
        }
        writes.saw(null, bytes.length);
        return fileOf(id);
    }

    private void tryAWrite(int bytes) throws IOException {
        StoredFiles.write(directory, newId("trial", Instant.now()), null, new byte[bytes]);
    }

    /** The kind with the most reports gives up its oldest. Files that cannot be opened are left alone, and are not counted. */
    synchronized void prune() throws IOException {
        List<SavedReport> whole = new ArrayList<>(list().newestFirst.stream()
                .filter(report -> report.problem() == null)
                .toList());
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
        StoredFiles.deleteAbandoned(directory, ids.pattern());
    }

    private synchronized Listing list() throws IOException {
        Map<List<Object>, SavedReport> found = new HashMap<>();
        List<SavedReport> listed = new ArrayList<>();
        Queue<SavedReport> problems = new PriorityQueue<>(Comparator.comparing(SavedReport::id));
        int unlisted = 0;
        try (DirectoryStream<Path> files = StoredFiles.named(directory, ids.pattern() + "\\" + SUFFIX)) {
            for (Path file : files) {
                Stream.ofNullable(read(file, found))
                        .forEach(report -> (report.problem() == null ? listed : problems).add(report));
                if (problems.size() > MOST_PROBLEMS) {
                    problems.remove();
                    unlisted++;
                }
            }
        } catch (NoSuchFileException noneYet) {
            // Then there is nothing to list.
        } catch (DirectoryIteratorException failure) {
            throw failure.getCause();
        }
        known = found;
        listed.addAll(problems);
        listed.sort(Comparator.comparing(SavedReport::id).reversed());
        return new Listing(listed, unlisted);
    }

    /** Null for a file whose name has no time. */
    private @Nullable SavedReport read(Path file, Map<List<Object>, SavedReport> remembered) {
        Matcher id = ids.matcher(file.getFileName().toString());
        Instant at = id.lookingAt() ? instantOf(id.group(1)) : null;
        if (at == null) {
            return null;
        }
        List<Object> version =
                List.of(id.group(), file.toFile().length(), file.toFile().lastModified());
        SavedReport report = Objects.requireNonNullElseGet(
                known.get(version), () -> SavedReport.read(file, id.group(), id.group(2), at));
        if (!report.mayChange() && remembered.size() < MOST_REMEMBERED) {
            remembered.put(version, report);
        }
        return report;
    }

    private Path fileOf(String id) {
        return directory.resolve(id + SUFFIX);
    }

    private static @Nullable Instant instantOf(String text) {
        try {
            return StoredFiles.TIME.parse(text, Instant::from);
        } catch (DateTimeParseException notOurs) {
            return null;
        }
    }
}
