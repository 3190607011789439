package com.acme;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.CpuTimed;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aop.support.AopUtils;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.AliasFor;

/** Every test runs under class proxies (true) and JDK proxies (false). */
class PlacementTest {

    private static void run(boolean classProxies, App.Body body, Class<?>... beans) {
        App.run(App.with(beans).withPropertyValues("spring.aop.proxy-target-class=" + classProxies), body);
    }

    interface Job {
        void run();

        default void other() {}
    }

    static class OnMethod implements Job {
        @CpuTimed
        @Override
        public void run() {
            App.compute(3);
            App.idle(7);
            App.CLOCKS.allocate(100);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void onAMethodItTimesThatMethodUnderTheUsersClass(boolean classProxies) {
        run(
                classProxies,
                app -> {
                    Job job = app.bean(Job.class);
                    job.run();
                    job.other();

                    assertThat(job instanceof OnMethod).isEqualTo(classProxies);
                    assertThat(app.names()).containsExactly("OnMethod.run");
                    assertThat(app.calls(
                                    "OnMethod.run",
                                    "class",
                                    OnMethod.class.getName(),
                                    "method",
                                    "run",
                                    "exception",
                                    "none"))
                            .isEqualTo(1);
                    assertThat(app.wallMillis("OnMethod.run")).isEqualTo(10);
                    assertThat(app.cpuMillis("OnMethod.run")).isEqualTo(3);
                    assertThat(app.selfMillis("OnMethod.run")).isEqualTo(3);
                    assertThat(app.count("cputimed.allocated", "OnMethod.run")).isEqualTo(100);
                },
                OnMethod.class);
    }

    @CpuTimed
    static class OnClass implements Job {
        @CpuTimed("mine")
        @Override
        public void run() {}

        protected void hidden() {}

        @Override
        public String toString() {
            return "OnClass";
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void onAClassItTimesPublicMethodsOnceAndAMethodsOwnAnnotationWins(boolean classProxies) {
        run(
                classProxies,
                app -> {
                    Job job = app.bean(Job.class);
                    job.run();
                    job.other();

                    assertThat(job.toString()).isEqualTo("OnClass");
                    assertThat(app.names()).containsOnly("mine", "OnClass.other");
                    assertThat(app.calls("mine")).isEqualTo(1);
                    assertThat(app.calls("OnClass.other")).isEqualTo(1);
                },
                OnClass.class);
    }

    @CpuTimed
    interface Store<T> {
        void save(T item);

        @CpuTimed("lookup")
        T find();
    }

    static class Finder {
        public String find() {
            return "found";
        }
    }

    static class TextStore extends Finder implements Store<String> {
        @Override
        public void save(String item) {}

        public void notInTheInterface() {}
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    @SuppressWarnings("unchecked")
    void onAGenericInterfaceItReachesImplementationsEvenInheritedOnes(boolean classProxies) {
        run(
                classProxies,
                app -> {
                    Store<String> store = app.bean(Store.class);
                    store.save(store.find());

                    assertThat(app.names()).containsOnly("TextStore.save", "lookup");
                    assertThat(app.calls("TextStore.save")).isEqualTo(1);
                    assertThat(app.calls("lookup")).isEqualTo(1);
                },
                TextStore.class);
    }

    @CpuTimed
    abstract static class Base implements Job {
        @Override
        public void run() {}
    }

    static class First extends Base {}

    static class Second extends Base {}

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void onASuperclassEachSubclassGetsItsOwnTimer(boolean classProxies) {
        run(
                classProxies,
                app -> {
                    app.context().getBeansOfType(Job.class).values().forEach(Job::run);

                    assertThat(app.calls("First.run")).isEqualTo(1);
                    assertThat(app.calls("Second.run")).isEqualTo(1);
                },
                First.class,
                Second.class);
    }

    @Retention(RetentionPolicy.RUNTIME)
    @CpuTimed
    @interface Hot {
        @AliasFor(annotation = CpuTimed.class, attribute = "value")
        String as();
    }

    interface Parser {
        void parse(int number);

        void parse(String text);
    }

    static class Overloaded implements Parser {
        @Hot(as = "numbers")
        @Override
        public void parse(int number) {}

        @CpuTimed("text")
        @Override
        public void parse(String text) {}
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void composedAnnotationsAndOverloadsFeedTheirOwnTimers(boolean classProxies) {
        run(
                classProxies,
                app -> {
                    Parser parser = app.bean(Parser.class);
                    parser.parse(1);
                    parser.parse(2);
                    parser.parse("x");

                    assertThat(app.calls("numbers")).isEqualTo(2);
                    assertThat(app.calls("text")).isEqualTo(1);
                },
                Overloaded.class);
    }

    static class Foreign implements Job {
        @Override
        public void run() {}
    }

    @CpuTimed
    interface Rule {
        boolean holds();
    }

    @Configuration
    static class Factory {
        @Bean
        Job annotatedClass() {
            return new OnMethod();
        }

        @Bean
        @CpuTimed
        Job annotatedFactoryMethod() {
            return new Foreign();
        }

        @Bean
        Job sameClassUnannotated() {
            return new Foreign();
        }

        @Bean
        Rule lambda() {
            return () -> true;
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void beansFromFactoryMethodsAreTimed(boolean classProxies) {
        run(
                classProxies,
                app -> {
                    app.context().getBeansOfType(Job.class).values().forEach(Job::run);

                    assertThat(app.bean(Rule.class).holds()).isTrue();
                    assertThat(app.names()).containsOnly("OnMethod.run", "Foreign.run", "Foreign.other", "Rule.holds");
                    assertThat(app.calls("OnMethod.run")).isEqualTo(1);
                    assertThat(app.calls("Foreign.run")).isEqualTo(1);
                    assertThat(app.calls("Rule.holds")).isEqualTo(1);
                },
                Factory.class);
    }

    @Test
    void itWorksWithoutBootsProxyCreatorAndThenUsesSpringsDefaultKindOfProxy() {
        App.run(App.with(OnMethod.class).withPropertyValues("spring.aop.auto=false"), app -> {
            app.bean(Job.class).run();

            assertThat(AopUtils.isAopProxy(app.bean(Job.class))).isTrue();
            assertThat(app.bean(Job.class)).isNotInstanceOf(OnMethod.class);
            assertThat(app.calls("OnMethod.run")).isEqualTo(1);
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"false", "off", "FALSE"})
    void switchedOffThereIsNoProxyAndNoMeter(String off) {
        App.run(App.with(OnMethod.class).withPropertyValues("cputimed.enabled=" + off), app -> {
            assertThat(app.bean(Job.class)).isExactlyInstanceOf(OnMethod.class);
            assertThat(app.registry().getMeters()).isEmpty();
        });
    }
}
