package io.github.cputimed.autoconfigure.internal.files;

import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Names, writes and lists files in a directory that other instances and applications may share. */
public final class StoredFiles {
    public static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmssSSS'Z'").withZone(ZoneOffset.UTC);

    private static final String UNFINISHED = ".part";

    /** No writer takes this long, so such a file's process has been killed. */
    private static final Duration ABANDONED = Duration.ofMinutes(10);

    private StoredFiles() {}

    /** How the names of this application's files begin. */
    public static String prefixOf(String application) {
        String plain = application.replaceAll("[^A-Za-z0-9_-]", "_");
        return "cputimed-"
                + (plain.equals(application) ? plain : plain + "_" + Integer.toHexString(application.hashCode())) + "-";
    }

    /**
     * The file gets its name only once it is whole and on the disk, and only its owner can read it.
     *
     * @param suffix null for a trial, which leaves nothing behind
     */
    public static void write(Path directory, String id, @Nullable String suffix, byte[] bytes) throws IOException {
        if (!Files.isDirectory(directory)) {
            Files.createDirectories(directory);
        }
        Path part = Files.createTempFile(directory, id + ".", UNFINISHED);
        try {
            try (FileOutputStream out = new FileOutputStream(part.toFile())) {
                out.write(bytes);
                out.getFD().sync();
            }
            if (suffix != null) {
                Files.move(part, directory.resolve(id + suffix), StandardCopyOption.ATOMIC_MOVE);
            }
        } finally {
            Files.deleteIfExists(part);
        }
    }

    /** The plain files whose whole name matches. */
    @SuppressWarnings("StreamResourceLeak") // Its callers close it.
    public static DirectoryStream<Path> named(Path directory, String pattern) throws IOException {
        Predicate<String> named = Pattern.compile(pattern).asMatchPredicate();
        return Files.newDirectoryStream(
                directory,
                file -> named.test(file.getFileName().toString())
                        && Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS));
    }

    /** Deletes what killed processes have left of the files whose ids match. */
    public static void deleteAbandoned(Path directory, String ids) throws IOException {
        try (DirectoryStream<Path> parts = named(directory, ids + "\\.\\d+\\" + UNFINISHED)) {
            for (Path part : parts) {
                if (part.toFile().lastModified()
                        < Instant.now().minus(ABANDONED).toEpochMilli()) {
                    Files.deleteIfExists(part);
                }
            }
        } catch (NoSuchFileException noneYet) {
            // Then there is nothing to delete.
        }
    }
}
