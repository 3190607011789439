package com.acme;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.TimerTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.AutoConfigurationPackage;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Scope;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** What {@code cputimed.auto=beans} chooses. */
class OwnBeansTest {
    @AutoConfigurationPackage
    static class Root {}

    static class Plain {
        private final List<String> lines = new ArrayList<>();

        public void called() throws IOException {
            try (var reader = new java.io.StringReader("")) {
                lines.add("read " + reader.read());
            } finally {
                lines.clear();
            }
        }

        public void neverCalled() {}
    }

    static class Work {
        public void work() {}
    }

    static class WithAField extends Work {
        int seen;
    }

    @Retention(RetentionPolicy.RUNTIME)
    @interface Handles {}

    @Handles
    static class Marked extends Work {}

    static class MarkedMethod {
        @Handles
        public void work() {}
    }

    static class MarkedParameter {
        public void work(@Handles String order) {}
    }

    static class MarkedField extends Work {
        @Handles
        @SuppressWarnings("unused")
        private String topic;
    }

    interface Contract {
        @Handles
        void work();
    }

    static class MarkedInterface implements Contract {
        @Override
        public void work() {}
    }

    @Service
    static class Ordinary {
        @Transactional
        @Deprecated
        public void work(@Value("1") String order) {}
    }

    static class Equal extends Work {
        @Override
        public boolean equals(Object other) {
            return other instanceof Equal;
        }

        @Override
        public int hashCode() {
            return 1;
        }
    }

    static class Extending extends TimerTask {
        @Override
        public void run() {}
    }

    @Scope("prototype")
    static class Prototype extends Work {}

    private static ApplicationContextRunner with(Class<?> bean) {
        return App.with(Root.class, bean).withPropertyValues("cputimed.auto=beans");
    }

    @Test
    void aMethodGetsItsMetersAtItsFirstCall() {
        App.run(with(Plain.class), app -> {
            assertThat(app.names()).isEmpty();

            app.bean(Plain.class).called();

            assertThat(app.names()).containsOnly("Plain.called");
            assertThat(app.report("timers[*].name")).containsOnly("Plain.called", "Plain.neverCalled");
        });
    }

    @ParameterizedTest
    @ValueSource(
            classes = {
                WithAField.class,
                Marked.class,
                MarkedMethod.class,
                MarkedParameter.class,
                MarkedField.class,
                MarkedInterface.class,
                Equal.class,
                Extending.class,
                Prototype.class
            })
    void aBeanOnWhichAProxyCouldBeNoticedIsListedUnlessAPatternAsksForIt(Class<?> type) {
        App.run(with(type), app -> {
            assertThat(app.bean(type)).isExactlyInstanceOf(type);
            assertThat(app.report("skipped[*].reason"))
                    .singleElement()
                    .asString()
                    .contains("could be noticed");
        });
        App.run(
                with(type).withPropertyValues("cputimed.include=" + type.getName()),
                app -> assertThat(AopUtils.isAopProxy(app.bean(type))).isTrue());
    }

    @Test
    void springsOwnAnnotationsSurviveAProxy() {
        App.run(
                with(Ordinary.class),
                app -> assertThat(AopUtils.isAopProxy(app.bean(Ordinary.class))).isTrue());
    }

    @Retention(RetentionPolicy.RUNTIME)
    @EventListener
    @interface ModuleListener {}

    static class Listening {
        @EventListener
        void on(Duration event) {}

        void helper() {}
    }

    static class Composed {
        @ModuleListener
        void on(Duration event) {}
    }

    @Test
    void aListenerThatIsNotPublicIsTimedOrListed() {
        App.run(with(Listening.class).withUserConfiguration(Composed.class), app -> {
            app.context().publishEvent(Duration.ZERO);

            assertThat(app.report("timers[*].name")).containsOnly("Listening.on");
            assertThat(app.calls("Listening.on")).isOne();
            assertThat(app.report("skipped[*].class")).containsOnly(Composed.class.getName());
        });
    }

    @Test
    void excludeApplies() {
        App.run(
                with(Plain.class).withPropertyValues("cputimed.exclude=*Plain"),
                app -> assertThat(app.bean(Plain.class)).isExactlyInstanceOf(Plain.class));
    }

    @Test
    void anUnknownPartStopsStartUp() {
        App.with()
                .withPropertyValues("cputimed.auto=routes")
                .run(context -> assertThat(context)
                        .getFailure()
                        .hasStackTraceContaining("cputimed.auto")
                        .hasStackTraceContaining("routes"));
    }
}
