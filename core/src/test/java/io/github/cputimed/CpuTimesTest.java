package io.github.cputimed;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CpuTimesTest {

    /** The cases are the answers of Boost.Timer itself. The property {@code boost.cases} names another file of them. */
    @ParameterizedTest
    @ValueSource(strings = {"en-US", "de-DE", "ar-EG"})
    void formatGivesBoostsTextInAnyLocale(String locale) throws IOException {
        List<String> cases = Files.readAllLines(
                Path.of(System.getProperty("boost.cases", "src/test/resources/boost-format-cases.tsv")));
        Locale before = Locale.getDefault();
        Locale.setDefault(Locale.forLanguageTag(locale));
        try {
            assertThat(cases.subList(1, cases.size())).isNotEmpty().allSatisfy(line -> {
                String[] field = line.split("\t", -1);
                CpuTimes times =
                        CpuTimes.ofNanos(Long.parseLong(field[0]), Long.parseLong(field[1]), Long.parseLong(field[2]));
                assertThat(times.format(Integer.parseInt(field[3]), unbracket(field[4])))
                        .isEqualTo(unbracket(field[5]));
            });
        } finally {
            Locale.setDefault(before);
        }
    }

    @Test
    void aPartThatWasNotMeasuredPrintsAsNotAvailable() {
        assertThat(CpuTimes.ofNanos(2_000_000_000, 1_000_000_000).format(1, CpuTimes.DEFAULT_PATTERN))
                .isEqualTo(" 2.0s wall, n/a user + n/a system = 1.0s CPU (50.0%)\n");
        assertThat(CpuTimes.ofNanos(14_000).format(0, "%tsec %p %")).isEqualTo("n/asec n/a %");
        assertThat(CpuTimes.ofNanos(14_000)).hasToString("14 µs wall, n/a user + n/a system = n/a CPU");
    }

    @Test
    void sumsAndDifferencesKeepOnlyWhatBothSidesHave() {
        CpuTimes full = CpuTimes.ofNanos(10, 4, 2);

        assertThat(full.plus(full)).isEqualTo(CpuTimes.ofNanos(20, 8, 4));
        assertThat(full.minus(CpuTimes.ofNanos(11, 1, 3))).isEqualTo(CpuTimes.ofNanos(-1, 3, -1));
        assertThat(full.plus(CpuTimes.ofNanos(1, 1))).isEqualTo(CpuTimes.ofNanos(11, 7));
        assertThat(full.minus(CpuTimes.ofNanos(1)).cpu()).isEmpty();
        assertThat(full.cpuShare()).hasValue(0.6);
    }

    @ParameterizedTest
    @CsvSource({
        "0, 0 ns",
        "999, 999 ns",
        "14000, 14 µs",
        "999700, 1 ms",
        "1234567, 1.23 ms",
        "-1500000000, -1.5 s",
        "7200000000000, 7200 s"
    })
    void scaledUnitsKeepThreeDigits(long nanos, String text) {
        assertThat(CpuTimes.formatScaled(Duration.ofNanos(nanos))).isEqualTo(text);
    }

    @ParameterizedTest
    @CsvSource({
        "0, 00:00:00.00",
        "3723450, 01:02:03.45",
        "59996, 00:01:00.00",
        "360000000, 100:00:00.00",
        "-1500, -00:00:01.50"
    })
    void clockTextCarriesItsRounding(long millis, String text) {
        assertThat(CpuTimes.formatClock(Duration.ofMillis(millis))).isEqualTo(text);
    }

    private static String unbracket(String field) {
        return field.substring(1, field.length() - 1).replace("\\n", "\n");
    }
}
