package com.acme;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.CpuTag;
import io.github.cputimed.CpuTimed;
import io.github.cputimed.testing.Burn;
import io.github.cputimed.testing.Threads;
import java.io.IOException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.LazyInitializationBeanFactoryPostProcessor;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

class TagTest {

    interface Quotes {
        void quote(int quantity, @CpuTag("tenant") Object tenant);
    }

    static class Pricing implements Quotes {
        @CpuTimed(value = "quote", tags = "tier=gold")
        @Override
        public void quote(int quantity, Object tenant) {
            App.compute(quantity);
        }
    }

    private static ApplicationContextRunner shop(String... properties) {
        return App.with(Pricing.class, Worker.class)
                .withPropertyValues("cputimed.tag-keys=tenant,tier")
                .withPropertyValues(properties);
    }

    @Test
    void parametersAndFixedTagsLabelSeriesThatAllHaveTheSameKeys() {
        App.run(shop(), app -> {
            Quotes quotes = app.bean(Quotes.class);
            quotes.quote(2, "acme");
            quotes.quote(5, 42);
            quotes.quote(1, null);
            quotes.quote(1, "");
            app.bean(Worker.class).outer(() -> {});

            assertThat(app.calls("quote", "tenant", "acme", "tier", "gold")).isEqualTo(1);
            assertThat(app.calls("quote", "tenant", "none")).isEqualTo(2);
            assertThat(app.calls("outer", "tenant", "none", "tier", "none")).isEqualTo(1);
            assertThat(app.report("timers[0].series[*].tags.tenant")).startsWith("42");
            assertThat(app.report("timers[:1].selfCpu")).containsExactly(0.009);
        });
    }

    @Test
    void valuesAreCutAndCleanedAndAToStringThatThrowsHarmsNoCall() {
        App.run(shop("cputimed.limits.tag-length=4"), app -> {
            Quotes quotes = app.bean(Quotes.class);
            Stream.of("abcdefgh", "a\nb", "abc\uD83D\uDE00d", "\uD83D").forEach(tenant -> quotes.quote(1, tenant));
            quotes.quote(1, new Object() {
                @Override
                public String toString() {
                    throw new AssertionError();
                }
            });

            assertThat(app.tagValues("tenant"))
                    .containsOnly("none", "abcd", "a b", "abc\uD83D\uDE00", "\uFFFD", "other");
            assertThat(app.cpuMillis("quote")).isEqualTo(5);
        });
    }

    @Test
    void aMillionTenantsLeaveAHundredSeriesEveryCallCountedAndAFlatHeap() {
        App.run(shop(), app -> {
            Quotes quotes = app.bean(Quotes.class);
            IntStream.range(0, 1000).forEach(i -> quotes.quote(0, "tenant" + i));
            long before = Burn.liveHeapBytes();

            Threads.inParallel(
                    3, thread -> IntStream.range(0, 333_000).forEach(i -> quotes.quote(0, thread + "/" + i)));

            long growth = Burn.liveHeapBytes() - before;
            System.out.println("Heap growth over a million tenants: " + growth + " bytes");
            assertThat(growth).isLessThan(1_000_000);
            assertThat(app.meters("cputimed.wall", "quote").timers()).hasSize(102);
            assertThat(app.calls("quote")).isEqualTo(1_000_000);
            assertThat(app.calls("quote", "tenant", "other")).isEqualTo(999_900);
        });
    }

    @Test
    void seriesAreCappedInTotal() {
        App.run(shop("cputimed.limits.series=3"), app -> {
            IntStream.range(0, 10).forEach(i -> app.bean(Quotes.class).quote(1, i));
            Failures.raise(app, new IOException());

            assertThat(app.tagValues("tenant")).containsOnly("none", "0", "1", "2", "other");
            assertThat(app.calls("quote", "tenant", "other")).isEqualTo(7);
            assertThat(app.calls("call", "exception", "other")).isEqualTo(1);
        });
    }

    @ParameterizedTest
    @CsvSource({"tier, tenant, false", "tenant, tier, false", "tier, tenant, true"})
    void anUndeclaredKeyStopsStartUpEvenOnALazyBean(String declared, String missing, boolean lazy) {
        shop("cputimed.tag-keys=" + declared)
                .withInitializer(context -> {
                    if (lazy) {
                        context.addBeanFactoryPostProcessor(new LazyInitializationBeanFactoryPostProcessor());
                    }
                })
                .run(context -> assertThat(context.getStartupFailure())
                        .hasMessageContainingAll("'" + missing + "'", "Pricing.quote", "cputimed.tag-keys"));
    }
}
