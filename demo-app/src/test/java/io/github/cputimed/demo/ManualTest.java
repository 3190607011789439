package io.github.cputimed.demo;

import static org.assertj.core.api.Assertions.assertThat;

import com.jayway.jsonpath.JsonPath;
import io.github.cputimed.CpuTag;
import io.github.cputimed.CpuTimed;
import io.github.cputimed.autoconfigure.CpuTimedAutoConfiguration;
import io.github.cputimed.profile.CallTree;
import io.github.cputimed.profile.Profiler;
import io.github.cputimed.testing.Burn;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.autoconfigure.aop.AopAutoConfiguration;
import org.springframework.boot.convert.ApplicationConversionService;
import org.springframework.boot.env.PropertiesPropertySourceLoader;
import org.springframework.boot.env.PropertySourceLoader;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.stereotype.Service;

/** The manual's snippets and links. Its queries are {@link PrometheusIT}'s to run, and other modules compile its plain Java and its security. */
@SuppressWarnings("ClassCanBeStatic") // An example must read as it does in the manual.
class ManualTest {
    private static final ApplicationContextRunner RUNNER = new ApplicationContextRunner()
            .withConfiguration(AutoConfigurations.of(AopAutoConfiguration.class, CpuTimedAutoConfiguration.class))
            .withInitializer(
                    context -> context.getEnvironment().setConversionService(new ApplicationConversionService()))
            .withBean(PrometheusMeterRegistry.class, () -> new PrometheusMeterRegistry(PrometheusConfig.DEFAULT));

    @Service
    public class Passwords {
        @CpuTimed
        public String hash(String password) {
            return expensiveHashOf(password);
        }
    }

    static class Prices {
        @CpuTimed(value = "quote", tags = "tier=gold")
        public long quote(@CpuTag("tenant") String tenant, int quantity) {
            return priceOf(quantity);
        }
    }

    private static String expensiveHashOf(String password) {
        Burn.cpuMillis(2);
        return password.repeat(100);
    }

    private static long priceOf(int quantity) {
        return 12L * quantity;
    }

    @Test
    void everySnippetOfSettingsStartsAnApplicationAndNamesOnlyPropertiesThatExist(@TempDir Path folder)
            throws IOException {
        List<String> known = new ArrayList<>(List.of("spring.reactor.context-propagation"));
        for (Resource metadata : new PathMatchingResourcePatternResolver()
                .getResources("classpath*:META-INF/spring-configuration-metadata.json")) {
            known.addAll(JsonPath.read(metadata.getContentAsString(StandardCharsets.UTF_8), "properties[*].name"));
        }
        for (PropertySourceLoader loader :
                List.of(new PropertiesPropertySourceLoader(), new YamlPropertySourceLoader())) {
            assertThat(Manual.snippets(
                            loader instanceof YamlPropertySourceLoader ? "yaml" : "properties", Manual.pages()))
                    .isNotEmpty()
                    .allSatisfy(snippet -> {
                        byte[] text = snippet.replace("/var/lib/shop/incidents", folder.toString())
                                .getBytes(StandardCharsets.UTF_8);
                        EnumerablePropertySource<?> settings =
                                (EnumerablePropertySource<?>) loader.load("manual", new ByteArrayResource(text))
                                        .get(0);

                        assertThat(settings.getPropertyNames())
                                .allSatisfy(name -> assertThat(name.replaceFirst("\\[.*", ""))
                                        .isIn(known));
                        RUNNER.withInitializer(context -> context.getEnvironment()
                                        .getPropertySources()
                                        .addFirst(settings))
                                .run(context -> assertThat(context).hasNotFailed());
                    });
        }
    }

    @Test
    void everySnippetOfJavaIsTakenFromATest() {
        String tests = Stream.of(
                        "demo-app/src/test/java/io/github/cputimed/demo/ManualTest.java",
                        "demo-app/src/test/java/io/github/cputimed/demo/BudgetTest.java")
                .map(file -> Manual.read(Manual.ROOT.resolve(file)))
                .collect(Collectors.joining())
                .replaceAll("\\s", "");

        assertThat(Manual.snippets(
                        "java",
                        Manual.pages().stream()
                                .filter(page -> !page.endsWith("plain-java.md") && !page.endsWith("production.md"))
                                .toList()))
                .isNotEmpty()
                .allMatch(snippet -> tests.contains(snippet.replaceAll("\\s", "")));
    }

    @Test
    void theExamplesGiveTheLinesThatTheManualShows() {
        RUNNER.withBean(Passwords.class, () -> new Passwords()).run(context -> {
            context.getBean(Passwords.class).hash("secret");

            String scrape = context.getBean(PrometheusMeterRegistry.class)
                    .scrape()
                    .replaceAll("(class|method)=\"[^\"]*\",", "")
                    .replace("ManualTest$", "");
            assertThat(Manual.snippets("text", Manual.pages()).get(0).lines())
                    .allMatch(line -> scrape.contains(line.substring(0, line.indexOf(' '))));
        });
        RUNNER.withBean(Prices.class)
                .withPropertyValues("cputimed.tag-keys=tenant,tier")
                .run(context -> {
                    context.getBean(Prices.class).quote("acme", 3);

                    assertThat(context.getBean(PrometheusMeterRegistry.class).scrape())
                            .contains("name=\"quote\",tenant=\"acme\",tier=\"gold\"} 1");
                });
    }

    @Test
    void aWrappedExecutorIsFollowed() throws Exception {
        Profiler profiler = Profiler.builder().build();
        ExecutorService pool = profiler.wrap(Executors.newFixedThreadPool(4));

        CallTree tree = profiler.capture(
                () -> pool.submit(() -> profiler.run("task", () -> {})).get());

        pool.shutdown();
        assertThat(tree.calls("task")).isOne();
    }

    @Test
    void everyLinkLeadsToAFileAndItsHeading() {
        assertThat(Manual.pages())
                .allSatisfy(page -> assertThat(Pattern.compile("]\\((?!http)([^)#]*)#?([^)]*)\\)")
                                .matcher(Manual.read(page))
                                .results())
                        .allSatisfy(link -> {
                            Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));

                            assertThat(target).exists();
                            if (!link.group(2).isEmpty()) {
                                assertThat(Manual.read(target).lines().filter(line -> line.startsWith("#")))
                                        .as("%s in %s", link.group(), page)
                                        .map(heading -> heading.toLowerCase(Locale.ROOT)
                                                .replaceAll("^#+ |[^\\w -]", "")
                                                .replace(' ', '-'))
                                        .contains(link.group(2));
                            }
                        }));
    }
}
