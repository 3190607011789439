package com.acme;

import io.github.cputimed.testing.Child;
import io.github.cputimed.testing.ForkedTests;
import io.github.cputimed.testing.OnEachJdk;
import io.github.cputimed.testing.OnlyInMatrix;
import io.github.cputimed.testing.Tools;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import reactor.core.publisher.Hooks;

/** Spring calls a suspend function in one way with Reactor at hand, and in another without. */
class CoroutineVariantsTest {

    @Test
    @OnlyInMatrix
    void withoutReactor() {
        ForkedTests.run(Tools.java(), List.of("-cp", Child.classPathWithout("reactor|reactive")), CoroutineTest.class);
    }

    @Test
    void withReactorPropagatingContext() {
        Hooks.enableAutomaticContextPropagation();
        try {
            new CoroutineTest().cpuIsFollowedAcrossSuspensionsAndDispatchersButNotIntoTheCallerOrItsNeighbours();
        } finally {
            Hooks.disableAutomaticContextPropagation();
        }
    }

    @ParameterizedTest
    @OnEachJdk
    void woven(int release) {
        withTheAgent(release, true);
    }

    @Test
    @OnlyInMatrix
    void wovenAndProxied() {
        withTheAgent(Runtime.version().feature(), false);
    }

    private static void withTheAgent(int release, boolean pastProxies) {
        ForkedTests.run(
                Tools.java(release),
                Tools.brief(Tools.agentOption(), "-Dpast.proxies=" + pastProxies),
                KotlinCases.class,
                CoroutineTest.class);
    }
}
