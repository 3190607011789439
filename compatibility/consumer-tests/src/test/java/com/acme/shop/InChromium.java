package com.acme.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.openqa.selenium.By;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogType;
import org.springframework.util.FileSystemUtils;

/** Tests of the page, which share one browser. */
abstract class InChromium {
    static final String HTML = "<img src=x onerror=console.error(1)>";
    static final String ROWS = "#timers td:first-child";

    static ChromeDriver browser;

    @BeforeAll
    static void openBrowser() {
        browser = Browser.open();
    }

    /** A page left open would go on asking its closed server, and log that. */
    @AfterEach
    void leaveThePage() {
        browser.get("about:blank");
        browser.manage().window().setSize(Browser.SIZE);
        browser.manage().logs().get(LogType.BROWSER);
    }

    @AfterAll
    static void closeBrowser() {
        Stream.ofNullable(browser).forEach(ChromeDriver::quit);
    }

    /** A refresh may replace the element between finding and clicking it. */
    static void click(String xpath) {
        await().ignoreExceptions().until(() -> {
            browser.findElement(By.xpath(xpath)).click();
            return true;
        });
    }

    /** Clicks the link, and returns the file that it saves. */
    static String saved(String link) {
        try {
            Path folder = Files.createTempDirectory("downloads");
            browser.executeCdpCommand(
                    "Browser.setDownloadBehavior", Map.of("behavior", "allow", "downloadPath", folder.toString()));
            browser.findElement(By.linkText(link)).click();
            File file = await().until(
                            () -> folder.toFile()
                                    .listFiles((in, name) ->
                                            name.matches("cputimed-.*\\d{8}T\\d+Z.*\\.(txt|csv|folded|html)")),
                            found -> found.length == 1)[0];
            String content = Files.readString(file.toPath());
            FileSystemUtils.deleteRecursively(folder);
            return content;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    static void awaitText(String selector, String... parts) {
        await().untilAsserted(
                        () -> assertThat(String.join(" ", texts(selector))).contains(parts));
    }

    static void press(CharSequence... keys) {
        new Actions(browser).sendKeys(keys).perform();
    }

    static List<String> frames() {
        return texts(".frame").stream()
                .map(text -> text.substring(0, text.indexOf(" · ")))
                .toList();
    }

    static List<String> texts(String selector) {
        return script("return [...document.querySelectorAll('" + selector + "')].map(node => node.textContent)");
    }

    static List<String> script(String source) {
        return ((List<?>) browser.executeScript(source))
                .stream().map(String.class::cast).toList();
    }
}
