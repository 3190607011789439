package io.github.cputimed.agent.internal;

import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.io.IOException;
import java.io.InputStream;
import org.junit.jupiter.api.Test;

class WeaverTest {

    @Test
    void aClassThatDoesNotMountAsExpectedIsRefused() throws IOException {
        try (InputStream thread = Object.class.getResourceAsStream("Thread.class")) {
            byte[] bytes = thread.readAllBytes();

            assertThatIllegalStateException()
                    .isThrownBy(() -> Weaver.weave(bytes))
                    .withMessageContaining("unknown way");
        }
    }
}
