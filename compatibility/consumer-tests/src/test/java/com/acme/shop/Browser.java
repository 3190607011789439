package com.acme.shop;

import io.github.cputimed.testing.Tools;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** A headless Chromium that talks to nobody but the page's server. */
final class Browser {

    static final Dimension SIZE = new Dimension(1300, 1200);

    private Browser() {}

    static ChromeDriver open() {
        ChromeOptions options = new ChromeOptions()
                .setBinary(Tools.onPath("chromium").toFile())
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--window-size=" + SIZE.width + "," + SIZE.height);
        if ("root".equals(System.getProperty("user.name"))) {
            options.addArguments("--no-sandbox");
        }
        return new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(Tools.onPath("chromedriver").toFile())
                        .build(),
                options);
    }
}
