package io.github.cputimed.agent.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.CpuTimer;
import io.github.cputimed.clock.Clocks;
import io.github.cputimed.testing.Child;
import io.github.cputimed.testing.ForkedTests;
import io.github.cputimed.testing.OnVirtualThreadJdks;
import io.github.cputimed.testing.Threads;
import io.github.cputimed.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.Remapper;

class VirtualThreadsIT {

    private static final String JAR = System.getProperty("agent.jar");
    private static final String AGENT = "-javaagent:" + JAR;

    @ParameterizedTest
    @OnVirtualThreadJdks
    void withTheAgentVirtualThreadsAreMeasured(int release) {
        ForkedTests.run(Tools.java(release), List.of(AGENT), OnVirtualThreads.class);
    }

    static class Probe {
        public static void main(String[] args) throws Exception {
            if (Runtime.version().feature() > 17) {
                System.out.println(Threads.virtual()
                        .submit(() ->
                                CpuTimer.ofThread(Clocks.system()).whyMissing().orElseThrow())
                        .get());
            }
            System.out.println("open " + Thread.class.getModule().isOpen("java.lang", Probe.class.getModule()));
        }
    }

    @Test
    void withoutTheAgentTheReasonNamesTheFlag() {
        assertThat(Child.runMain(Tools.newerJava(), List.of(), Probe.class)).contains("-javaagent:cputimed-agent");
    }

    @Test
    void theAgentIsSilentOpensNothingAndMayBeGivenTwice() {
        assertThat(Child.runMain(Tools.java(17), List.of(AGENT), Probe.class).lines())
                .containsExactly("open false");
        assertThat(Child.runMain(Tools.newerJava(), List.of(AGENT, AGENT), Probe.class)
                        .lines())
                .containsExactly("User and system time cannot be told apart on a virtual thread.", "open false");
    }

    @Test
    void theJarShowsTheApplicationNoBytecodeLibrary() throws IOException {
        try (JarFile jar = new JarFile(JAR)) {
            assertThat(jar.stream().map(entry -> entry.getName()).filter(name -> name.endsWith(".class")))
                    .isNotEmpty()
                    .allMatch(name -> name.startsWith("io/github/cputimed/agent/internal/"));
        }
    }

    /** Writes a VirtualThread that works as before, but whose scheduler method has another name. */
    static class OtherJdk {
        public static void main(String[] args) throws IOException {
            ClassWriter writer = new ClassWriter(0);
            new ClassReader("java.lang.VirtualThread")
                    .accept(
                            new ClassRemapper(writer, new Remapper(Opcodes.ASM9) {
                                @Override
                                public String mapMethodName(String owner, String name, String descriptor) {
                                    return name.equals("runContinuation") ? "runElsewhere" : name;
                                }
                            }),
                            0);
            Files.write(
                    Files.createDirectories(Path.of(args[0], "java", "lang")).resolve("VirtualThread.class"),
                    writer.toByteArray());
        }
    }

    @Test
    void onAJdkWhoseInternalsDifferItSaysSoOnceAndChangesNothing(@TempDir Path patch) {
        Child.runMain(Tools.newerJava(), List.of(), OtherJdk.class, patch.toString());

        String output = Child.runMain(
                Tools.newerJava(),
                List.of("--patch-module", "java.base=" + patch, "-verbose:class", AGENT),
                Probe.class);

        // Once from the agent, and once as the timer's reason.
        assertThat(output.lines().filter(line -> line.contains("agent does not work on Java 25")))
                .hasSize(2);
        assertThat(output).contains("runElsewhere:mount").doesNotContain("CpuTimedBridge", "VM_RedefineClasses");
    }
}
