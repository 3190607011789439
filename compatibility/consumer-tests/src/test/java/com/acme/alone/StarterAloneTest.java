package com.acme.alone;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.testing.Child;
import io.github.cputimed.testing.OnEachJdk;
import io.github.cputimed.testing.Tools;
import org.junit.jupiter.params.ParameterizedTest;

/** Runs an application with nothing on its class path but the starter and what that brings. */
class StarterAloneTest {

    static final String EXTRAS =
            "aspectj|reactor|reactive|netty|kotlin|context-propagation|jna|tomcat|web|servlet|http|security|jdbc|spring-data"
                    + "|boot-data|sql|persistence|transaction|spring-tx|h2-|Hikari|boot-test|spring-test|mockito|selenium|opentelemetry|statsd|tracing";

    @ParameterizedTest
    @OnEachJdk
    void theStarterAloneIsEnough(int release) {
        String output =
                Child.runMain(Tools.java(release), Tools.brief("-cp", Child.classPathWithout(EXTRAS)), Batch.class);

        assertThat(output)
                .contains("using Java " + release)
                .containsPattern("cputimed_cpu_seconds_count.*name=\"Job.run\"} 1")
                .doesNotContain("not eligible", "Timing failed");
    }
}
