package io.github.cputimed.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A child process whose output goes to a file. Closing it ends the process. */
public final class Child implements AutoCloseable {

    private static final Duration PATIENCE = Duration.ofMinutes(5);

    private final Process process;
    private final Path log;

    private Child(Process process, Path log) {
        this.process = process;
        this.log = log;
    }

    public static Child start(List<?> command) {
        try {
            Path log = Files.createTempFile("cputimed-child", ".log");
            log.toFile().deleteOnExit();
            Process process = new ProcessBuilder(
                            command.stream().map(Object::toString).toList())
                    .redirectErrorStream(true)
                    .redirectOutput(log.toFile())
                    .start();
            return new Child(process, log);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Runs a command that must succeed, and returns its output. */
    public static String run(List<?> command) {
        try (Child child = start(command)) {
            return child.finish();
        }
    }

    /** Runs a main class with this JVM's class path, unless the options give another. */
    public static String runMain(Path java, List<String> options, Class<?> main, String... arguments) {
        List<Object> command = new ArrayList<>(List.of(java, "-cp", System.getProperty("java.class.path")));
        command.addAll(options);
        command.add(main.getName());
        command.addAll(List.of(arguments));
        return run(command);
    }

    /** The entries of this JVM's class path. */
    public static Stream<Path> classPath() {
        return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .map(Path::of);
    }

    /** This JVM's class path, less the entries whose file name contains a match. */
    public static String classPathWithout(String regex) {
        return classPath()
                .filter(entry -> !Pattern.compile(regex)
                        .matcher(entry.toFile().getName())
                        .find())
                .map(Path::toString)
                .collect(Collectors.joining(File.pathSeparator));
    }

    /** Gives the process this input, and returns its output once it has succeeded. */
    public String feed(String input) {
        try (OutputStream in = process.getOutputStream()) {
            in.write(input.getBytes(StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return finish();
    }

    /** Waits until the output matches, and returns the first group. */
    public String awaitOutput(String regex) {
        Pattern pattern = Pattern.compile(regex);
        await().atMost(PATIENCE).until(() -> pattern.matcher(output()).find() || !process.isAlive());
        Matcher matcher = pattern.matcher(output());
        assertThat(matcher.find()).as("%s in:%n%s", regex, output()).isTrue();
        return matcher.group(1);
    }

    public long pid() {
        return process.pid();
    }

    public double cpuSeconds() {
        return process.info().totalCpuDuration().orElseThrow().toNanos() / 1e9;
    }

    public String output() {
        try {
            return new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().completeOnTimeout(process, 20, TimeUnit.SECONDS).join().destroyForcibly();
    }

    private String finish() {
        await().atMost(PATIENCE).pollInterval(Duration.ofMillis(10)).until(() -> !process.isAlive());
        assertThat(process.exitValue()).as("exit code after:%n%s", output()).isZero();
        return output();
    }
}
