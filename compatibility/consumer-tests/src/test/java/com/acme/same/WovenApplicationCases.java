package com.acme.same;

import static org.assertj.core.api.Assertions.assertThat;

import com.jayway.jsonpath.JsonPath;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The same application again, with the agent: proxied as before, and with every method of its own woven too. */
public class WovenApplicationCases {

    @Test
    @Timeout(value = 240, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void weavingChangesNothing() throws Exception {
        Map<String, Object> untimed = SameApplicationTest.observe(server -> {}, "cputimed.enabled=false");

        Map<String, Object> woven = SameApplicationTest.observe(
                server -> {
                    String report = server.http().get("/actuator/cputimed");
                    assertThat(JsonPath.<List<String>>read(report, "timers[?(@.calls > 0)].name"))
                            .contains("Orders.place", "Case.thread");
                    assertThat(report).doesNotContain("Timing failed", "could not weave");
                },
                "cputimed.auto=all",
                "cputimed.measure.waits=true",
                "cputimed.weave=com.acme.same#*");

        assertThat(woven).isNotEmpty().containsExactlyEntriesOf(untimed);
    }
}
