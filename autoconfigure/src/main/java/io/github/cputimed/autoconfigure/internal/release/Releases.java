package io.github.cputimed.autoconfigure.internal.release;

import io.github.cputimed.autoconfigure.internal.release.BaselineDirectory.Stored;
import io.github.cputimed.internal.engine.TimingEngine;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** Keeps this process's baseline in the directory, and compares its release with the others there. */
public final class Releases {
    private static final long BETWEEN_SLICES = Duration.ofSeconds(2).toNanos();
    private static final long BETWEEN_COMPARISONS = Duration.ofSeconds(10).toNanos();
    private static final long FIRST_SAVE = Duration.ofSeconds(30).toNanos();
    private static final long BETWEEN_SAVES = Duration.ofMinutes(2).toNanos();

    private static final String NO_SUCH_RELEASE = "No other process of that release has left a baseline.";

    private final Origin origin;
    private final BaselineDirectory directory;
    private final BaselineRecorder recorder;

    /** It guards all but the latest answer, so that neither the page nor an incident's report waits for a disk. */
    private final ReentrantLock lock = new ReentrantLock();

    /** The other processes of the two releases that were compared last. */
    private Map<List<Stored>, Merged> merged = Map.of();

    private long readAt = System.nanoTime();
    private long comparedAt = readAt - BETWEEN_COMPARISONS;
    private long saveAt = readAt + FIRST_SAVE;
    private volatile Answer latest = new Answer(null, "The first comparison has not been made yet.");

    /** A comparison, or why there is none. */
    public record Answer(
            @Nullable Comparison comparison, @Nullable String note) {
        /** Whether the base that was asked for does not exist. */
        public boolean isOfNoRelease() {
            return NO_SUCH_RELEASE.equals(note);
        }
    }

    /** Newest first. */
    public record Listing(List<Release> releases, List<FileProblem> problems) {}

    public Releases(Path directory, Origin origin, @Nullable Duration warmUp) {
        this.origin = origin;
        this.directory = new BaselineDirectory(directory, origin);
        this.recorder = new BaselineRecorder(origin, warmUp);
    }

    public String current() {
        return origin.release();
    }

    /** With the release before, as of some seconds ago. */
    public Answer latest() {
        return latest;
    }

    /** It is to be called about once a second. */
    public void tick(TimingEngine engine) {
        long now = System.nanoTime();
        lock.lock();
        try {
            if (now - comparedAt >= BETWEEN_COMPARISONS) {
                var unused = compare(engine, null);
            } else if (now - readAt >= BETWEEN_SLICES) {
                readAt = now;
                recorder.read(engine);
            }
            if (now - saveAt >= 0) {
                saveAt = now + (save(engine) ? BETWEEN_SAVES : FIRST_SAVE);
            }
        } finally {
            lock.unlock();
        }
    }

    public void close(TimingEngine engine) {
        lock.lock();
        try {
            recorder.read(engine);
            var unused = save(engine);
        } finally {
            lock.unlock();
        }
    }

    public Listing list(TimingEngine engine) throws IOException {
        lock.lock();
        try {
            recorder.read(engine);
            BaselineDirectory.Listing files = directory.list();
            return new Listing(releases(directory.ofOthers(files), recorder.baseline()), files.problems());
        } finally {
            lock.unlock();
        }
    }

    /** With that release, or with null the one that began before this one. */
    public Answer compare(TimingEngine engine, @Nullable String base) {
        lock.lock();
        try {
            recorder.read(engine);
            readAt = comparedAt = System.nanoTime();
            Answer answer = answer(base);
            latest = base == null ? answer : latest;
            return answer;
        } finally {
            lock.unlock();
        }
    }

    private Answer answer(@Nullable String wanted) {
        try {
            Map<String, List<Stored>> others = directory.ofOthers(directory.list());
            Baseline own = recorder.baseline();
            String base = wanted != null
                    ? wanted
                    : releases(others, own).stream()
                            .map(Release::name)
                            .dropWhile(name -> !name.equals(current()))
                            .skip(1)
                            .findFirst()
                            .orElse(null);
            List<Stored> ofTheBase = others.get(base);
            List<Stored> ofThisRelease = others.getOrDefault(current(), List.of());
            if (ofTheBase == null) {
                return new Answer(null, wanted == null ? "No earlier release has left a baseline." : NO_SUCH_RELEASE);
            }
            if (own == null && (ofThisRelease.isEmpty() || current().equals(base))) {
                return new Answer(
                        null,
                        recorder.isWarm()
                                ? "This release has had no requests outside incidents yet."
                                : "This release is still warming up.");
            }
            Map<List<Stored>, Merged> used = new HashMap<>();
            Merged before = merge(ofTheBase, used);
            Merged after = current().equals(base) ? new Merged() : new Merged().add(merge(ofThisRelease, used));
            merged = used;
            return new Answer(
                    Comparison.of(
                            before,
                            own == null ? after : after.add(own),
                            route -> own == null ? 0 : own.paths().child(route).sum(Figure.CALLS) / own.seconds()),
                    null);
        } catch (IOException failure) {
            return new Answer(
                    null, "The baselines cannot be read (" + failure.getClass().getSimpleName() + ").");
        }
    }

    /** This one is among them even before it has figures. */
    private List<Release> releases(Map<String, List<Stored>> others, @Nullable Baseline own) {
        Map<String, List<Baseline>> heads = new HashMap<>();
        Instant now = Instant.now();
        heads.put(
                current(),
                new ArrayList<>(List.of(own != null ? own : new Baseline(origin, now, now, 0, PathSums.NONE))));
        others.forEach((release, files) -> files.forEach(
                file -> heads.computeIfAbsent(release, any -> new ArrayList<>()).add(file.head())));
        return heads.values().stream()
                .map(Release::of)
                .sorted(Comparator.comparing(Release::from).reversed())
                .toList();
    }

    private Merged merge(List<Stored> files, Map<List<Stored>, Merged> used) throws IOException {
        Merged release = merged.get(files);
        if (release == null) {
            release = new Merged();
            for (Stored file : files) {
                release.add(BaselineFile.read(file.version().file()));
            }
        }
        used.put(files, release);
        return release;
    }

    /** Returns whether there was anything to save. */
    private boolean save(TimingEngine engine) {
        Baseline own = recorder.baseline();
        try {
            if (own != null) {
                directory.save(own);
            }
        } catch (IOException failure) {
            engine.warnings()
                    .once("This release's baseline cannot be saved or pruned ("
                            + failure.getClass().getSimpleName()
                            + "), so the next release may have nothing to compare with.");
        }
        return own != null;
    }
}
