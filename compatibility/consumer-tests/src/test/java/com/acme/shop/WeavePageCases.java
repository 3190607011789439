package com.acme.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.acme.Server;
import io.github.cputimed.profile.Profiler;
import io.github.cputimed.testing.Burn;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.chrome.ChromeDriver;
import org.springframework.boot.WebApplicationType;

/** From a hot frame to a timer and back, by clicks. It needs the agent. */
public class WeavePageCases {

    private static final String PATTERN = Burn.class.getName() + "#sleepMillis";

    private static ChromeDriver browser;

    @BeforeAll
    static void open() {
        browser = Browser.open();
    }

    @AfterAll
    static void quit() {
        Stream.ofNullable(browser).forEach(ChromeDriver::quit);
    }

    private static void click(String label) {
        await().atMost(Duration.ofSeconds(30)).ignoreExceptions().until(() -> {
            browser.findElement(By.xpath("//button[.='" + label + "']")).click();
            return true;
        });
    }

    private static void awaitStatus(String... parts) {
        await().untilAsserted(() ->
                assertThat(browser.findElement(By.id("weave-status")).getText()).contains(parts));
    }

    private static void afterTheClick(WebApplicationType type, Consumer<Server> check) {

        AtomicBoolean done = new AtomicBoolean();
        try (Server server = Server.secured(
                type,
                Minimal.class,
                "spring.security.user.password=secret",
                "management.endpoint.cputimed.access=unrestricted")) {
            Profiler profiler = server.bean(Profiler.class);
            new Thread(() -> {
                        while (!done.get()) {
                            profiler.run("nap", () -> Burn.sleepMillis(50));
                        }
                    })
                    .start();
            browser.get(server.http().url("/login"));
            browser.findElement(By.name("username")).sendKeys("user");
            browser.findElement(By.name("password")).sendKeys("secret", Keys.ENTER);
            await().until(() -> !browser.getCurrentUrl().contains("/login"));
            browser.get(server.http().url("/actuator/cputimed/ui"));
            click("Look inside");
            await().atMost(Duration.ofSeconds(30)).ignoreExceptions().until(() -> {
                browser.findElement(By.xpath("//*[@id='inside-flame']//button[starts-with(., 'Burn.sleepMillis')]"))
                        .click();
                return true;
            });
            assertThat(browser.findElement(By.id("inside-zoomed")).getText()).contains("Burn.sleepMillis", "Time this");
            click("Time this");
            check.accept(server);
        } finally {
            done.set(true);
            browser.manage().deleteAllCookies();
            browser.get("about:blank");
        }
    }

    @Test
    void oneClickTimesAFrameUnderCsrfProtection() {
        afterTheClick(WebApplicationType.SERVLET, server -> {
            awaitStatus(PATTERN + " is timed");
            await().until(() -> server.bean(MeterRegistry.class)
                            .find("cputimed.wall")
                            .tag("name", "Burn.sleepMillis")
                            .timer()
                    != null);

            click("Remove");
            awaitStatus("no longer woven");
        });
    }

    @Test
    void whereTheTokenCannotBeHadThePageGivesTheCommand() {
        afterTheClick(
                WebApplicationType.REACTIVE,
                server -> awaitStatus("curl -X POST", "/actuator/cputimed/weave", PATTERN));
    }
}
