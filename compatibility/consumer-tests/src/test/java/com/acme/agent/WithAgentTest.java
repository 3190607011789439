package com.acme.agent;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.WovenCases;
import com.acme.same.WovenApplicationCases;
import com.acme.shop.WeavePageCases;
import io.github.cputimed.testing.ForkedTests;
import io.github.cputimed.testing.OnEachJdk;
import io.github.cputimed.testing.OnlyInMatrix;
import io.github.cputimed.testing.Tools;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;

/** The agent in whole applications, and beside other agents. */
class WithAgentTest {

    @ParameterizedTest
    @OnEachJdk
    @OnlyInMatrix
    void weavingChangesNothing(int release) {
        ForkedTests.run(Tools.java(release), Tools.brief(Tools.agentOption()), WovenApplicationCases.class);
    }

    @Test
    void thePageWeaves() {
        Tools.onPath("chromium");
        Tools.onPath("chromedriver");
        ForkedTests.run(Tools.java(), Tools.brief(Tools.agentOption()), WeavePageCases.class);
    }

    @ParameterizedTest
    @OnEachJdk
    void itWorksAfterJacocoMockitoAndOpenTelemetry(int release, @TempDir Path folder) {
        besideOtherAgents(release, false, folder);
    }

    @ParameterizedTest
    @OnEachJdk
    @OnlyInMatrix
    void andBeforeThem(int release, @TempDir Path folder) {
        besideOtherAgents(release, true, folder);
    }

    @Test
    void underOpenTelemetrysAgentSlowCallsHaveTheirTrace() {
        ForkedTests.run(
                Tools.java(),
                Tools.brief(
                        Tools.agentOption("opentelemetry-javaagent"),
                        "-Dotel.traces.exporter=none",
                        "-Dotel.metrics.exporter=none",
                        "-Dotel.logs.exporter=none",
                        "-Dotel.instrumentation.common.default-enabled=false",
                        "-Dotel.instrumentation.opentelemetry-api.enabled=true",
                        "-Dotel.instrumentation.tomcat.enabled=true"),
                TracedCases.class);
    }

    private static void besideOtherAgents(int release, boolean oursFirst, Path folder) {
        Path coverage = folder.resolve("jacoco.exec");
        List<String> options = new ArrayList<>(List.of(
                Tools.agentOption("org.jacoco.agent") + "=includes=com.acme.*,destfile=" + coverage,
                Tools.agentOption("mockito-core"),
                Tools.agentOption("opentelemetry-javaagent")));
        options.add(oursFirst ? 0 : options.size(), Tools.agentOption());
        options.addAll(Tools.brief(
                Tools.MOCKITO_ON_ANY_JAVA,
                "-Dotel.traces.exporter=console",
                "-Dotel.metrics.exporter=none",
                "-Dotel.logs.exporter=none",
                "-Dotel.instrumentation.common.default-enabled=false",
                "-Dotel.instrumentation.methods.enabled=true",
                "-Dotel.instrumentation.methods.include=com.acme.WovenCases$Kinds[isFinal,own]"));

        String output = ForkedTests.run(Tools.java(release), options, WovenCases.class);

        assertThat(output).contains("Kinds.isFinal' : ");
        assertThat(coverage).content(StandardCharsets.ISO_8859_1).contains("WovenCases$Kinds");
    }
}
