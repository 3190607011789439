package com.acme;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.kotlin.Closed;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Kotlin code that needs the agent. */
class KotlinCases {

    @Test
    void aFinalClassIsTimedAndASuspendFunctionCountsOnceHoweverOftenItResumes() {
        App.run(App.with().withBean(Closed.class, () -> new Closed(App.CLOCKS)), app -> {
            assertThat(app.bean(Closed.class).blocking(3)).isEqualTo(3);

            assertThat(List.of("Closed.blocking", "Closed.suspending")).allSatisfy(name -> {
                assertThat(app.calls(name)).isEqualTo(1);
                assertThat(app.cpuMillis(name)).isEqualTo(6);
            });
            assertThat(app.report("skipped[*]")).isEmpty();
        });
    }
}
