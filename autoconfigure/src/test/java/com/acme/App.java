package com.acme;

import static org.assertj.core.api.Assertions.assertThat;

import com.jayway.jsonpath.JsonPath;
import io.github.cputimed.autoconfigure.CpuTimedAutoConfiguration;
import io.github.cputimed.autoconfigure.internal.app.TimedApplication;
import io.github.cputimed.autoconfigure.internal.endpoint.CpuTimedEndpoint;
import io.github.cputimed.clock.Clocks;
import io.github.cputimed.clock.ManualClocks;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.search.Search;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.aop.framework.Advised;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.autoconfigure.aop.AopAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.test.util.AopTestUtils;
import org.springframework.util.ReflectionUtils;

/** A running application on manual clocks, seen from outside. */
record App(ConfigurableApplicationContext context) {

    static final ManualClocks CLOCKS = new ManualClocks();

    /** CpuTimed and Boot's proxy settings, with no registry, on the real clocks. */
    static ApplicationContextRunner bare(Class<?>... beans) {
        return readOnly(beans).withPropertyValues("management.endpoint.cputimed.access=UNRESTRICTED");
    }

    static ApplicationContextRunner readOnly(Class<?>... beans) {
        ApplicationContextRunner runner = new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(AopAutoConfiguration.class, CpuTimedAutoConfiguration.class))
                .withPropertyValues("management.endpoints.web.exposure.include=cputimed");
        return runner.withUserConfiguration(beans);
    }

    static ApplicationContextRunner onRealClocks(Class<?>... beans) {
        return bare(beans).withBean(SimpleMeterRegistry.class);
    }

    static ApplicationContextRunner with(Class<?>... beans) {
        return onRealClocks(beans).withBean(Clocks.class, () -> CLOCKS);
    }

    interface Body {
        void run(App app) throws Throwable;
    }

    static void run(ApplicationContextRunner runner, Body body) {
        runner.run(context -> {
            assertThat(context).hasNotFailed();
            body.run(new App(context));
        });
    }

    static void compute(long millis) {
        CLOCKS.compute(Duration.ofMillis(millis));
    }

    static void idle(long millis) {
        CLOCKS.idle(Duration.ofMillis(millis));
    }

    /** With the agent and {@code -Dpast.proxies=true}, a test's calls reach the woven code alone. */
    <T> T bean(Class<T> type) {
        T bean = context.getBean(type);
        boolean isOnlyForTiming = bean instanceof Advised proxy
                && Stream.of(proxy.getAdvisors())
                        .allMatch(advisor -> advisor.getClass().getName().startsWith("io.github.cputimed."));
        return Boolean.getBoolean("past.proxies") && isOnlyForTiming ? AopTestUtils.getTargetObject(bean) : bean;
    }

    MeterRegistry registry() {
        return bean(MeterRegistry.class);
    }

    Search meters(String meter, String name) {
        return registry().find(meter).tag("name", name);
    }

    Set<String> names() {
        return tagValues("name");
    }

    Set<String> tagValues(String key) {
        return registry().find("cputimed.wall").timers().stream()
                .map(timer -> timer.getId().getTag(key))
                .collect(Collectors.toSet());
    }

    long calls(String name, String... tags) {
        return meters("cputimed.wall", name).tags(tags).timers().stream()
                .mapToLong(Timer::count)
                .sum();
    }

    double wallMillis(String name) {
        return millis("cputimed.wall", name);
    }

    double cpuMillis(String name) {
        return millis("cputimed.cpu", name);
    }

    /** Rounded to the nanosecond, as the counter adds up fractions of seconds. */
    double selfMillis(String name) {
        return Math.rint(count("cputimed.cpu.self", name) * 1e9) / 1e6;
    }

    double count(String meter, String name) {
        return meters(meter, name).counters().stream()
                .mapToDouble(Counter::count)
                .sum();
    }

    CpuTimedEndpoint endpoint() {
        return bean(CpuTimedEndpoint.class);
    }

    /** A view, or with an empty name the endpoint itself. The parameters come as name, value, name, value. */
    WebEndpointResponse<Object> get(String view, String... parameters) {
        Map<String, String> given = new HashMap<>(Map.of("view", view));
        for (int i = 0; i < parameters.length; i += 2) {
            given.put(parameters[i], parameters[i + 1]);
        }
        Method operation = Stream.of(CpuTimedEndpoint.class.getMethods())
                .filter(method -> method.getName().equals(view.isEmpty() ? "timers" : "view"))
                .findAny()
                .orElseThrow();
        @SuppressWarnings("unchecked")
        WebEndpointResponse<Object> response = (WebEndpointResponse<Object>) ReflectionUtils.invokeMethod(
                operation,
                endpoint(),
                Stream.of(operation.getParameters())
                        .map(each -> given.get(each.getName()))
                        .toArray());
        return response;
    }

    boolean hasEngine() {
        return bean(TimedApplication.class).engine() != null;
    }

    List<Object> report(String jsonPath) {
        return JsonPath.read(get("").getBody(), jsonPath);
    }

    List<Object> view(String view, String jsonPath) {
        return JsonPath.read(get(view).getBody(), jsonPath);
    }

    String text(String view, String metric) {
        return new String((byte[]) get(view, "metric", metric).getBody(), StandardCharsets.UTF_8);
    }

    private double millis(String meter, String name) {
        assertThat(names()).contains(name);
        return meters(meter, name).timers().stream()
                .mapToDouble(timer -> timer.totalTime(TimeUnit.MILLISECONDS))
                .sum();
    }
}
