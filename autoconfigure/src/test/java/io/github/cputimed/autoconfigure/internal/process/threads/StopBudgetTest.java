package io.github.cputimed.autoconfigure.internal.process.threads;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.lang.reflect.Proxy;
import java.util.Map;
import org.junit.jupiter.api.Test;

class StopBudgetTest {

    @Test
    void whereTheJvmTellsNoStacksAsInANativeImageEachThreadIsAsked() {
        ThreadMXBean silent = (ThreadMXBean) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {ThreadMXBean.class},
                (proxy, method, arguments) -> method.getName().equals("getThreadInfo") ? new ThreadInfo[0] : false);

        Map<Thread, ThreadStack> stacks =
                new StopBudget(silent, frame -> true).stacksOf(Map.of(Thread.currentThread(), 0L), 0);

        assertThat(stacks.get(Thread.currentThread()).frames())
                .anyMatch(frame -> frame.getClassName().equals(getClass().getName()));
    }
}
