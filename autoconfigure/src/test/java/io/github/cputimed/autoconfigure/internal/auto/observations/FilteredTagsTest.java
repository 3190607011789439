package io.github.cputimed.autoconfigure.internal.auto.observations;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.common.KeyValues;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.Map;
import org.junit.jupiter.api.Test;

class FilteredTagsTest {
    @Test
    void whereTheFiltersCannotBeReadEveryValueCountsAsHidden() {
        KeyValues keys = KeyValues.of("customer", "ann");

        assertThat(new FilteredTags(SimpleMeterRegistry::new).of("mail.send", keys))
                .isEmpty();
        assertThat(new FilteredTags(SimpleMeterRegistry::new, null).of("mail.send", keys))
                .isEqualTo(Map.of("customer", ""));
    }
}
