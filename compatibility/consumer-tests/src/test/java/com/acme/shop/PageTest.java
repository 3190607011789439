package com.acme.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.acme.Server;
import io.github.cputimed.clock.Clocks;
import io.github.cputimed.clock.CpuClock;
import io.github.cputimed.clock.ManualClocks;
import io.github.cputimed.profile.Profiler;
import io.github.cputimed.testing.Burn;
import io.github.cputimed.testing.Http;
import io.github.cputimed.testing.Threads;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.logging.Level;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.openqa.selenium.By;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogType;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Import;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

class PageTest extends InChromium {
    @ParameterizedTest
    @EnumSource(names = {"SERVLET", "REACTIVE"})
    void thePageSortsFiltersAndZoomsOnItsOwnPortAndPath(WebApplicationType type) {
        int port = Http.freePort();
        try (Server server = Server.open(
                type,
                Minimal.class,
                "management.server.address=127.0.0.1",
                "management.server.port=" + port,
                "management.endpoints.web.base-path=/manage",
                "management.endpoints.web.path-mapping.cputimed=cpu",
                "cputimed.slow.cpu=50ms")) {
            browser.get(new Http(port).url("/manage/cpu/ui"));
            await().until(() -> texts("#empty-advice").get(0).contains("@CpuTimed"));

            Profiler profiler = server.bean(Profiler.class);
            profiler.run("checkout", () -> profiler.run("pricing", () -> Burn.cpuMillis(40)));
            profiler.run(HTML, () -> Burn.cpuMillis(120));
            await().untilAsserted(() -> {
                assertThat(texts(ROWS)).containsExactly(HTML, "pricing", "checkout");
                assertThat(texts("#slow strong")).contains(HTML);
                assertThat(frames()).hasSize(4);
            });
            assertThat(browser.findElements(By.tagName("img"))).isEmpty();

            sortsAndFilters();
            zoomsByMouseAndKeyboard();

            assertThat(browser.manage().logs().get(LogType.BROWSER).getAll())
                    .noneMatch(entry -> entry.getLevel().intValue() >= Level.WARNING.intValue());
            assertThat(script("return performance.getEntriesByType('resource').map(entry => entry.name)"))
                    .isNotEmpty()
                    .allMatch(url -> url.startsWith(new Http(port).url("/manage/cpu")));
        }
    }

    @Test
    void aCallWithMoreCpuThanWallTimeFillsItsBarAndSaysHowMuch() {
        try (Server server = Server.open(WebApplicationType.SERVLET, OnManualClocks.class)) {
            ManualClocks clocks = server.bean(ManualClocks.class);
            Profiler profiler = server.bean(Profiler.class);
            profiler.run("parallel", () -> {
                profiler.wrap((Executor) Threads::onAnother).execute(() -> clocks.compute(Duration.ofMillis(100)));
                // As if this thread had worked at the same time.
                clocks.compute(Duration.ofMillis(100));
                clocks.idle(Duration.ofMillis(-100));
            });

            browser.get(server.http().url("/actuator/cputimed/ui"));

            await().untilAsserted(
                            () -> assertThat(texts("#timers td:last-child")).containsExactly("200%"));
            assertThat(script("return [...document.querySelectorAll('.bar i')].map(part => part.style.width)"))
                    .containsExactly("100%", "0%");
        }
    }

    @SpringBootConfiguration
    @EnableAutoConfiguration
    static class WithoutACpuClock implements Clocks {
        final ManualClocks manual = new ManualClocks();

        @Override
        public long wallNanos() {
            return manual.wallNanos();
        }

        @Override
        public CpuClock thread() {
            return () -> CpuClock.UNAVAILABLE;
        }

        @Override
        public CpuClock process() {
            return manual.process();
        }
    }

    @Test
    void withoutCpuTimeThePageOpensOnWallTimeAndSaysHowToGetIt() {
        try (Server server = Server.open(WebApplicationType.SERVLET, WithoutACpuClock.class)) {
            ManualClocks clocks = server.bean(WithoutACpuClock.class).manual;
            server.bean(Profiler.class).run("brief", () -> clocks.idle(Duration.ofSeconds(1)));
            server.bean(Profiler.class).run("long", () -> clocks.idle(Duration.ofSeconds(3)));

            browser.get(server.http().url("/actuator/cputimed/ui"));

            awaitText("#flame-note", "-javaagent");
            assertThat(script("return [document.querySelector('#metric :checked').value]"))
                    .containsExactly("wall");
            assertThat(frames()).contains("brief", "long");
            assertThat(texts(ROWS))
                    .satisfiesExactly(
                            first -> assertThat(first).startsWith("long"),
                            second -> assertThat(second).startsWith("brief"));
        }
    }

    @Test
    void thePageOpensWithTheAnswerAndHasRoutesPeriodsAndAFoldForTheUncalled() {
        try (Server server = Server.open(WebApplicationType.SERVLET, WithARoute.class, "cputimed.auto=requests")) {
            ManualClocks clocks = server.bean(ManualClocks.class);
            server.bean(Profiler.class).run("warm-up", () -> clocks.compute(Duration.ofSeconds(1)));
            clocks.idle(Duration.ofMinutes(3));
            server.http().get("/actuator/cputimed/tree");
            server.http().get("/owners/1");
            browser.manage().window().setSize(new Dimension(1366, 768));

            browser.get(server.http().url("/actuator/cputimed/ui"));

            await().untilAsserted(
                            () -> assertThat(texts("#routes td:first-child")).contains("GET /owners/{id}"));
            assertThat(texts("#answer").get(0)).contains("The last", "cores in use");
            assertThat(texts(ROWS)).doesNotContain("warm-up", "GET /owners/{id}");
            assertThat(script("return [String(flame.getBoundingClientRect().bottom <= innerHeight)]"))
                    .containsExactly("true");

            browser.findElement(By.cssSelector("#timers-part .note .link")).click();
            assertThat(texts(ROWS)).contains("warm-up");
            browser.findElement(By.xpath("//span[.='All']")).click();
            await().untilAsserted(() -> assertThat(frames()).contains("warm-up"));
            assertThat(texts("#answer").get(0)).contains("since the start");
            assertThat(texts("#pools li")).isNotEmpty();
        }
    }

    /** No window is as narrow as a phone, so the browser has to pretend. */
    @Test
    void onAPhoneALongNameDoesNotWidenThePageAndNoKeyboardStopIsHidden() {
        try (Server server = Server.open(WebApplicationType.SERVLET, WithARoute.class, "cputimed.auto=requests")) {
            ManualClocks clocks = server.bean(ManualClocks.class);
            String name = "reconcile".repeat(12);
            server.bean(Profiler.class).run(name, () -> clocks.compute(Duration.ofSeconds(1)));
            server.http().get("/owners/1");
            browser.executeCdpCommand(
                    "Emulation.setDeviceMetricsOverride",
                    Map.of("width", 390, "height", 844, "deviceScaleFactor", 1, "mobile", true));

            browser.get(server.http().url("/actuator/cputimed/ui"));

            awaitText(ROWS, name);
            awaitText("#routes td:first-child", "GET /owners/{id}");
            assertThat(script("return [String(document.documentElement.scrollWidth)]"))
                    .containsExactly("390");

            click("//*[@id='live']");
            for (CharSequence key : List.of(Keys.TAB, Keys.chord(Keys.SHIFT, Keys.TAB))) {
                for (int stop = 0; stop < 30; stop++) {
                    browser.switchTo().activeElement().sendKeys(key);
                    assertThat(script("""
const stop = document.activeElement, box = stop.getBoundingClientRect();
const shown = document.elementFromPoint((Math.max(0, box.left) + Math.min(390, box.right)) / 2, box.top + 5);
return stop.matches('body, input') || stop.contains(shown) ? [] : [stop.outerHTML];
""")).as("a hidden keyboard stop").isEmpty();
                }
            }
        } finally {
            browser.executeCdpCommand("Emulation.clearDeviceMetricsOverride", Map.of());
        }
    }

    @Test
    void theTimelineSetsThePeriodAndTheAddressAndAChangeIsToldAndMarked() {
        try (Server server = Server.open(WebApplicationType.SERVLET, OnManualClocks.class)) {
            ManualClocks clocks = server.bean(ManualClocks.class);
            Profiler profiler = server.bean(Profiler.class);
            for (int slice = 0; slice < 18; slice++) {
                long millis = slice < 12 ? 10 : 31;
                IntStream.range(0, 100)
                        .forEach(call -> profiler.run(HTML, () -> clocks.compute(Duration.ofMillis(millis))));
                profiler.run(slice == 0 ? "early" : "late", () -> {});
                clocks.idle(Duration.ofMillis(10_000 - 100 * millis));
                server.http().get("/actuator/cputimed/timeline");
            }
            browser.get(server.http().url("/actuator/cputimed/ui"));
            await().untilAsserted(() -> assertThat(texts("#finding-list li"))
                    .singleElement()
                    .asString()
                    .contains(HTML + " takes 0.2 more cores, as each call costs 3.1 times as much"));
            browser.findElement(By.id("live")).click();
            browser.findElement(By.xpath("//span[.='Change']")).click();
            assertThat(texts(".frame.rose")).singleElement().asString().startsWith("▲ +0.21 cores");
            assertThat(browser.findElements(By.tagName("img"))).isEmpty();

            List<WebElement> slices = browser.findElements(By.cssSelector("#timeline button"));
            new Actions(browser)
                    .clickAndHold(slices.get(0))
                    .release(slices.get(1))
                    .perform();
            await().untilAsserted(() -> assertThat(texts(ROWS)).contains("early"));
            String address = browser.getCurrentUrl();
            browser.get("about:blank");
            browser.get(address);
            await().untilAsserted(() -> assertThat(texts(ROWS)).contains("early"));
            assertThat(texts("#timeline [aria-pressed=true]")).hasSize(2);
            assertThat(texts("#lanes span")).hasSize(4).allMatch(scale -> scale.startsWith("0–"));

            browser.findElement(By.cssSelector("#timeline [tabindex='0']"))
                    .sendKeys(Keys.ARROW_LEFT, Keys.chord(Keys.SHIFT, Keys.ARROW_LEFT));
            await().untilAsserted(() -> assertThat(texts(ROWS)).contains("late").doesNotContain("early"));
            assertThat(texts("#answer").get(0)).contains("The 20 seconds from");
        }
    }

    @Test
    void whatRunsNowIsAtTheTopAsTextAndAPoolHasAButton() throws InterruptedException {
        try (Server server = Server.open(WebApplicationType.SERVLET, Minimal.class)) {
            AtomicBoolean done = new AtomicBoolean();
            Thread runaway = new Thread(
                    () -> server.bean(Profiler.class).run("runaway", () -> {
                        for (int i = 0; i < 6_000 && !done.get(); i++) {
                            Burn.cpuMillis(20);
                        }
                    }),
                    HTML);
            runaway.start();
            try {
                browser.get(server.http().url("/actuator/cputimed/ui"));
                await().atMost(Duration.ofMinutes(1))
                        .untilAsserted(() -> assertThat(texts("#now summary"))
                                .anyMatch(row -> row.startsWith("runaway") && row.endsWith(HTML)));
                await().atMost(Duration.ofMinutes(1)).ignoreExceptions().until(() -> {
                    browser.findElement(By.xpath("//ul[@id='pools']//button[starts-with(., '<img')]"))
                            .click();
                    return true;
                });
                await().atMost(Duration.ofMinutes(1))
                        .untilAsserted(() -> assertThat(texts("#hottest td")).anyMatch(cell -> cell.contains("Burn.")));
                assertThat(browser.findElements(By.tagName("img"))).isEmpty();
            } finally {
                done.set(true);
                runaway.join();
            }
            await().untilAsserted(() -> assertThat(texts("#now summary")).noneMatch(row -> row.startsWith("runaway")));
        }
    }

    @Test
    void theBarShowsWhyACallWaitedAndTheButtonLooksInsideIt() {
        try (Server server = Server.open(WebApplicationType.SERVLET, Minimal.class, "cputimed.measure.waits=true")) {
            Profiler profiler = server.bean(Profiler.class);
            AtomicBoolean done = new AtomicBoolean();
            CompletableFuture<Void> naps = CompletableFuture.runAsync(
                    () -> {
                        for (int i = 0; i < 600 && !done.get(); i++) {
                            profiler.run("nap", () -> Burn.sleepMillis(100));
                        }
                    },
                    task -> new Thread(task).start());
            browser.get(server.http().url("/actuator/cputimed/ui"));
            await().untilAsserted(() -> assertThat(script(
                            "return [...document.querySelectorAll('#timers .parked')].map(part => part.style.width)"))
                    .singleElement()
                    .matches(width -> Double.parseDouble(width.replace("%", "")) > 80));
            assertThat(texts("#timers-part .legend li")).contains("Parked");

            await().ignoreExceptions().until(() -> {
                browser.findElement(By.xpath("//button[.='Look inside']")).click();
                return true;
            });

            await().atMost(Duration.ofSeconds(20))
                    .untilAsserted(() -> assertThat(texts("#hottest td:first-child"))
                            .anyMatch(text -> text.contains("Burn.sleepMillis, line")));
            assertThat(texts("#inside-flame .frame")).anyMatch(text -> text.startsWith("Burn.sleepMillis"));
            done.set(true);
            naps.join();
        }
    }

    @SpringBootConfiguration
    @EnableAutoConfiguration
    @Import(ManualClocks.class)
    @RestController
    static class WithARoute {
        private final ManualClocks clocks;

        WithARoute(ManualClocks clocks) {
            this.clocks = clocks;
        }

        @GetMapping("/owners/{id}")
        String owner() {
            clocks.compute(Duration.ofMillis(5));
            return "owner";
        }
    }

    @SpringBootConfiguration
    @EnableAutoConfiguration
    @Import(ManualClocks.class)
    static class OnManualClocks {}

    private void sortsAndFilters() {
        browser.findElement(By.xpath("//*[@id='timers']//th/button[.='Name']")).click();
        assertThat(texts(ROWS)).containsExactly(HTML, "checkout", "pricing");
        press(Keys.ENTER);
        assertThat(texts(ROWS)).containsExactly("pricing", "checkout", HTML);

        press("/", "PRIC");
        assertThat(texts(ROWS)).containsExactly("pricing");
        browser.findElement(By.cssSelector(ROWS + " button")).click();
        assertThat(texts(ROWS)).containsExactly("pricing", "called from checkout");
    }

    private void zoomsByMouseAndKeyboard() {
        assertThat(frames()).containsExactly("All timed calls", HTML, "checkout", "pricing");
        browser.findElement(By.xpath("//*[@id='flame']//button[starts-with(., 'checkout')]"))
                .click();
        assertThat(frames()).containsExactly("All timed calls", "checkout", "pricing");

        press(Keys.ESCAPE);
        assertThat(frames()).hasSize(4);
        press(Keys.ARROW_LEFT, Keys.ENTER);
        assertThat(frames()).containsExactly("All timed calls", HTML);

        browser.findElement(By.xpath("//span[.='Wall']")).click();
        assertThat(browser.findElement(By.className("frame")).getDomAttribute("title"))
                .contains("of wall time");
    }
}
