package com.acme.shop;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.github.cputimed.testing.Burn;
import io.github.cputimed.testing.Http;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/** A proxy on loopback before the tests' servers. It takes turns between them, and can delay, hang and redirect. */
final class Balancer implements AutoCloseable {
    enum Mood {
        QUICK,
        SLOW,
        HUNG,
        REDIRECTING,
        FAILING,
        EMPTY
    }

    volatile Mood mood = Mood.QUICK;
    volatile List<Http> servers;

    private final HttpServer proxy = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final AtomicInteger turn = new AtomicInteger();

    Balancer(Http... servers) throws IOException {
        this.servers = List.of(servers);
        proxy.setExecutor(threads);
        proxy.createContext("/", this::pass);
        proxy.start();
    }

    String page() {
        return new Http(proxy.getAddress().getPort()).url("/actuator/cputimed/ui");
    }

    private void pass(HttpExchange exchange) throws IOException {
        try (exchange) {
            boolean isData = !exchange.getRequestURI().getPath().matches(".*/(ui.*|blank-report)");
            while (isData && mood == Mood.HUNG) {
                Burn.sleepMillis(20);
            }
            Burn.sleepMillis(isData && mood == Mood.SLOW ? 2_000 : 0);
            if (isData && (mood == Mood.REDIRECTING || mood == Mood.FAILING)) {
                exchange.getResponseHeaders().add("Location", "/login");
                exchange.sendResponseHeaders(mood == Mood.FAILING ? 502 : 302, -1);
                return;
            }
            if (isData && mood == Mood.EMPTY) {
                exchange.sendResponseHeaders(204, -1);
                return;
            }
            // As an application's own policy would be sent.
            exchange.getResponseHeaders().add("Content-Security-Policy", "default-src 'self'; img-src data:");
            List<Http> now = servers;
            HttpResponse<String> reply = now.get(isData ? turn.getAndIncrement() % now.size() : 0)
                    .send("GET", exchange.getRequestURI().toString(), "");
            exchange.getResponseHeaders()
                    .add(
                            "Content-Type",
                            reply.headers().firstValue("Content-Type").orElseThrow());
            exchange.sendResponseHeaders(reply.statusCode(), 0);
            exchange.getResponseBody().write(reply.body().getBytes(StandardCharsets.UTF_8));
        }
    }

    @Override
    public void close() {
        mood = Mood.FAILING;
        proxy.stop(0);
        threads.shutdown();
    }
}
