package io.github.cputimed.autoconfigure.internal.release;

import io.github.cputimed.autoconfigure.internal.files.StoredFiles;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** One application's baselines. A file's content says whose it is, so one that was copied in may have any name with the right ending. */
final class BaselineDirectory {
    private static final String SUFFIX = ".baseline";
    private static final int MOST_RELEASES = 10;
    private static final int MOST_OF_A_RELEASE = 20;
    private static final long MOST_BYTES = 100_000_000;
    private static final int MOST_PROBLEMS = 100;

    private final Path directory;
    private final Origin own;
    private final String prefix;
    private final String ids;
    private final String ownId;

    /** So that each file is read once. */
    private Map<Version, Object> known = Map.of();

    record Version(Path file, long bytes, long changedAt) {}

    /** A whole file, without its paths. */
    record Stored(Version version, Baseline head) {}

    /** The files come newest first. */
    record Listing(List<Stored> files, List<FileProblem> problems) {}

    BaselineDirectory(Path directory, Origin own) {
        this.directory = directory.toAbsolutePath();
        this.own = own;
        prefix = StoredFiles.prefixOf(own.application());
        ids = Pattern.quote(prefix) + "\\d{8}T\\d{9}Z-[0-9a-f]{8}";
        ownId = prefix + StoredFiles.TIME.format(own.startedAt()) + "-"
                + HexFormat.of().toHexDigits(own.process().hashCode());
    }

    void save(Baseline baseline) throws IOException {
        StoredFiles.write(directory, ownId, SUFFIX, BaselineFile.bytesOf(baseline));
        prune();
    }

    Listing list() throws IOException {
        Map<Version, Object> found = new HashMap<>();
        List<Stored> files = new ArrayList<>();
        List<FileProblem> problems = new ArrayList<>();
        try (DirectoryStream<Path> all = StoredFiles.named(directory, ".*\\" + SUFFIX)) {
            for (Path file : all) {
                Object content = read(file, found);
                String name = file.getFileName().toString();
                if (content instanceof Stored stored
                        && stored.head.origin().application().equals(own.application())) {
                    files.add(stored);
                } else if (content instanceof FileProblem problem
                        && problems.size() < MOST_PROBLEMS
                        && (name.startsWith(prefix) || !name.startsWith("cputimed-"))) {
                    problems.add(problem);
                }
            }
        } catch (NoSuchFileException noneYet) {
            // Then there is nothing to list.
        } catch (DirectoryIteratorException failure) {
            throw failure.getCause();
        }
        known = found;
        files.sort(Comparator.comparing((Stored each) -> each.head.to()).reversed());
        return new Listing(files, problems);
    }

    /** The newest file of each other process, by release. */
    Map<String, List<Stored>> ofOthers(Listing listing) {
        Set<String> processes = new HashSet<>(Set.of(own.process()));
        Map<String, List<Stored>> releases = new LinkedHashMap<>();
        for (Stored file : listing.files) {
            if (processes.add(file.head.origin().process())) {
                releases.computeIfAbsent(file.head.origin().release(), any -> new ArrayList<>())
                        .add(file);
            }
        }
        releases.replaceAll((release, files) -> files.subList(0, Math.min(files.size(), MOST_OF_A_RELEASE)));
        return releases;
    }

    /** Files with a problem are left alone, and are not counted. */
    private void prune() throws IOException {
        Map<String, Integer> kept = new HashMap<>(Map.of(own.release(), 0));
        long bytes = 0;
        for (Stored file : list().files) {
            String release = file.head.origin().release();
            boolean hasRoom = (kept.containsKey(release) || kept.size() < MOST_RELEASES)
                    && kept.getOrDefault(release, 0) < MOST_OF_A_RELEASE
                    && bytes + file.version.bytes <= MOST_BYTES;
            if (hasRoom) {
                kept.merge(release, 1, Integer::sum);
                bytes += file.version.bytes;
            } else {
                Files.deleteIfExists(file.version.file);
            }
        }
        StoredFiles.deleteAbandoned(directory, ids);
    }

    private Object read(Path file, Map<Version, Object> remembered) {
        Version version =
                new Version(file, file.toFile().length(), file.toFile().lastModified());
        String name = file.getFileName().toString();
        Object content = known.get(version);
        try {
            content = content != null
                    ? content
                    : new Stored(version, BaselineFile.read(file).head());
        } catch (BaselineFile.Unusable unusable) {
            content = new FileProblem(name, unusable.problem, String.valueOf(unusable.getMessage()));
        } catch (IOException failure) {
            return new FileProblem(
                    name,
                    "unreadable",
                    "This baseline cannot be read at present ("
                            + failure.getClass().getSimpleName() + ").");
        }
        remembered.put(version, content);
        return content;
    }
}
