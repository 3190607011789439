package io.github.cputimed.demo;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.core.env.Environment;
import org.springframework.stereotype.Component;

/** A few requests a second from the shop to itself, so that there is something to see. */
@Component
@ConditionalOnProperty(name = "demo.traffic", havingValue = "true")
class Traffic {

    private static final Log LOG = LogFactory.getLog(Traffic.class);
    private static final List<String> TENANTS = List.of("acme", "acme", "acme", "globex", "globex", "initech");
    private static final int PRODUCTS = 500;

    /** Orders arrive together, so that they meet at the warehouse's lock. */
    private static final int ORDERS_AT_ONCE = 4;

    private final ScheduledExecutorService ticker = Executors.newSingleThreadScheduledExecutor();
    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final Random random = new Random();

    static String baseUrl(Environment environment) {
        return "http://127.0.0.1:" + environment.getProperty("local.server.port");
    }

    @EventListener
    @SuppressWarnings("FutureReturnValueIgnored") // A round never throws, and stop() ends them.
    void start(ApplicationReadyEvent ready) {
        String base = baseUrl(ready.getApplicationContext().getEnvironment());
        ticker.scheduleWithFixedDelay(() -> round(base), 0, 400, TimeUnit.MILLISECONDS);
    }

    @EventListener(ContextClosedEvent.class)
    void stop() {
        ticker.shutdownNow();
    }

    private void round(String base) {
        try {
            send("POST", base + "/passwords?password=secret" + random.nextInt()).join();
            send("GET", base + "/report?tenant=" + tenant()).join();
            send("GET", base + "/").join();
            send("GET", base + "/featured").join();
            if (random.nextInt(4) == 0) {
                send("GET", base + "/look-alikes").join();
            }
            Stream.generate(() -> send(
                            "POST",
                            base + "/orders?tenant=" + tenant() + "&product=" + random.nextInt(1, PRODUCTS + 1)
                                    + "&quantity=" + random.nextInt(1, 21)))
                    .limit(ORDERS_AT_ONCE)
                    .toList()
                    .forEach(CompletableFuture::join);
        } catch (CompletionException failure) {
            if (!ticker.isShutdown()) {
                LOG.warn("The shop cannot reach itself at " + base + ": " + failure.getCause());
            }
        }
    }

    private String tenant() {
        return TENANTS.get(random.nextInt(TENANTS.size()));
    }

    private CompletableFuture<?> send(String method, String url) {
        return client.sendAsync(
                HttpRequest.newBuilder(URI.create(url))
                        .method(method, HttpRequest.BodyPublishers.noBody())
                        .header(ApiKeyFilter.HEADER, tenant())
                        .timeout(Duration.ofSeconds(10))
                        .build(),
                HttpResponse.BodyHandlers.discarding());
    }
}
