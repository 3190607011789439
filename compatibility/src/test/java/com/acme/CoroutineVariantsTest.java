package com.acme;

import io.github.cputimed.testing.Child;
import io.github.cputimed.testing.ForkedTests;
import io.github.cputimed.testing.Tools;
import java.util.List;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Hooks;

/** Spring calls a suspend function in one way with Reactor at hand, and in another without. */
class CoroutineVariantsTest {

    @Test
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
}
