package io.github.cputimed.profile;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.CpuTimes;
import io.github.cputimed.Pause;
import io.github.cputimed.clock.ManualClocks;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Random openings, closings in any order, pauses and work, against a list of open sections. */
class NestingModelTest {

    private static final class Open {
        final String name;
        final Section section;
        long wall;
        long cpu;

        Open(String name, Section section) {
            this.name = name;
            this.section = section;
        }
    }

    private final ManualClocks clocks = new ManualClocks();
    private final List<Open> stack = new ArrayList<>();
    private final List<String> expected = new ArrayList<>();

    @Test
    void anyNestingAgreesWithASimpleModel() {
        List<String> actual = new ArrayList<>();
        Profiler profiler = Profiler.builder()
                .clocks(clocks)
                .collector((name, times) -> actual.add(name + " " + times))
                .build();
        for (int seed = 0; seed < 300; seed++) {
            Random random = new Random(seed);
            List<Open> handles = new ArrayList<>();
            for (int step = 0; step < 80; step++) {
                int action = random.nextInt(6);
                String name = "s" + random.nextInt(12);
                if (action <= 1 && stack.stream().noneMatch(open -> open.name.equals(name))) {
                    Open open = new Open(name, profiler.section(name));
                    stack.add(open);
                    handles.add(open);
                } else if (action == 2 && !handles.isEmpty()) {
                    close(handles.get(random.nextInt(handles.size())));
                } else if (action == 3 && !stack.isEmpty()) {
                    Open paused = stack.remove(stack.size() - 1);
                    try (Pause island = paused.section.pause()) {
                        work(random);
                    }
                    stack.add(paused);
                } else {
                    work(random);
                }
            }
            handles.forEach(this::close);

            assertThat(actual).as("seed %d", seed).isNotEmpty().isEqualTo(expected);
            actual.clear();
            expected.clear();
        }
    }

    private void close(Open target) {
        target.section.close();
        while (stack.contains(target)) {
            Open top = stack.remove(stack.size() - 1);
            expected.add(top.name + " " + CpuTimes.ofNanos(top.wall, top.cpu));
        }
    }

    /** So little that the times print exactly. */
    private void work(Random random) {
        long cpu = random.nextInt(6);
        long idle = random.nextInt(6);
        clocks.compute(Duration.ofNanos(cpu));
        clocks.idle(Duration.ofNanos(idle));
        for (Open open : stack) {
            open.wall += cpu + idle;
            open.cpu += cpu;
        }
    }
}
