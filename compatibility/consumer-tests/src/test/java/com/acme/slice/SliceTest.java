package com.acme.slice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import io.github.cputimed.CpuTimed;
import io.github.cputimed.autoconfigure.CpuTimedAutoConfiguration;
import io.github.cputimed.profile.Profiler;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.test.autoconfigure.json.JsonTest;
import org.springframework.context.annotation.Import;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.bean.override.mockito.MockitoSpyBean;

/** A slice has no timing unless it imports it, and mocks and spies work either way. */
@JsonTest
@Import({SliceTest.Checkout.class, SliceTest.Prices.class, SliceTest.Taxes.class})
class SliceTest {

    @SpringBootConfiguration
    static class Application {}

    @CpuTimed
    static class Prices {
        public int of(String item) {
            return item.length();
        }
    }

    @CpuTimed
    static class Taxes {
        public int on(int price) {
            return price / 10;
        }
    }

    @CpuTimed
    static class Checkout {
        @Autowired
        Prices prices;

        @Autowired
        Taxes taxes;

        public int total(String item) {
            return prices.of(item) + taxes.on(100);
        }
    }

    @Test
    void aPlainSliceLeavesBeansUnproxied(@Autowired Checkout checkout) {
        assertThat(checkout).isExactlyInstanceOf(Checkout.class);
        assertThat(checkout.total("tea")).isEqualTo(13);
    }

    @Nested
    @ImportAutoConfiguration(CpuTimedAutoConfiguration.class)
    @Import({Checkout.class, Prices.class, Taxes.class}) // The oldest Boot does not look at the enclosing class too.
    class WithTiming {
        @MockitoBean
        Prices prices;

        @MockitoSpyBean
        Taxes taxes;

        @Test
        void mocksAreStubbedAndSpiesVerified(@Autowired Checkout checkout, @Autowired Profiler profiler) {
            when(prices.of("tea")).thenReturn(100);

            assertThat(checkout.total("tea")).isEqualTo(110);

            verify(taxes).on(100);
            assertThat(profiler.table()).containsPattern("Checkout.total +1 ").doesNotContain("Prices");
        }
    }
}
