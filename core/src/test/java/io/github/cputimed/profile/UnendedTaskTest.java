package io.github.cputimed.profile;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.clock.ManualClocks;
import io.github.cputimed.testing.Child;
import io.github.cputimed.testing.EndOfStack;
import io.github.cputimed.testing.Tools;
import java.util.List;
import java.util.concurrent.Executor;
import org.junit.jupiter.api.Test;

class UnendedTaskTest {

    /** Compiled as one method, beginning a task takes less stack than the interpreter needs to enter a close(). */
    @Test
    void aTaskWithRoomToBeginAndNoneToEndLeavesNothingOpen() {
        List<String> options = List.of(
                "-Xbatch",
                "-XX:InlineSmallCode=50000",
                "-XX:CompileCommand=quiet",
                "-XX:CompileCommand=exclude,io.github.cputimed.*::close");

        assertThat(Child.runMain(Tools.java(), options, Program.class))
                .contains("next")
                .doesNotContain("outer");
    }

    static class Program {
        public static void main(String[] arguments) throws Exception {
            Profiler profiler = Profiler.builder().clocks(new ManualClocks()).build();
            Executor direct = profiler.wrap(Runnable::run);
            Runnable nothing = () -> {};
            Runnable handOver = () -> direct.execute(nothing);
            Runnable call = () -> profiler.run("outer", handOver);

            EndOfStack.onASmallStack(() -> {
                for (int round = 0; round < 40; round++) {
                    for (int i = 0; i < 2000; i++) {
                        call.run();
                    }
                    EndOfStack.atEveryDepth(call, 400);
                    profiler.reset();
                    profiler.run("next", nothing);
                    profiler.print();
                }
            });
        }
    }
}
