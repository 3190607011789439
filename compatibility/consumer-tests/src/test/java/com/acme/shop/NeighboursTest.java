package com.acme.shop;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.Server;
import io.github.cputimed.CpuTimed;
import io.micrometer.core.annotation.Timed;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.observation.annotation.Observed;
import java.util.ArrayList;
import java.util.List;
import org.aspectj.lang.annotation.Aspect;
import org.aspectj.lang.annotation.Before;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Import;

class NeighboursTest {

    static class Pricing {
        @CpuTimed
        @Timed("timed")
        @Observed(name = "observed")
        public int quote() {
            return 42;
        }
    }

    @Aspect
    static class Audit {
        private final List<String> seen = new ArrayList<>();

        @Before("bean(*Pricing)")
        public void log() {
            seen.add("quote");
        }
    }

    @SpringBootConfiguration
    @EnableAutoConfiguration
    @Import({Pricing.class, Audit.class})
    static class Audited {}

    @Test
    void theFirstTimedBeanKeepsTheAspectsThatChooseItByName() {
        try (Server server = Server.open(WebApplicationType.NONE, Audited.class)) {
            server.bean(Pricing.class).quote();

            assertThat(server.bean(Audit.class).seen).containsExactly("quote");
        }
    }

    static class Plain {
        public void run() {}
    }

    @SpringBootConfiguration
    @EnableAutoConfiguration
    @Import({Pricing.class, Plain.class})
    static class Application {}

    @Test
    void besideTimedAndObservedUnderAspectJEachCountsTheCallOnce() {
        try (Server server = Server.open(
                WebApplicationType.NONE, Application.class, "management.observations.annotations.enabled=true")) {
            assertThat(server.bean(Pricing.class).quote()).isEqualTo(42);

            assertThat(List.of("cputimed.wall", "timed", "observed"))
                    .allMatch(name ->
                            server.bean(MeterRegistry.class).get(name).timer().count() == 1);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"SERVLET", "REACTIVE"})
    void inAWholeApplicationAStarSelectsOnlyItsOwnBeans(WebApplicationType type) {
        try (Server server = Server.open(
                type,
                Application.class,
                "cputimed.include=*",
                "spring.main.lazy-initialization=" + (type == WebApplicationType.REACTIVE))) {
            server.bean(Plain.class).run();

            assertThat(server.figure("Plain.run", "calls")).isEqualTo(1);
            assertThat(server.bean(MeterRegistry.class).get("cputimed.wall").timers())
                    .extracting(timer -> timer.getId().getTag("name"))
                    .containsOnly("Pricing.quote", "Plain.run");
        }
    }
}
