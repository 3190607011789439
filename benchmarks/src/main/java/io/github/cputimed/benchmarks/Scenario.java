package io.github.cputimed.benchmarks;

import com.acme.troubles.Shop;
import io.github.cputimed.testing.Burn;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.h2.tools.Server;
import org.springframework.context.ApplicationContext;

/**
 * A trouble to cause in the {@link Shop}, and what the diagnosis must say.
 *
 * @param findings a pattern for each finding that must be made, with its kind; no other may be
 * @param reports how many reports must be saved
 */
@SuppressWarnings("FutureReturnValueIgnored") // Most requests never get an answer.
record Scenario(String name, Consumer<Scenario.Stage> cause, int reports, List<String> findings) {
    private static final int FOR_GOOD = 600_000;
    private static final String DRY_POOL = "queue: .* a database connection.* held.*Partner.ask.*";
    private static final String RUNAWAY = "runaway: GET /search/.*";

    static final List<Scenario> ALL = List.of(
            new Scenario(
                    "healthy",
                    stage -> {
                        IntStream.range(0, 3)
                                .forEach(i -> stage.beside(() -> {
                                    stage.context.getBean(Shop.Inbox.class).follow();
                                    return "";
                                }));
                        stage.repeat(3_000, () -> stage.send(40, "/order/20"));
                    },
                    0,
                    List.of()),
            new Scenario("drained-pool", Scenario::drain, 1, List.of(DRY_POOL)),
            new Scenario(
                    "database-down",
                    stage -> {
                        stage.database.stop();
                        Burn.sleepMillis(1_000);
                        stage.send(6, "/find/1");
                    },
                    1,
                    List.of("queue: .* new connections cannot be made.*")),
            new Scenario(
                    "monitor",
                    stage -> stage.send(9, "/recount/" + FOR_GOOD),
                    1,
                    List.of("queue: 8 calls wait for a lock.*")),
            new Scenario(
                    "hang",
                    stage -> stage.send(1, "/mail/" + FOR_GOOD),
                    1,
                    List.of("stuck: GET /mail/.*Partner.ask.*usually takes \\d+(\\.\\d+)? ms.*")),
            new Scenario(
                    "fourth-runaway",
                    stage -> {
                        stage.send(3, "/search/4000").join();
                        stage.send(1, "/search/" + FOR_GOOD);
                    },
                    1,
                    List.of(RUNAWAY)),
            new Scenario(
                    "runaway-in-a-queue",
                    stage -> {
                        drain(stage);
                        Burn.sleepMillis(5_000);
                        stage.send(1, "/search/" + FOR_GOOD);
                    },
                    2,
                    List.of(DRY_POOL, RUNAWAY)),
            new Scenario(
                    "leak",
                    stage ->
                            stage.repeat(25, () -> stage.send(1, "/remember/90").join()),
                    1,
                    List.of("heap: The heap is [78]\\d% full.* It has grown.*")));

    /** The running shop and its database. */
    record Stage(ApplicationContext context, Server database, HttpClient client) {

        CompletableFuture<Void> send(int count, String path) {
            URI address =
                    URI.create("http://127.0.0.1:" + context.getEnvironment().getProperty("local.server.port") + path);
            return CompletableFuture.allOf(IntStream.range(0, count)
                    .mapToObj(i -> client.sendAsync(
                            HttpRequest.newBuilder(address).build(), HttpResponse.BodyHandlers.discarding()))
                    .toArray(CompletableFuture<?>[]::new));
        }

        void beside(Callable<String> work) {
            Thread thread = new Thread(new FutureTask<>(work));
            thread.setDaemon(true);
            thread.start();
        }

        void repeat(int millis, Runnable work) {
            beside(() -> {
                for (int i = 0; i < FOR_GOOD / millis; i++) {
                    work.run();
                    Burn.sleepMillis(millis);
                }
                return "";
            });
        }
    }

    private static void drain(Stage stage) {
        stage.repeat(400, () -> {
            stage.send(1, "/order/3000");
            stage.send(1, "/find/100");
        });
    }
}
