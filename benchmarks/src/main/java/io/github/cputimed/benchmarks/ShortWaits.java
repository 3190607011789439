package io.github.cputimed.benchmarks;

import com.acme.catalogue.Pausing;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * Whether a short wait stays with the method that waited on a busy thread, which reads its clock only a few times a request.
 * The method measures its own waits, and that is the truth. What it shows when it never waits is subtracted.
 */
final class ShortWaits {
    private static final int REQUESTS = 20_000 * Report.ROUNDS;
    private static final int NEVER = Integer.MAX_VALUE;

    private ShortWaits() {}

    static void print() throws IOException {
        Report.header("One request in", "A wait, µs", "Found in the method");
        try (ServerSocket supplier = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                ServedCopy copy = new ServedCopy(
                        List.of(Pausing.class),
                        Stream.concat(RequestCost.ALL.stream(), Stream.of("supplier.port=" + supplier.getLocalPort()))
                                .toList())) {
            copy.send("/pausing/10", 2 * REQUESTS);
            for (int oneIn : new int[] {1, 10, 100}) {
                double without = offTheCpuDuring(copy, NEVER);
                Pausing.Pause.WAITED.set(0);
                double found = offTheCpuDuring(copy, oneIn) - without;
                double waited = Pausing.Pause.WAITED.get();
                Report.row(
                        oneIn,
                        Report.format("%.0f", waited * oneIn / REQUESTS / 1e3),
                        Report.format("%.0f%%", 100 * found / waited));
            }
        }
    }

    private static double offTheCpuDuring(ServedCopy copy, int oneIn) throws IOException {
        double before = offTheCpu(copy.scraped());
        copy.send("/pausing/" + oneIn, REQUESTS);
        return offTheCpu(copy.scraped()) - before;
    }

    private static double offTheCpu(MeterRegistry meters) {
        return total(meters, "cputimed.wall") - total(meters, "cputimed.cpu");
    }

    private static double total(MeterRegistry meters, String name) {
        return meters.get(name).tag("method", "take").timer().totalTime(TimeUnit.NANOSECONDS);
    }
}
