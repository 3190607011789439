package com.acme;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.CpuTimed;
import io.github.cputimed.testing.ForkedTests;
import io.github.cputimed.testing.OnEachJdk;
import io.github.cputimed.testing.OnlyInMatrix;
import io.github.cputimed.testing.Tools;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Lazy;

/** Runs the cases that need the agent, and other tests again with it, in JVMs of their own. */
class AgentTest {

    private static final String PAST_PROXIES = "-Dpast.proxies=true";

    private static void withAgent(int release, List<String> options, Class<?>... tests) {
        List<String> all = new ArrayList<>(options);
        all.addAll(List.of(Tools.agentOption(), Tools.MOCKITO_ON_ANY_JAVA, "-XX:SoftRefLRUPolicyMSPerMB=0"));
        ForkedTests.run(Tools.java(release), all, tests);
    }

    @ParameterizedTest
    @OnEachJdk
    void anyMethodIsTimed(int release) {
        withAgent(release, Tools.brief(PAST_PROXIES), WovenCases.class, WovenLifeCases.class, WeavePatternCases.class);
    }

    @ParameterizedTest
    @OnEachJdk
    @OnlyInMatrix
    void wovenCallsAreTimedAsThroughAProxy(int release) {
        withAgent(
                release,
                Tools.brief(PAST_PROXIES),
                OutcomeTest.class,
                TagTest.class,
                FutureTest.class,
                ReactorTest.class);
    }

    @ParameterizedTest
    @OnEachJdk
    void adviceThatDefersTheMethodCountsItOnce(int release) {
        withAgent(release, Tools.brief(), DeferredCases.class);
    }

    @Test
    @OnlyInMatrix
    void whatAProxySeesTooCountsOnce() {
        withAgent(
                Runtime.version().feature(),
                Tools.brief(),
                OrderTest.class,
                OutcomeTest.class,
                FutureTest.class,
                ReactorTest.class,
                SerialisationTest.class);
    }

    @Test
    @OnlyInMatrix
    void theFaultAndFlatHeapTestsPassWithEverythingOn() {
        withAgent(
                Runtime.version().feature(),
                List.of(PAST_PROXIES, "-Dcputimed.auto=all", "-Dcputimed.measure.waits=true"),
                RedeployTest.Container.class,
                FaultTest.class,
                StackOverflowTest.class,
                RaceTest.class,
                ExecutorTest.class,
                FutureTest.class,
                TagTest.class);
    }

    @ParameterizedTest
    @OnEachJdk
    void reflectionShowsTheSame(int release) {
        withAgent(release, Tools.brief(), ReflectionCases.class);
    }

    static class Calling {
        @Autowired
        @Lazy
        private Calling self;

        @CpuTimed
        public void direct() {}

        @CpuTimed
        public void byReference() {}

        @CpuTimed
        public void throughItsProxy() {}

        @CpuTimed
        public int recursive(int depth) {
            return depth == 0 ? 0 : recursive(depth - 1);
        }

        @CpuTimed
        private void hidden() {}

        public Runnable callAll() {
            direct();
            hidden();
            return this::byReference;
        }

        public void callTheProxy() {
            self.throughItsProxy();
        }
    }

    static final class Closed {
        public void run() {}
    }

    @Test
    void withoutItThePageSaysWhatItWouldSee() {
        App.run(
                App.with(Calling.class, Closed.class)
                        .withPropertyValues(
                                "cputimed.include=com.acme.AgentTest.Closed", "cputimed.weave=com.acme.Worker#outer"),
                app -> {
                    assertThat(app.report(
                                    "notes[?(@.text =~ /Its own class calls it.*The agent would see them./)].subject"))
                            .containsExactlyInAnyOrder(
                                    Calling.class.getName() + ".direct", Calling.class.getName() + ".byReference");
                    assertThat(app.report("skipped[?(@.method == 'hidden')].reason")
                                    .toString())
                            .contains("The agent would time it.");
                    assertThat(app.report("skipped[?(@.class =~ /.*Closed/)].reason")
                                    .toString())
                            .contains("With the agent, cputimed.weave can time it.");
                    assertThat(app.report("notes[?(@.subject =~ /.*cputimed.weave/)].text")
                                    .toString())
                            .contains("-javaagent");
                    assertThat(app.endpoint().weave("weave", "com.acme.Worker").getStatus())
                            .isEqualTo(400);
                });
    }
}
