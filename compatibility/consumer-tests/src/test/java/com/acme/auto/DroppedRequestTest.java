package com.acme.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.acme.Server;
import io.github.cputimed.testing.Burn;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.mock.web.MockAsyncContext;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;

/** When a client leaves, Tomcat now and then reports the error and nothing more. That is a race, so mocks play its part. */
class DroppedRequestTest {
    @SpringBootConfiguration
    @EnableAutoConfiguration
    static class Application {}

    private final Server server = Server.open(WebApplicationType.SERVLET, Application.class, "cputimed.auto=requests");
    private final Filter filter = server.context()
            .getBean("cpuTimedOutermostFilter", FilterRegistrationBean.class)
            .getFilter();
    private final MockHttpServletRequest request = new MockHttpServletRequest("GET", "/events");
    private final MockHttpServletResponse response = new MockHttpServletResponse();

    @AfterEach
    void stop() {
        server.close();
    }

    @Test
    void aRequestThatIsNeverCompletedEndedAtItsError() throws Exception {
        long start = System.nanoTime();
        startAndLoseTheClient();
        double untilTheError = (double) (System.nanoTime() - start);

        assertThat(theCancelledRoute().totalTime(TimeUnit.NANOSECONDS))
                .isPositive()
                .isLessThan(untilTheError);
    }

    @Test
    void aDispatchAfterTheErrorCountsHoweverLongItTakes() throws Exception {
        MockAsyncContext async = startAndLoseTheClient();
        request.setDispatcherType(DispatcherType.ASYNC);
        filter.doFilter(request, response, (asked, answer) -> Burn.sleepMillis(2_500));
        async.complete();

        assertThat(theCancelledRoute().totalTime(TimeUnit.MILLISECONDS)).isGreaterThanOrEqualTo(2_500);
    }

    private MockAsyncContext startAndLoseTheClient() throws Exception {
        request.setAsyncSupported(true);
        filter.doFilter(request, response, (asked, answer) -> asked.startAsync(asked, answer));
        MockAsyncContext async = (MockAsyncContext) request.getAsyncContext();
        for (AsyncListener listener : async.getListeners()) {
            listener.onError(new AsyncEvent(async, new IOException("Broken pipe")));
        }
        return async;
    }

    private Timer theCancelledRoute() {
        return await().until(
                        () -> server.bean(MeterRegistry.class)
                                .find("cputimed.wall")
                                .tags("class", "route", "exception", "cancelled")
                                .timer(),
                        timer -> timer != null && timer.count() == 1);
    }
}
