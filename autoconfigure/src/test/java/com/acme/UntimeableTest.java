package com.acme;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.CpuTimed;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
class UntimeableTest {

    @CpuTimed
    static final class FinalClass implements Runnable {
        @Override
        public void run() {}
    }

    @Test
    void aFinalClassStartsUnproxiedWithOneWarning(CapturedOutput output) {
        App.run(App.with(FinalClass.class).withBean("twin", FinalClass.class), app -> {
            assertThat(app.context().getBean("twin")).isExactlyInstanceOf(FinalClass.class);
            assertThat(app.names()).isEmpty();
            assertThat(app.report("skipped[*].reason"))
                    .singleElement()
                    .asString()
                    .contains("class is final");
            assertThat(output.getAll()).containsOnlyOnce(FinalClass.class.getName() + " is not timed");
        });
    }

    @Test
    void aFinalClassIsTimedWhereTheApplicationUsesInterfaceProxies() {
        App.run(App.with(FinalClass.class).withPropertyValues("spring.aop.proxy-target-class=false"), app -> {
            app.bean(Runnable.class).run();

            assertThat(app.calls("FinalClass.run")).isEqualTo(1);
            assertThat(app.report("skipped[*]")).isEmpty();
        });
    }

    static class Mixed {
        int calls;

        @CpuTimed
        public void open() {
            calls++;
            secret();
        }

        @CpuTimed
        public final void fixed() {
            open();
        }

        @CpuTimed
        private void secret() {}

        @CpuTimed
        public static void shared() {}
    }

    @Test
    void finalPrivateAndStaticMethodsAreNamedOnceAndTheRestIsTimed(CapturedOutput output) {
        App.run(App.with(Mixed.class), app -> {
            app.bean(Mixed.class).fixed();

            assertThat(app.names()).containsExactly("Mixed.open");
            assertThat(app.calls("Mixed.open")).isEqualTo(1);
            Map.of("fixed", "final", "secret", "private", "shared", "static").forEach((method, reason) -> {
                assertThat(app.report("skipped[?(@.method == '" + method + "')].reason"))
                        .singleElement()
                        .asString()
                        .contains(reason);
                assertThat(output.getAll()).containsOnlyOnce("Mixed." + method + " is not timed");
            });
        });
    }

    static class Stateful {
        final List<String> items = new ArrayList<>(List.of("a"));

        @CpuTimed
        public void work() {}

        public final int size() {
            return items.size();
        }
    }

    @Test
    void aClassWhoseFinalMethodAProxyWouldBreakIsLeftAlone() {
        App.run(App.with(Stateful.class), app -> {
            assertThat(app.bean(Stateful.class).size()).isEqualTo(1);
            assertThat(app.report("skipped[*].reason"))
                    .singleElement()
                    .asString()
                    .contains("final method size");
        });
    }

    @CpuTimed
    @SuppressWarnings("ClassCanBeFinal")
    static class Singleton {
        private Singleton() {}

        public void work() {}
    }

    @Test
    void aClassWithOnlyPrivateConstructorsIsLeftAlone() {
        App.run(
                App.with().withBean(Singleton.class, Singleton::new),
                app -> assertThat(app.report("skipped[*].reason"))
                        .singleElement()
                        .asString()
                        .contains("private constructors"));
    }

    static class OffInterface implements Runnable {
        @Override
        public void run() {}

        @CpuTimed
        public void extra() {}
    }

    @Test
    void aMethodThatAnInterfaceProxyWouldHideEarnsNoProxy() {
        App.run(App.with(OffInterface.class).withPropertyValues("spring.aop.proxy-target-class=false"), app -> {
            assertThat(app.bean(Runnable.class)).isExactlyInstanceOf(OffInterface.class);
            assertThat(app.report("skipped[*].method")).containsExactly("extra");
        });
    }

    @CpuTimed
    static class CallsItself {
        public void outer() {
            inner();
        }

        public void inner() {
            App.compute(5);
        }
    }

    @Test
    void aBeansCallToItselfCountsAsTheCallersSelfTime() {
        App.run(App.with(CallsItself.class), app -> {
            app.bean(CallsItself.class).outer();

            assertThat(app.calls("CallsItself.inner")).isZero();
            assertThat(app.selfMillis("CallsItself.outer")).isEqualTo(5);
        });
    }
}
