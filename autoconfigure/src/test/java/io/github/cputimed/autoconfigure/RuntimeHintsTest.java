package io.github.cputimed.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.springframework.aot.hint.RuntimeHints;

class RuntimeHintsTest {
    @Test
    void thePrivateFieldsThatAreReadHaveHints() {
        RuntimeHints hints = new RuntimeHints();
        new CpuTimedRuntimeHints().registerHints(hints, getClass().getClassLoader());

        assertThat(hints.reflection().typeHints().flatMap(type -> type.fields()).map(field -> field.getName()))
                .contains("filters", "runnable", "taskDecorator", "concurrentExecutor");
    }
}
