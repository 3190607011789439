package io.github.cputimed.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.cputimed.bench.Growth.Order;
import java.time.Duration;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class GrowthTest {

    private static final int[] SIZES = {8, 16, 32, 64, 128, 256};

    @ParameterizedTest
    @EnumSource
    void eachOrderIsRecognisedThroughNoise(Order order) {
        for (int seed = 0; seed < 50; seed++) {
            Random random = new Random(seed);
            double[] costs = Arrays.stream(SIZES)
                    .mapToDouble(n -> cost(order, n) * random.nextDouble(0.95, 1.05))
                    .toArray();

            Growth growth = Growth.fit(SIZES, costs);

            assertThat(growth.order()).as("seed %d", seed).isEqualTo(order);
            assertThat(growth.error()).isLessThan(0.06);
        }
    }

    @Test
    void aFixedCostBesideALinearOneIsNotTakenForExponential() {
        double[] costs = Arrays.stream(SIZES).mapToDouble(n -> 200 + n).toArray();

        assertThat(Growth.fit(SIZES, costs).isNoWorseThan(Order.N)).isTrue();
    }

    @Test
    void aRealScanIsToldFromARealQuadraticSort() {
        Bench bench = Bench.samples(9).withWarmUp(Duration.ofMillis(60));
        int[] sizes = {250, 500, 1000, 2000, 4000, 8000};

        Growth scan = bench.growth(
                n -> {
                    int[] data = new Random(n).ints(n).toArray();
                    return Candidate.of("scan", () -> Arrays.hashCode(data));
                },
                sizes);
        Growth sort = bench.growth(
                n -> Candidate.of("sort", () -> new Random(n).ints(n).toArray(), GrowthTest::insertionSort), sizes);

        System.out.println("scan " + scan + "; sort " + sort);
        assertThat(scan.order()).isIn(Order.N, Order.N_LOG_N);
        assertThat(sort.order()).isEqualTo(Order.N_SQUARED);
        assertThat(sort.isNoWorseThan(Order.N_LOG_N)).isFalse();
    }

    @Test
    void tooFewSizesIsAClearError() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Bench.samples(1).growth(n -> Candidate.of("a", () -> n), 10, 20, 20, 40))
                .withMessageContaining("at least 4 different sizes")
                .withMessageContaining("[10, 20, 20, 40]");
    }

    private static double cost(Order order, double n) {
        return switch (order) {
            case CONSTANT -> 7;
            case LOG_N -> Math.log(n);
            case N -> n;
            case N_LOG_N -> n * Math.log(n);
            case N_SQUARED -> n * n;
            case N_CUBED -> n * n * n;
            case EXPONENTIAL -> Math.pow(1.1, n);
        };
    }

    private static int[] insertionSort(int[] data) {
        for (int i = 1; i < data.length; i++) {
            int value = data[i];
            int j = i;
            for (; j > 0 && data[j - 1] > value; j--) {
                data[j] = data[j - 1];
            }
            data[j] = value;
        }
        return data;
    }
}
