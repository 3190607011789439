package com.acme.shop;

import io.github.cputimed.testing.ForkedTests;
import io.github.cputimed.testing.OnVirtualThreadJdks;
import io.github.cputimed.testing.OnlyInMatrix;
import io.github.cputimed.testing.Tools;
import org.junit.jupiter.params.ParameterizedTest;

class NewerJdkTest {

    @ParameterizedTest
    @OnVirtualThreadJdks
    @OnlyInMatrix
    void theConsumerTestsPassOnTheNewerJdks(int release) {
        ForkedTests.run(
                Tools.java(release),
                Tools.brief("-Dexpected.boot=" + System.getProperty("expected.boot")),
                ConsumerTest.class);
    }
}
