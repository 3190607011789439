package io.github.cputimed;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.testing.Child;
import io.github.cputimed.testing.Tools;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Compiles and runs each Java block of the plain-Java page, as the body of a main method. */
class DocumentedExamplesTest {

    private static final String TEMPLATE = """
            import io.github.cputimed.*;
            import io.github.cputimed.bench.*;
            import io.github.cputimed.clock.*;
            import io.github.cputimed.profile.*;
            import java.time.*;
            import java.util.*;
            import java.util.concurrent.*;
            import java.util.stream.*;

            public class Example {
                static void work() {
                    BusyWait.delay(Duration.ofMillis(5));
                }

                public static void main(String[] args) throws Exception {
            %s
                }
            }
            """;

    static Stream<String> examples() throws IOException {
        return Pattern.compile("(?s)```java\n(.*?)```")
                .matcher(Files.readString(Path.of("../docs/plain-java.md")))
                .results()
                .map(block -> block.group(1));
    }

    @ParameterizedTest(name = "example {index}")
    @MethodSource("examples")
    void anExampleRunsAndPrintsWhatItsCommentsPromise(String example, @TempDir Path folder) throws IOException {
        Path source = Files.writeString(folder.resolve("Example.java"), TEMPLATE.formatted(example));
        String classPath = System.getProperty("java.class.path") + File.pathSeparator + folder;
        ByteArrayOutputStream errors = new ByteArrayOutputStream();

        int status = ToolProvider.getSystemJavaCompiler()
                .run(null, errors, errors, "-encoding", "UTF-8", "-proc:none", "-cp", classPath, source.toString());

        assertThat(status).as(errors.toString(StandardCharsets.UTF_8)).isZero();
        String output = Child.run(
                List.of(Tools.java(), "-Dfile.encoding=UTF-8", "-Dstdout.encoding=UTF-8", "-cp", classPath, "Example"));
        assertThat(output).isNotBlank();
        Pattern.compile("// prints (.*)")
                .matcher(example)
                .results()
                .forEach(promise -> assertThat(output.lines()).contains(promise.group(1)));
    }
}
