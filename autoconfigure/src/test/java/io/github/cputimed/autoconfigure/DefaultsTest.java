package io.github.cputimed.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.springframework.boot.context.properties.bind.Binder;

class DefaultsTest {

    @Test
    void theDefaultsAreTheSameWithAndWithoutTheBinder() {
        assertThat(CpuTimedProperties.defaults())
                .isEqualTo(new Binder().bindOrCreate(CpuTimedProperties.PREFIX, CpuTimedProperties.class));
    }
}
