package io.github.cputimed.profile;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.testing.Child;
import io.github.cputimed.testing.EndOfStack;
import io.github.cputimed.testing.OnlyInMatrix;
import io.github.cputimed.testing.Tools;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.concurrent.Executor;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A class whose initialisation runs out of stack stays broken, for the application too. */
class FirstCallsTest {

    /** What happens for the first time in a JVM, and what it has to print. */
    enum First {
        CALL("outer"),
        NAME_BEYOND_ASCII("outer"),
        TASK("outer"),
        BLOCK("inner"),
        EXCEPTION("outer"),
        FULL_SAMPLE("outer"),
        FAULT("Cause: java.lang.IllegalStateException: refused"),
        MISSING_CLOCK("Some figures are left out"),
        LIMIT("cputimed.limits.tree-depth");

        final String printed;

        First(String printed) {
            this.printed = printed;
        }
    }

    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource
    void breaksNoClassAndLosesNoWarningAtTheEndOfTheStack(First first) {
        check(Tools.java(), first);
    }

    @ParameterizedTest
    @EnumSource
    @OnlyInMatrix
    void onANewerJdkToo(First first) {
        check(Tools.newerJava(), first);
    }

    private void check(Path java, First first) {
        String output = Child.runMain(java, EndOfStack.watchingClasses(folder), Program.class, first.name());

        assertThat(output).contains("broken: []", first.printed);
        if (first != First.FAULT) {
            assertThat(output).doesNotContain("Timing failed");
        }
    }

    /** It runs without a test framework, which would have initialised much of the JDK. */
    @SuppressWarnings({"UnnecessaryLambda", "StaticAssignmentOfThrowable"}) // Both are made while there is stack.
    static class Program {
        private static final Runnable NOTHING = () -> {};
        private static final RuntimeException REFUSAL = new IllegalStateException("refused");

        public static void main(String[] arguments) throws Exception {
            First first = First.valueOf(arguments[0]);
            Profiler.Builder builder = Profiler.builder();
            if (first == First.FAULT) {
                builder.collector((name, times) -> {
                    throw REFUSAL;
                });
            }
            Profiler profiler = builder.build();
            if (first != First.CALL && first != First.FAULT) {
                profiler.run("outer", () -> profiler.run("inner", NOTHING));
            }
            Runnable call = prepare(first, profiler);

            EndOfStack.onASmallStack(() -> EndOfStack.atEveryDepth(call));

            System.out.println("broken: " + EndOfStack.brokenClasses());
            profiler.print();
        }

        private static Runnable prepare(First first, Profiler profiler) {
            Runnable plain = () -> profiler.run("outer", NOTHING);
            return switch (first) {
                case CALL, FAULT -> plain;
                case NAME_BEYOND_ASCII -> () -> profiler.run("\u4fa1\u683c \ud83d\ude00", NOTHING);
                case TASK -> {
                    Executor direct = profiler.wrap(Runnable::run);
                    Runnable handOver = () -> direct.execute(NOTHING);
                    yield () -> profiler.run("outer", handOver);
                }
                case BLOCK -> () -> recurse(profiler, 2);
                case EXCEPTION -> failing(profiler);
                case FULL_SAMPLE -> {
                    IntStream.range(1, 1024).forEach(i -> plain.run());
                    yield plain;
                }
                case MISSING_CLOCK -> {
                    ManagementFactory.getThreadMXBean().setThreadCpuTimeEnabled(false);
                    yield plain;
                }
                case LIMIT -> nested(profiler, 40);
            };
        }

        private static Runnable failing(Profiler profiler) {
            Runnable refuse = () -> {
                throw REFUSAL;
            };
            return () -> {
                try {
                    profiler.run("outer", refuse);
                } catch (IllegalStateException own) {
                    // Only its effect on the profiler matters.
                }
            };
        }

        private static void recurse(Profiler profiler, int levels) {
            try (Section section = profiler.section("outer")) {
                section.next("inner");
                section.pause().close();
                if (levels > 1) {
                    recurse(profiler, levels - 1);
                }
            }
        }

        /** Lambdas, since a block that an overflow leaves open keeps its place, and later ones need not ask the limit. */
        private static Runnable nested(Profiler profiler, int levels) {
            String name = "level " + levels;
            Runnable inner = levels == 1 ? NOTHING : nested(profiler, levels - 1);
            return () -> profiler.run(name, inner);
        }
    }
}
