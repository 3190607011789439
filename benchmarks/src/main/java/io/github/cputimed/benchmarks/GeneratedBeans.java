package io.github.cputimed.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.tools.ToolProvider;

/** Writes and compiles an application of many beans, each a class of its own with ten methods. */
final class GeneratedBeans {

    static final int METHODS_EACH = 10;

    private GeneratedBeans() {}

    static String className(int index) {
        return "generated.Bean" + index;
    }

    /** Returns the folder of the classes. */
    static Path compile(int beans, boolean annotated) throws IOException {
        Path folder = Files.createDirectories(
                Path.of("benchmarks", "target", "beans", beans + (annotated ? "-timed" : "-plain")));
        String methods = IntStream.range(0, METHODS_EACH)
                .mapToObj(method -> "public int method" + method + "() { return " + method + "; }")
                .collect(Collectors.joining("\n"));
        String classes = IntStream.range(0, beans)
                .mapToObj(bean -> (annotated ? "@io.github.cputimed.CpuTimed " : "")
                        + "@org.springframework.stereotype.Service class Bean" + bean + " {\n" + methods + "\n}")
                .collect(Collectors.joining("\n", "package generated;\n", "\n"));
        Path source = Files.writeString(folder.resolve("Beans.java"), classes);
        if (ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-proc:none", "-d", folder.toString(), source.toString())
                != 0) {
            throw new IllegalStateException("Cannot compile " + source);
        }
        return folder;
    }
}
