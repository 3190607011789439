package io.github.cputimed.demo;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.testing.OnEachJdk;
import io.github.cputimed.testing.Tools;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;

class WeavingIT {

    @ParameterizedTest
    @OnEachJdk
    void aLibraryInTheExecutableJarIsWovenByPropertyAndByRequest(int release) {
        try (Demo demo = Demo.start(
                Tools.java(release),
                List.of(Tools.agentOption()),
                "--demo.traffic=false",
                "--cputimed.limits.timers=1000",
                "--management.endpoint.cputimed.access=unrestricted",
                "--cputimed.weave=org.springframework.web.util.HtmlUtils#htmlEscape")) {
            assertThat(demo.http()
                            .send("POST", "/actuator/cputimed/weave", "{\"pattern\": \"*.BestSellers#price\"}")
                            .body())
                    .contains("\"methods\":1");
            assertThat(demo.http()
                            .send("POST", "/actuator/cputimed/weave", "{\"pattern\": \"org.h2\"}")
                            .body())
                    .containsPattern("It would weave \\d{4,} methods");

            int rows = demo.http().get("/").split("<li>", -1).length - 1;

            assertThat(rows).isPositive();
            assertThat(demo.http().get("/actuator/prometheus"))
                    .containsPattern("cputimed_cpu_seconds_count.*HtmlUtils.htmlEscape.* " + rows + "\\n")
                    .containsPattern("cputimed_cpu_seconds_count.*BestSellers.price.* " + rows + "\\n");
        }
    }
}
