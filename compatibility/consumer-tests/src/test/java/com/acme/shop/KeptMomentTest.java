package com.acme.shop;

import static com.acme.shop.TrustedPageTest.call;
import static com.acme.shop.TrustedPageTest.start;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.acme.Server;
import io.github.cputimed.CpuTag;
import io.github.cputimed.CpuTimed;
import io.github.cputimed.clock.ManualClocks;
import io.github.cputimed.profile.Profiler;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Import;

/** Pausing, sharing, exporting and saving, after the history has merged its slices. */
class KeptMomentTest extends InChromium {
    private static final String FIGURES = "#answer, #timers tbody tr";
    private static final String OLD_REPORT = "cputimed-shop-20261229T164418043Z-stuck-ef19f01b.html";

    @SpringBootConfiguration
    @EnableAutoConfiguration
    @Import({ManualClocks.class, Billing.class})
    static class WithTenants {}

    static class Billing {
        @CpuTimed("bill")
        public void bill(@CpuTag("tenant") String tenant) {}
    }

    private static void work(Server server, String name, int times) {
        IntStream.range(0, times).forEach(i -> call(server, name, 5));
    }

    private static void reopen(String address) {
        browser.get("about:blank");
        browser.get(address);
    }

    @Test
    void aPausedPageIsFilteredSharedExportedAndSavedAsItWasEvenWithoutItsServer(@TempDir Path folder)
            throws IOException {
        List<String> screen;
        try (Server server = start("shop")) {
            work(server, "=early", 20);
            server.bean(ManualClocks.class).idle(Duration.ofSeconds(1));
            browser.get(server.http().url("/actuator/cputimed/ui"));
            awaitText(ROWS, "=early");
            click("//*[@id='live']");
            await().until(() -> browser.getCurrentUrl().contains("span=")
                    && script("return performance.getEntriesByType('resource').map(entry => entry.name)").stream()
                            .anyMatch(url -> url.contains("page?from=")));
            screen = texts(FIGURES);
            work(server, "late", 60);

            press("/", "e");
            assertThat(texts(FIGURES)).isEqualTo(screen);
            reopen(browser.getCurrentUrl());
            await().untilAsserted(() -> assertThat(texts(FIGURES)).isEqualTo(screen));
            assertThat(texts("#other-span")).containsExactly("");
            await().until(() ->
                    script("return performance.getEntriesByType('resource').map(entry => entry.name)").stream()
                            .anyMatch(url -> url.contains("blank-report")));
        }
        String calls = texts("#timers tbody tr:last-child td:nth-child(4)").get(0);

        assertThat(saved("CSV").lines())
                .hasSize(3)
                .element(1)
                .asString()
                .startsWith("\"'=early\",\"'=early\",\"none\",\"none\"," + calls + ",")
                .matches(".*Z,.*Z");
        assertThat(saved("Text"))
                .contains("shop 1.2 on ", " until ")
                .containsPattern("=early +" + calls + " ")
                .doesNotContain("late");
        Path report = Files.writeString(folder.resolve("report.html"), saved("Save report"));

        reopen(report.toUri().toString());
        awaitText("#answer", screen.get(0));
        assertThat(texts(ROWS)).containsExactly("inner", "=early");
        assertThat(browser.getTitle()).startsWith("shop at 20");
        assertThat(script("return [filter.value]")).containsExactly("e");
    }

    @Test
    void aStretchKeepsItsSpanAndOneThatMustWidenSaysSo() {
        try (Server server = start("shop")) {
            work(server, "early", 6);
            browser.get(server.http().url("/actuator/cputimed/ui?paused=true"));
            List<WebElement> slices = await().until(
                            () -> browser.findElements(By.cssSelector("#timeline button")), found -> found.size() == 7);
            new Actions(browser)
                    .clickAndHold(slices.get(2))
                    .release(slices.get(4))
                    .perform();
            awaitText("#answer", "The 15 seconds from");
            List<String> screen = texts(FIGURES);
            String address = browser.getCurrentUrl();
            work(server, "late", 80);

            reopen(address);
            await().untilAsserted(() -> assertThat(texts(FIGURES)).isEqualTo(screen));

            Instant from = Instant.parse(address.replaceFirst(".*from=([^&]*).*", "$1"));
            reopen(server.http()
                    .url("/actuator/cputimed/ui?from=" + from.plusSeconds(5) + "&to=" + from.plusSeconds(10)));
            awaitText("#other-span", "only as part of a longer span");
            assertThat(texts("#timeline [aria-pressed=true]")).hasSize(1);
        }
    }

    @Test
    void aFilterByTagLeavesOnlyThatTagsFigures() {
        try (Server server = Server.open(WebApplicationType.SERVLET, WithTenants.class, "cputimed.tag-keys=tenant")) {
            List.of("acme", "acme", "other", "other", "other").forEach(server.bean(Billing.class)::bill);
            server.bean(Profiler.class)
                    .run("tick", () -> server.bean(ManualClocks.class).compute(Duration.ofSeconds(1)));

            browser.get(server.http().url("/actuator/cputimed/ui?filter=tenant%3Dacme"));

            awaitText(ROWS, "only tenant=acme");
            assertThat(texts("#timers td:nth-child(4)")).containsExactly("2");
            awaitText("#flame-note", "all tags");
        }
    }

    @Test
    void aReportOfTheFirstReleaseIsDrawnFromTheListUnderAStrictPolicyAndCanBeDownloaded(@TempDir Path folder)
            throws IOException {
        try (InputStream report = KeptMomentTest.class.getResourceAsStream("/reports/" + OLD_REPORT)) {
            Files.copy(report, folder.resolve(OLD_REPORT));
        }
        try (Server server = start("shop", "cputimed.incidents.directory=" + folder);
                Balancer proxy = new Balancer(server.http())) {
            browser.get(proxy.page());

            click("//*[@id='saved']//a");

            awaitText("#finding-list", "stuck");
            awaitText("#status", "A report from");
            assertThat(texts("#now summary")).isNotEmpty();
            assertThat(saved("Download")).isEqualTo(Files.readString(folder.resolve(OLD_REPORT)));
        }
    }
}
