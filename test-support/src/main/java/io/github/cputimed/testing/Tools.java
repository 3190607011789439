package io.github.cputimed.testing;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Assumptions;

/** Finds programs that a test needs. A missing one skips the test, or fails it where {@code CI=true}. */
public final class Tools {

    /** The oldest Boot's Mockito does not know the newer JDK. */
    public static final String MOCKITO_ON_ANY_JAVA = "-Dnet.bytebuddy.experimental=true";

    private static final int OLDEST_JAVA = 17;
    private static final int MIDDLE_JAVA = 21;
    private static final int NEWER_JAVA = 25;

    private Tools() {}

    public static Path onPath(String program) {
        return Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
                .map(directory -> Path.of(directory, program))
                .filter(Files::isExecutable)
                .findFirst()
                .orElseGet(() -> missing("This test needs '" + program + "' on the PATH."));
    }

    /** The JDBC address of a PostgreSQL that has pg_stat_statements loaded, and that a test may write to. */
    public static String postgresql() {
        String url = System.getenv("TEST_POSTGRESQL_URL");
        return url != null
                ? url
                : missing("This test needs a PostgreSQL in TEST_POSTGRESQL_URL, as .ci/run starts one.")
                        .toString();
    }

    /** The launcher of the JDK that runs the build. */
    public static Path java() {
        return Path.of(System.getProperty("java.home"), "bin", "java");
    }

    /** The launcher of a JDK of this release: the running one, {@code JAVA<release>_HOME}, or one in /usr/lib/jvm. */
    public static Path java(int release) {
        if (Runtime.version().feature() == release) {
            return java();
        }
        String variable = "JAVA" + release + "_HOME";
        return Stream.concat(
                        Stream.ofNullable(System.getenv(variable)).map(File::new),
                        Stream.ofNullable(new File("/usr/lib/jvm").listFiles()).flatMap(Arrays::stream))
                .map(File::toPath)
                .filter(home -> isRelease(home, release))
                .map(home -> home.resolve("bin").resolve("java"))
                .findFirst()
                .orElseGet(() -> missing("This test needs JDK " + release + ". Set " + variable + " to its folder."));
    }

    public static Path newerJava() {
        return java(NEWER_JAVA);
    }

    /** These options, for a JVM that lives too briefly for the optimising compiler or a large heap to pay. */
    public static List<String> brief(String... options) {
        return Stream.concat(Stream.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmn32m"), Stream.of(options))
                .toList();
    }

    public static boolean inMatrix() {
        return Boolean.getBoolean("test.matrix");
    }

    /** The releases that have virtual threads: the newest, and with -Pmatrix the first too. */
    public static IntStream releasesWithVirtualThreads() {
        return inMatrix() ? IntStream.of(MIDDLE_JAVA, NEWER_JAVA) : IntStream.of(NEWER_JAVA);
    }

    /** For {@link OnEachJdk}. */
    public static IntStream releases() {
        return inMatrix()
                ? IntStream.of(OLDEST_JAVA, MIDDLE_JAVA, NEWER_JAVA)
                : IntStream.of(Runtime.version().feature());
    }

    /** The option that starts the agent. The test's module must depend on it. */
    public static String agentOption() {
        return agentOption("cputimed-agent");
    }

    public static String agentOption(String artifact) {
        return "-javaagent:"
                + Child.classPath()
                        .filter(entry ->
                                entry.getFileName().toString().matches(Pattern.quote(artifact) + "-\\d.*\\.jar"))
                        .findFirst()
                        .orElseGet(() ->
                                missing("This test needs the jar of " + artifact + ", which 'mvn verify' provides."));
    }

    private static boolean isRelease(Path home, int release) {
        try {
            return Pattern.compile("JAVA_VERSION=\"" + release + "\\D")
                    .matcher(Files.readString(home.resolve("release")))
                    .find();
        } catch (IOException notAJdk) {
            return false;
        }
    }

    private static Path missing(String message) {
        return "true".equals(System.getenv("CI")) ? Assertions.fail(message) : Assumptions.abort(message);
    }
}
