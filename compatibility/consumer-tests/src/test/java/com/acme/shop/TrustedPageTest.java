package com.acme.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.acme.Server;
import io.github.cputimed.clock.ManualClocks;
import io.github.cputimed.profile.Profiler;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogType;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.info.BuildProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** The page while its server is slow, gone, one of several, or left behind. */
class TrustedPageTest extends InChromium {
    @SpringBootConfiguration
    @EnableAutoConfiguration
    @Import(ManualClocks.class)
    static class Released {
        @Bean
        BuildProperties build() {
            Properties entries = new Properties();
            entries.setProperty("version", "1.2");
            return new BuildProperties(entries);
        }
    }

    static Server start(String name, String... more) {
        Server server = Server.open(
                WebApplicationType.SERVLET,
                Released.class,
                Stream.concat(Stream.of("spring.application.name=" + name), Stream.of(more))
                        .toArray(String[]::new));
        call(server, "of " + name, 10);
        return server;
    }

    static void call(Server server, String name, int seconds) {
        Profiler profiler = server.bean(Profiler.class);
        profiler.run(
                name,
                () -> profiler.run(
                        "inner", () -> server.bean(ManualClocks.class).compute(Duration.ofSeconds(seconds))));
        server.http().get("/actuator/cputimed/timeline");
    }

    @Test
    void theStatusSaysWhyTheFiguresAreOld() throws IOException {
        try (Server server = start("shop");
                Balancer proxy = new Balancer(server.http())) {
            proxy.mood = Balancer.Mood.HUNG;
            browser.get(proxy.page());
            awaitText("#status", "Waiting for the first figures");
            proxy.mood = Balancer.Mood.QUICK;
            awaitText("#status", "shop 1.2 on ", "s old");

            Map.of(
                            Balancer.Mood.HUNG,
                            "Waiting for the server",
                            Balancer.Mood.REDIRECTING,
                            "sign in again",
                            Balancer.Mood.FAILING,
                            "unreachable (HTTP 502)",
                            Balancer.Mood.EMPTY,
                            "something other than CpuTimed")
                    .forEach((mood, words) -> {
                        proxy.mood = mood;
                        awaitText("#reason", words);
                        proxy.mood = Balancer.Mood.QUICK;
                        await().until(() -> texts("#reason").equals(List.of("")));
                    });
            browser.executeScript("getSelection().selectAllChildren(answer); scrollTo(0, 9999)");
            awaitText("#reason", "Paused while text is selected");
            assertThat(script("return [String(document.getElementById('status').getBoundingClientRect().top >= 0)]"))
                    .containsExactly("true");
        }
    }

    @Test
    void behindAFormLoginTheAddressKeepsItsViewAnExpiredSessionIsToldAndWritesNeedTheToken() {
        try (Server server = SecurityExample.start()) {
            browser.get(server.http().url("/actuator/cputimed/ui?last=15m"));
            signIn();
            awaitText("#verdict", "Nothing looks wrong");
            browser.findElement(By.id("filter")).sendKeys("a&b");

            browser.manage().deleteAllCookies();
            awaitText("#reason", "sign in again");
            click("//button[.='Sign in']");
            signIn();
            awaitText("#verdict", "Nothing looks wrong");

            assertThat(script("return [filter.value, period.querySelector(':checked').value]"))
                    .containsExactly("a&b", "15m");
            assertThat(browser.executeAsyncScript("""
                            const reset = headers => fetch('../cputimed', {method: 'DELETE', headers}).then(reply => reply.status);
                            fetch('csrf').then(reply => reply.json())
                                .then(async ({header, token}) => arguments[0]([await reset({}), await reset({[header]: token})].join()));
                            """)).isEqualTo("403,204");
        }
    }

    private static void signIn() {
        await().ignoreExceptions()
                .until(() -> browser.findElement(By.name("username")).isDisplayed());
        browser.findElement(By.name("username")).sendKeys("ops");
        browser.findElement(By.name("password")).sendKeys("secret", Keys.ENTER);
        await().until(() -> !browser.getCurrentUrl().contains("/login"));
    }

    @Test
    void twoInstancesAreNeverMixedAndAStretchIsGoneAfterARestart() throws IOException {
        try (Server one = start("one");
                Server two = start("two");
                Balancer proxy = new Balancer(one.http(), two.http())) {
            browser.get(proxy.page());
            for (String name : List.of("one", "two", "one")) {
                List<String> screen = await().until(
                                () -> texts("#instance, " + ROWS),
                                seen -> seen.get(0).startsWith(name));
                assertThat(screen).filteredOn(text -> text.startsWith("of ")).containsExactly("of " + name);
            }
            awaitText("#reason", "The instance has changed");

            browser.get(proxy.page() + "#from=2001-01-01T00:00:00Z&to=2001-01-01T00:01:00Z");
            awaitText("#answer", "That stretch is gone", "Back to the latest");
            awaitText("#verdict", "Nothing looks wrong now");
            assertThat(browser.findElement(By.id("results")).isDisplayed()).isFalse();
        }
    }

    @Test
    void aDragMayEndAnywhereAndItsAddressShowsTheSameSecondsThroughASlowProxyLater() throws IOException {
        try (Server server = start("shop");
                Balancer proxy = new Balancer(server.http())) {
            call(server, "runaway", 30);
            browser.get(proxy.page() + "#paused=true");
            await().until(() -> texts("#timeline button").size() == 2);
            new Actions(browser)
                    .clickAndHold(browser.findElements(By.cssSelector("#timeline button"))
                            .get(1))
                    .moveByOffset(300, 80)
                    .perform();
            assertThat(texts("#timeline [aria-pressed=true]")).hasSize(1);
            new Actions(browser).release().perform();
            awaitText("#answer", "The 30 seconds from");
            String heading = texts("#answer").get(0);
            String address = browser.getCurrentUrl();

            call(server, "later", 120);
            proxy.mood = Balancer.Mood.SLOW;
            browser.get("about:blank");
            browser.get(address);
            awaitText("#answer", heading);
            assertThat(frames()).containsExactly("All timed calls", "runaway", "inner");
        }
    }

    @Test
    void theAddressHoldsTheStateAndTheLinksGiveWhatIsOnTheScreen() {
        try (Server server = start("shop")) {
            call(server, "other work", 5);
            browser.get(server.http().url("/actuator/cputimed/ui"));
            Stream.of(
                            "//span[.='5 min']",
                            "//span[.='Wall']",
                            "//*[@id='timers']//th/button[.='Name']",
                            "//*[@id='timers']//button[.='of shop']",
                            "//*[@id='flame']//button[starts-with(., 'of shop')]")
                    .forEach(InChromium::click);
            press("/", "shop");
            click("//*[@id='live']");
            List<String> rows = texts(ROWS);

            browser.navigate().refresh();
            await().untilAsserted(() ->
                    assertThat(texts(ROWS)).isEqualTo(rows).containsExactly("of shop", "called from untimed code"));
            assertThat(frames()).containsExactly("All timed calls", "of shop", "inner");
            assertThat(texts(":checked + span, #timers th[aria-sort]")).containsExactly("5 min", "Wall", "Name");
            call(server, "of shop", 7);
            assertThat(saved("Folded stacks")).isEqualTo("of shop;inner 10000000000\n");

            browser.navigate().back();
            awaitText(ROWS, "other work");
        }
    }

    @Test
    void anOpenedSlowCallStaysThroughAFloodAndOurOwnLooksAreNone() {
        try (Server server =
                start("shop", "cputimed.slow.wall=1s", "cputimed.limits.slow-calls=2", "cputimed.auto=requests")) {
            browser.get(server.http().url("/actuator/cputimed/ui#last=15m"));
            click("//*[@id='slow']//summary");
            IntStream.range(0, 5).forEach(i -> call(server, "flood " + i, 2));

            awaitText("#slow", "Held back while one is open", "were dropped");
            assertThat(texts("#slow [open] strong")).containsExactly("of shop");
            click("//*[@id='timers']//button[.='Look inside']");
            awaitText("#inside-note", "Looking: 0 samples in 2 s");
            server.bean(ManualClocks.class).idle(Duration.ofSeconds(5));
            awaitText("#inside-note", "in 6 s");
            assertThat(browser.switchTo().activeElement().getDomAttribute("id")).isEqualTo("inside");
            click("//button[.='Stop']");
            awaitText("#inside-note", "Stopped");
            assertThat(browser.switchTo().activeElement().getText()).isEqualTo("Close");
            click("//button[.='Close']");
            assertThat(browser.findElement(By.id("inside")).isDisplayed()).isFalse();
            assertThat(server.http().get("/actuator/cputimed/slow")).doesNotContain("actuator");
        }
    }

    @Test
    void aReportOpensFromDiskAndWorksWithoutItsServer(@TempDir Path folder) throws IOException {
        Path report = folder.resolve("report.html");
        try (Server server = start("shop")) {
            call(server, "</script>" + HTML, 20);
            Files.writeString(report, server.http().get("/actuator/cputimed/report?last=5m"));
        }
        browser.get(report.toUri().toString());

        awaitText("#status", "shop 1.2 on ", "A report from", "time zone");
        click("//*[@id='timers']//th/button[.='Name']");
        assertThat(texts(ROWS)).containsExactly("</script>" + HTML, "inner", "of shop");
        press("/", "inner");
        click("//*[@id='timers']//button[.='inner']");
        assertThat(texts(ROWS)).containsExactly("inner", "called from </script>" + HTML, "called from of shop");
        click("//*[@id='flame']//button[starts-with(., 'of shop')]");
        assertThat(frames()).containsExactly("All timed calls", "of shop", "inner");
        assertThat(texts("nav, img, #period, #live, #timers .link")).isEmpty();
        assertThat(browser.manage().logs().get(LogType.BROWSER).getAll()).isEmpty();
        assertThat(script("return performance.getEntriesByType('resource').map(entry => entry.name)"))
                .isEmpty();
    }

    @Test
    void withEveryRequestThreadStuckAReportIsSavedWhichThePageOpensAfterARestart(@TempDir Path folder) {
        String[] settings = {
            "cputimed.auto=requests",
            "cputimed.incidents.directory=" + folder,
            "cputimed.incidents.after=2s",
            "cputimed.incidents.cpu=1",
            "server.tomcat.threads.max=4",
            "server.tomcat.threads.min-spare=4"
        };
        try (Server server = Server.open(WebApplicationType.SERVLET, Hanging.class, settings)) {
            IntStream.range(0, 4).forEach(i -> new Thread(() -> server.http().get("/hang")).start());
            awaitAReportIn(folder);
            server.bean(Hanging.class).permits.release(4);
        }
        try (Server server = Server.open(WebApplicationType.SERVLET, Hanging.class, settings)) {
            browser.get(server.http().url("/actuator/cputimed/ui"));
            awaitText("#left-behind", "Before this process started", "queue");
            click("//*[@id='left-behind']//a");

            awaitText("#finding-list", "4 calls wait", "GET /hang", "Hanging.hang, line", "No request thread is left");
            awaitText("#now", "4 of GET /hang");
            awaitText("#routes", "4 running");
        }
    }

    @Test
    void aTroubleThatHasEndedStandsApartInThePastTenseAndLeadsToItsOwnCalls(@TempDir Path folder) {
        try (Server server = Server.open(
                WebApplicationType.SERVLET,
                Hanging.class,
                "cputimed.auto=requests",
                "cputimed.slow.wall=1s",
                "cputimed.incidents.directory=" + folder,
                "cputimed.incidents.after=2s",
                "cputimed.incidents.cpu=1")) {
            browser.get(server.http().url("/actuator/cputimed/ui#last=15m"));
            server.bean(Hanging.class).permits.release();
            server.http().get("/hang");
            new Thread(() -> server.http().get("/hang")).start();
            awaitText("#finding-list", "GET /hang has waited ");
            awaitAReportIn(folder);
            server.bean(Hanging.class).permits.release();

            awaitText("#ended-list", "From ", " until ", "GET /hang had waited ");
            assertThat(texts("#finding-list li")).noneMatch(finding -> finding.contains("waited"));
            click("//*[@id='ended-list']//*[.='See its slow calls']");
            awaitText("#slow", "GET /hang");
            assertThat(script("return [filter.value]")).containsExactly("GET /hang");
        }
    }

    private static void awaitAReportIn(Path folder) {
        await().until(() -> Stream.of(folder.toFile().list()).anyMatch(name -> name.endsWith(".html")));
    }

    @SpringBootConfiguration
    @EnableAutoConfiguration
    @RestController
    static class Hanging {
        final Semaphore permits = new Semaphore(0);

        @GetMapping("/hang")
        void hang() {
            permits.acquireUninterruptibly();
        }
    }
}
