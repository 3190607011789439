package com.acme.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.acme.Server;
import io.github.cputimed.CpuTimed;
import io.github.cputimed.clock.Clocks;
import io.github.cputimed.clock.ManualClocks;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.context.request.async.WebAsyncTask;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;
import org.springframework.web.servlet.mvc.method.annotation.StreamingResponseBody;

class MvcAsyncTest {
    private static final ManualClocks CLOCKS = new ManualClocks();
    private static Server server;

    private static String work() {
        CLOCKS.compute(Duration.ofMillis(200));
        return "done";
    }

    static class Exports {
        @CpuTimed("export")
        public StreamingResponseBody export() {
            return out -> out.write(work().getBytes(StandardCharsets.UTF_8));
        }

        @CpuTimed("factory")
        public Callable<String> factory() {
            return MvcAsyncTest::work;
        }
    }

    @RestController
    record Internal(Exports exports) {
        @GetMapping("/internal")
        String internal() throws Exception {
            return exports.factory().call();
        }
    }

    @RestController
    static class Results {
        private final Executor executor;
        private final Exports exports;

        Results(@Qualifier("applicationTaskExecutor") Executor executor, Exports exports) {
            this.executor = executor;
            this.exports = exports;
        }

        @CpuTimed("callable")
        @GetMapping("/callable")
        public Callable<String> callable() {
            return MvcAsyncTest::work;
        }

        @CpuTimed("object")
        @GetMapping("/object")
        public Object object() {
            return new WebAsyncTask<>(MvcAsyncTest::work);
        }

        @CpuTimed("stream")
        @GetMapping("/stream")
        public ResponseEntity<StreamingResponseBody> stream() {
            return ResponseEntity.ok(exports.export());
        }

        @CpuTimed("deferred")
        @GetMapping("/deferred")
        public DeferredResult<String> deferred() {
            DeferredResult<String> result = new DeferredResult<>();
            executor.execute(() -> result.setResult(work()));
            return result;
        }

        @CpuTimed("events")
        @GetMapping("/events")
        public SseEmitter events() {
            SseEmitter emitter = new SseEmitter();
            executor.execute(() -> {
                try {
                    emitter.send(work());
                    emitter.complete();
                } catch (IOException failure) {
                    emitter.completeWithError(failure);
                }
            });
            return emitter;
        }

        @CpuTimed("failing")
        @GetMapping("/failing")
        public Callable<String> failing() {
            return () -> {
                throw new IOException();
            };
        }

        @CpuTimed("late")
        @GetMapping("/late")
        public DeferredResult<String> late() {
            return new DeferredResult<>(1L);
        }
    }

    @SpringBootConfiguration
    @EnableAutoConfiguration
    @Import({Results.class, Exports.class, Internal.class})
    static class Application {
        @Bean
        Clocks clocks() {
            return CLOCKS;
        }
    }

    @BeforeAll
    static void start() {
        server = Server.open(WebApplicationType.SERVLET, Application.class);
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @ParameterizedTest
    @CsvSource({"callable, callable", "object, object", "stream, export", "deferred, deferred", "events, events"})
    void aResultIsTimedToItsCompletion(String handler, String worker) {
        assertThat(server.http().get("/" + handler)).contains("done");

        assertThat(server.figure(handler, "calls")).isEqualTo(1);
        assertThat(server.figure(handler, "cpu.total")).isEqualTo(0.2);
        assertThat(server.figure(handler, "wall.total")).isEqualTo(0.2);
        await().untilAsserted(() -> assertThat(server.figure(worker, "selfCpu")).isEqualTo(0.2));
    }

    @Test
    void aFailureAndATimeOutAreToldApart() {
        assertThat(server.http().send("GET", "/failing", "").statusCode()).isEqualTo(500);
        assertThat(server.http().send("GET", "/late", "").statusCode()).isEqualTo(503);

        assertThat(server.figure("failing", "errors")).isEqualTo(1);
        assertThat(server.figure("late", "cancelled")).isEqualTo(1);
    }

    @Test
    void aResultThatMvcNeverGetsEndedWhenItWasReturned() {
        server.http().get("/internal");
        server.bean(Exports.class).factory();

        await().untilAsserted(
                        () -> assertThat(server.figure("factory", "calls")).isEqualTo(2));
        assertThat(server.figure("factory", "wall.total")).isZero();
    }
}
