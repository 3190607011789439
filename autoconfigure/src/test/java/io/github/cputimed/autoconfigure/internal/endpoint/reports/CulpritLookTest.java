package io.github.cputimed.autoconfigure.internal.endpoint.reports;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.autoconfigure.internal.endpoint.views.Json;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CulpritLookTest {
    @ParameterizedTest
    @CsvSource({
        "enough at once,          300,           300, ",
        "a busy machine,          4 9 15 22,     22,  4",
        "a late first sample,     0 3 25,        25,  3",
        "the culprit is gone,     5 5,           5,   5",
        "no sample at all,        0 0,           0,   ",
        "never enough,            1 2 3 4 5 6 7, 6,   1"
    })
    void aLookGoesOnUntilItHasEnoughAndHandsOverItsFirstFewSamples(
            String scene, String samplesAfterEachRound, int last, Integer early) {
        Iterator<String> rounds =
                Stream.of(samplesAfterEachRound.split(" ", -1)).iterator();
        List<Object> handedOver = new ArrayList<>();

        Json inside = CulpritLook.sample(
                () -> new Json().with("samples", Integer.parseInt(rounds.next())),
                few -> handedOver.add(few.get("samples")));

        assertThat(inside).as(scene).containsEntry("samples", last);
        assertThat(handedOver).as(scene).isEqualTo(Stream.ofNullable(early).toList());
    }
}
