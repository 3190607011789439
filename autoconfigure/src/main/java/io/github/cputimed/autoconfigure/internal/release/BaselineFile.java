package io.github.cputimed.autoconfigure.internal.release;

import io.github.cputimed.internal.text.Text;
import io.github.cputimed.internal.timers.TimerId;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipException;

/**
 * The stored form of a baseline: gzipped lines of UTF-8, with tabs between their fields. The first line has the format and the second the
 * process. Each further line is a call path, after its caller, with its depth, its timer, its slices and its {@link PathSums}.
 */
final class BaselineFile {
    static final int FORMAT = 1;

    private static final String MAGIC = "cputimed-baseline\t";
    private static final int MOST_PATHS = 20_000;
    private static final int DEEPEST = 250;
    private static final int LONGEST_FIELD = 300;
    private static final int LARGEST_TEXT = 32_000_000;
    private static final int BEFORE_THE_NUMBERS = 5;

    /** Why a file that could be read is of no use. */
    static final class Unusable extends IOException {
        private static final long serialVersionUID = 1;

        final String problem;

        Unusable(String problem, String text) {
            super(text);
            this.problem = problem;
        }
    }

    private BaselineFile() {}

    /** Past the limit on paths, the routes with the fewest requests are left out. */
    static byte[] bytesOf(Baseline baseline) throws IOException {
        Origin origin = baseline.origin();
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Writer out = new OutputStreamWriter(new GZIPOutputStream(bytes), StandardCharsets.UTF_8)) {
            out.write(MAGIC + FORMAT + "\n");
            out.write(line(Stream.of(
                    origin.application(),
                    origin.release(),
                    origin.host(),
                    origin.startedAt(),
                    origin.jvm(),
                    origin.processor(),
                    origin.timed(),
                    origin.measuring(),
                    baseline.from(),
                    baseline.to(),
                    baseline.seconds())));
            long room = MOST_PATHS;
            for (PathSums route : baseline.paths().children.values().stream()
                    .sorted(Comparator.comparingDouble(each -> -each.sum(Figure.CALLS)))
                    .toList()) {
                long paths = route.all().count();
                if (paths <= room) {
                    room -= paths;
                    write(route, 1, out);
                }
            }
        }
        return bytes.toByteArray();
    }

    static Baseline read(Path file) throws IOException {
        try (InputStream raw = Files.newInputStream(file, LinkOption.NOFOLLOW_LINKS);
                InputStream in = new GZIPInputStream(raw)) {
            String text = new String(in.readNBytes(LARGEST_TEXT), StandardCharsets.UTF_8);
            Iterator<String> lines = text.lines().iterator();
            int format = Integer.parseInt(lines.next().replaceFirst(MAGIC, ""));
            if (format > FORMAT) {
                throw new Unusable(
                        "later version",
                        "This baseline is from a later version of CpuTimed, in format " + format + ".");
            }
            require(text.startsWith(MAGIC + FORMAT + "\n") && in.read() < 0);
            String[] head = lines.next().split("\t", -1);
            return new Baseline(
                    new Origin(head[0], head[1], head[2], Instant.parse(head[3]), head[4], head[5], head[6], head[7]),
                    Instant.parse(head[8]),
                    Instant.parse(head[9]),
                    number(head[10]),
                    paths(lines));
        } catch (ZipException
                | EOFException
                | IllegalArgumentException
                | IndexOutOfBoundsException
                | NoSuchElementException
                | DateTimeException malformed) {
            throw new Unusable("damaged", "This baseline is damaged: it is not whole, or has been changed.");
        }
    }

    private static void write(PathSums path, int depth, Writer out) throws IOException {
        out.write(line(Stream.concat(
                Stream.of(depth, path.id.className(), path.id.method(), path.id.name(), path.slices),
                DoubleStream.of(path.numbers)
                        .mapToObj(number ->
                                number < Long.MAX_VALUE ? Long.toString((long) number) : Double.toString(number)))));
        for (PathSums callee : path.children.values()) {
            write(callee, depth + 1, out);
        }
    }

    private static String line(Stream<?> fields) {
        return fields.map(field -> Text.label(field.toString(), LONGEST_FIELD))
                .collect(Collectors.joining("\t", "", "\n"));
    }

    private static PathSums paths(Iterator<String> lines) {
        List<PathSums> callers = new ArrayList<>(List.of(PathSums.top()));
        for (int count = 1; lines.hasNext(); count++) {
            String[] fields = lines.next().split("\t", -1);
            int depth = Integer.parseInt(fields[0]);
            require(count <= MOST_PATHS && depth <= DEEPEST && fields.length == BEFORE_THE_NUMBERS + PathSums.NUMBERS);
            PathSums path = new PathSums(new TimerId(fields[1], fields[2], fields[3]));
            path.slices = Long.parseLong(fields[4]);
            for (int i = 0; i < PathSums.NUMBERS; i++) {
                path.numbers[i] = number(fields[BEFORE_THE_NUMBERS + i]);
            }
            callers.get(depth - 1).children.put(path.id, path);
            callers.subList(depth, callers.size()).clear();
            callers.add(path);
        }
        return callers.get(0);
    }

    private static double number(String text) {
        double number = Double.parseDouble(text);
        require(Double.isFinite(number) && number >= 0);
        return number;
    }

    private static void require(boolean isWellFormed) {
        if (!isWellFormed) {
            throw new IllegalArgumentException();
        }
    }
}
