package io.github.cputimed.internal.series;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import org.junit.jupiter.api.Test;

class AllocationStallDividerTest {
    private static final long WAIT = 60_000_000;

    private final AllocationStallDivider divider = new AllocationStallDivider();

    private Usage waitWhileCollecting(long seenInNative) {
        Usage call = new Usage();
        call.add(Quantity.WAIT_IO, WAIT);
        call.add(Quantity.IO_OR_STALL, WAIT);
        call.add(Quantity.SEEN_IN_NATIVE, seenInNative);
        divider.divide(call);
        return call;
    }

    @Test
    void ioBetweenTwoLooksIsNotBlamedOnTheCollector() {
        assertThat(waitWhileCollecting(0).get(Quantity.WAIT_GC)).isZero();
        assertThat(waitWhileCollecting(0).get(Quantity.WAIT_GC)).isZero();
        assertThat(waitWhileCollecting(3 * WAIT).get(Quantity.WAIT_IO)).isEqualTo(WAIT);
    }

    @Test
    void aWaitThatIsNeverSeenInNativeCodeIsNoIoAndSoonTheCollectors() {
        for (int i = 0; i < 4; i++) {
            assertThat(waitWhileCollecting(0).get(Quantity.WAIT_IO)).isZero();
        }
        for (int i = 0; i < 100; i++) {
            assertThat(waitWhileCollecting(0).get(Quantity.WAIT_GC)).isEqualTo(WAIT);
        }
    }
}
