package com.acme.shop;

import io.github.cputimed.testing.ForkedTests;
import io.github.cputimed.testing.OnlyInMatrix;
import io.github.cputimed.testing.Tools;
import java.util.List;
import org.junit.jupiter.api.Test;

class NewerJdkTest {

    @Test
    @OnlyInMatrix
    void theConsumerTestsPassOnTheNewerJdk() {
        ForkedTests.run(
                Tools.newerJava(),
                List.of(Tools.BRIEF, "-Dexpected.boot=" + System.getProperty("expected.boot")),
                ConsumerTest.class);
    }
}
