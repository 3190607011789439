package com.acme.alone;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.testing.Child;
import io.github.cputimed.testing.Tools;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.SpringApplicationAotProcessor;

/** Builds the smallest application ahead of time, as Boot's Maven plugin would, and runs the result on the JVM. */
class AotTest {

    @Test
    void anAotBuildTimesItsBeansCanBeSwitchedOffAndCarriesOurHints(@TempDir Path folder) throws IOException {
        Path sources = folder.resolve("sources");
        Path resources = folder.resolve("resources");
        Path classes = folder.resolve("classes");
        String starter = Child.classPathWithout(StarterAloneTest.EXTRAS);
        Child.runMain(
                Tools.java(),
                Tools.brief("-cp", starter),
                SpringApplicationAotProcessor.class,
                Batch.class.getName(),
                sources.toString(),
                resources.toString(),
                classes.toString(),
                "com.acme",
                "batch");
        String classPath = String.join(File.pathSeparator, classes.toString(), resources.toString(), starter);
        String[] javac = Stream.concat(
                        Stream.of("-proc:none", "-nowarn", "-cp", classPath, "-d", classes.toString()),
                        files(sources).stream().map(Path::toString))
                .toArray(String[]::new);
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, javac))
                .isZero();

        List<String> options = Tools.brief("-cp", classPath, "-Dspring.aot.enabled=true");
        String output = Child.runMain(Tools.java(), options, Batch.class, "--cputimed.auto=all");
        String switchedOff = Child.runMain(Tools.java(), options, Batch.class, "--cputimed.enabled=false");

        assertThat(switchedOff).contains("AOT-processed", "jvm_").doesNotContain("cputimed_", "CpuTimed has");

        assertThat(output)
                .contains("AOT-processed", "cputimed.auto is '', and not", "CpuTimed has 1 timer.")
                .containsPattern("cputimed_cpu_seconds_count.*name=\"Job.run\"} 1")
                .doesNotContain("not eligible", "Timing failed");
        StringBuilder hints = new StringBuilder();
        for (Path file : files(resources)) {
            hints.append(Files.readString(file));
        }
        assertThat(hints.toString().replace("\\/", "/"))
                .contains(
                        "CpuTimedProperties$Limits",
                        "endpoint/page/ui",
                        "profile.Profiler",
                        "taskDecorator",
                        "Batch$Job$$SpringCGLIB$$0Timed");
    }

    private static List<Path> files(Path folder) throws IOException {
        try (Stream<Path> all = Files.walk(folder)) {
            return all.filter(Files::isRegularFile).toList();
        }
    }
}
