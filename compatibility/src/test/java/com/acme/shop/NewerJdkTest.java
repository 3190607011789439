package com.acme.shop;

import io.github.cputimed.testing.ForkedTests;
import io.github.cputimed.testing.OnlyInMatrix;
import io.github.cputimed.testing.Tools;
import org.junit.jupiter.api.Test;

class NewerJdkTest {

    @Test
    @OnlyInMatrix
    void theConsumerTestsPassOnTheNewerJdk() {
        ForkedTests.run(
                Tools.newerJava(),
                Tools.brief("-Dexpected.boot=" + System.getProperty("expected.boot")),
                ConsumerTest.class);
    }
}
