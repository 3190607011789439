package com.acme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.acme.kotlin.Caller;
import com.acme.kotlin.Collecting;
import com.acme.kotlin.Emitting;
import com.acme.kotlin.Suspending;
import java.io.IOException;
import java.util.function.BiConsumer;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.junit.jupiter.api.Test;
import org.springframework.aop.Advisor;
import org.springframework.aop.support.NameMatchMethodPointcutAdvisor;
import org.springframework.beans.factory.config.BeanDefinition;

class CoroutineTest {

    private static void run(BiConsumer<App, Caller> body) {
        App.run(
                App.with().withBean(Suspending.class, () -> new Suspending(App.CLOCKS)),
                app -> body.accept(app, new Caller(app.bean(Suspending.class), App.CLOCKS)));
    }

    @Test
    void cpuIsFollowedAcrossSuspensionsAndDispatchersButNotIntoTheCallerOrItsNeighbours() {
        run((app, caller) -> {
            caller.nested();

            assertThat(app.cpuMillis("Suspending.hop")).isEqualTo(23);
            assertThat(app.cpuMillis("Suspending.nest")).isEqualTo(123);
            await().untilAsserted(() -> assertThat(app.text("folded", null))
                    .isEqualTo("Suspending.nest 100000000\nSuspending.nest;Suspending.hop 23000000\n"));
        });
    }

    @Test
    void resultsPassThroughAndWallTimeRunsToTheRealCompletion() {
        run((app, caller) -> {
            assertThat(caller.results()).containsExactly("done", 42);

            assertThat(app.wallMillis("Suspending.hop")).isEqualTo(23);
            assertThat(app.calls("Suspending.immediate")).isEqualTo(1);
        });
    }

    @Test
    void theCallerResumesOnItsOwnDispatcher() {
        run((app, caller) -> {
            assertThat(caller.threadAfterTailCall()).isSameAs(Thread.currentThread());
            assertThat(app.calls("Suspending.tailCall")).isEqualTo(1);
        });
    }

    @Test
    void aFailureAndACancellationAreToldApart() {
        run((app, caller) -> {
            assertThat(caller.failure()).isInstanceOf(IOException.class).hasMessage("late");
            caller.cancel();

            assertThat(app.calls("Suspending.fail", "exception", "IOException")).isEqualTo(1);
            assertThat(app.calls("Suspending.forever", "exception", "cancelled"))
                    .isEqualTo(1);
        });
    }

    private static void collecting(BiConsumer<App, Collecting> body) {
        App.run(
                App.with().withBean(Emitting.class, () -> new Emitting(App.CLOCKS)),
                app -> body.accept(app, new Collecting(app.bean(Emitting.class))));
    }

    @Test
    void aFunctionMayEmitToItsCallersFlowAndThenHasWallTimeAndANote() {
        collecting((app, caller) -> {
            assertThat(caller.values()).containsExactly(1, 2, 3, 4);
            caller.outsideAFlow();

            assertThat(app.calls("page")).isEqualTo(1);
            assertThat(app.report("timers[?(@.name == 'page')].notes[*]"))
                    .singleElement()
                    .asString()
                    .contains("flow");
            assertThat(app.wallMillis("each")).isEqualTo(10);
            assertThat(app.cpuMillis("each")).isEqualTo(5);
        });
    }

    @Test
    void aCancelledCallerWaitsForTheFunctionToCleanUp() {
        collecting((app, caller) -> assertThat(caller.cancelAndJoin()).containsExactly("cleaned", "joined"));
    }

    @Test
    void aFailedResultAndNullAreReturnedAsTheyAre() {
        collecting((app, caller) -> assertThat(caller.results()).containsExactly("returned", null));
    }

    @Test
    void behindOtherAdviceTheCallGoesThroughSpringsBridgeAndIsStillFollowed() {
        App.run(
                App.with()
                        .withBean(Suspending.class, () -> new Suspending(App.CLOCKS))
                        .withBean(
                                Advisor.class,
                                CoroutineTest::passingOn,
                                definition -> definition.setRole(BeanDefinition.ROLE_INFRASTRUCTURE)),
                app -> {
                    assertThat(new Caller(app.bean(Suspending.class), App.CLOCKS).results())
                            .containsExactly("done", 42);
                    assertThat(app.cpuMillis("Suspending.hop")).isEqualTo(23);
                });
    }

    private static Advisor passingOn() {
        NameMatchMethodPointcutAdvisor advisor =
                new NameMatchMethodPointcutAdvisor((MethodInterceptor) MethodInvocation::proceed);
        advisor.setMappedName("hop");
        return advisor;
    }
}
