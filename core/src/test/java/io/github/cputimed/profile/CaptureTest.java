package io.github.cputimed.profile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cputimed.clock.ManualClocks;
import io.github.cputimed.testing.Threads;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import org.junit.jupiter.api.Test;

class CaptureTest {
    private final ManualClocks clocks = new ManualClocks();
    private final Profiler profiler = Profiler.builder().clocks(clocks).build();

    private void work(String name, long millis) {
        profiler.run(name, () -> {
            clocks.compute(Duration.ofMillis(millis));
            clocks.allocate(100);
        });
    }

    @Test
    void itHoldsTheCallsMadeForItsCodeOnAnyFollowedThreadAndNoOthers() {
        Executor followed = profiler.wrap((Executor) Threads::onAnother);
        work("parse", 1);

        CallTree tree = profiler.capture(() -> {
            profiler.run("order", () -> {
                work("parse", 2);
                followed.execute(() -> work("parse", 3));
            });
            followed.execute(() -> work("mail", 4));
            Threads.onAnother(() -> work("beside", 5));
        });

        assertThat(tree.roots()).extracting(CallTree.Node::name).containsExactly("order", "mail");
        assertThat(tree.calls("parse")).isEqualTo(2);
        assertThat(tree.cpu("order")).isEqualTo(Duration.ofMillis(5));
        assertThat(tree.wall("mail")).isEqualTo(Duration.ofMillis(4));
        assertThat(tree.allocatedBytes("order")).isEqualTo(200);
        assertThat(tree.calls("beside")).isZero();
        assertThat(tree.toString()).contains("order", "parse").doesNotContain("beside");
        assertThat(profiler.tree().calls("parse")).isEqualTo(3);
    }

    @Test
    void theWholeTreeIsAsItWouldBeWithoutItAndCapturesNest() {
        Runnable code = () -> {
            clocks.compute(Duration.ofMillis(7));
            work("inner", 2);
        };
        profiler.run("outer", code);
        String without = profiler.table();
        profiler.reset();

        List<CallTree> trees = new ArrayList<>();
        profiler.run("outer", () -> trees.add(profiler.capture(() -> trees.add(profiler.capture(code::run)))));

        assertThat(profiler.tree()).hasToString(without);
        assertThat(trees).extracting(tree -> tree.calls("inner")).containsExactly(1L, 1L);
    }

    @Test
    void aCheckedExceptionPassesAsItIs() {
        IOException failure = new IOException();

        assertThatThrownBy(() -> profiler.capture(() -> {
                    throw failure;
                }))
                .isSameAs(failure);
    }

    @Test
    void neitherAMisspeltNameNorAMissingFigureLetsABudgetPass() {
        CallTree tree = profiler.capture(() -> {
            Section section = profiler.section("handed over");
            Threads.onAnother(section::close);
        });

        assertThatThrownBy(() -> tree.calls("handed ovre"))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("handed over");
        assertThatThrownBy(() -> tree.cpu("handed over")).isInstanceOf(IllegalStateException.class);
        assertThat(tree.roots().get(0).cpu()).isEmpty();
        assertThat(tree.contains("handed ovre")).isFalse();

        profiler.setEnabled(false);
        assertThatThrownBy(() -> profiler.capture(() -> work("handed over", 1)).calls("handed over"))
                .isInstanceOf(IllegalArgumentException.class);
    }
}
