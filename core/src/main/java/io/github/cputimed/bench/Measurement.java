package io.github.cputimed.bench;

import io.github.cputimed.internal.text.Table;
import io.github.cputimed.internal.text.Units;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** What one run of a {@link Candidate} costs. */
public final class Measurement {

    private final String name;
    private final int samples;
    private final long runs;
    private final Statistics wall;
    private final @Nullable Statistics cpu;
    private final double allocatedBytes;

    Measurement(String name, int samples, long runs, Statistics wall, @Nullable Statistics cpu, double allocatedBytes) {
        this.name = name;
        this.samples = samples;
        this.runs = runs;
        this.wall = wall;
        this.cpu = cpu;
        this.allocatedBytes = allocatedBytes;
    }

    /** The candidate's name. */
    public String name() {
        return name;
    }

    /** How many samples the statistics rest on. */
    public int samples() {
        return samples;
    }

    /** How often the code ran in all those samples. */
    public long runs() {
        return runs;
    }

    /** Wall time per run. */
    public Statistics wall() {
        return wall;
    }

    /** The calling thread's CPU time per run, where it can be measured. */
    public Optional<Statistics> cpu() {
        return Optional.ofNullable(cpu);
    }

    /** Mean bytes allocated per run, where they can be measured. A boxed result counts. */
    public OptionalDouble allocatedBytes() {
        return Double.isNaN(allocatedBytes) ? OptionalDouble.empty() : OptionalDouble.of(allocatedBytes);
    }

    /** One table of them all, with each median relative to the first candidate's. */
    public static String table(List<Measurement> measurements) {
        Table table =
                new Table("Per run", "Median", "Relative", "Mean", "Trimmed", "Min", "Max", "Std dev", "Allocated");
        for (Measurement each : measurements) {
            Measurement first = measurements.get(0);
            each.wall.addRow(table, each.name + ", wall", first.wall, Units.bytes(each.allocatedBytes));
            if (each.cpu != null) {
                each.cpu.addRow(table, each.name + ", CPU", first.cpu, "");
            }
        }
        return table.toString();
    }

    @Override
    public String toString() {
        return table(List.of(this));
    }

    /** Statistics over the samples. They are fractional nanoseconds, as a run may take less than one. */
    public static final class Statistics {
        private final double[] sorted;

        Statistics(double[] samples) {
            sorted = Arrays.stream(samples).sorted().toArray();
        }

        /** The fastest sample. */
        public double minNanos() {
            return sorted[0];
        }

        /** The slowest sample. */
        public double maxNanos() {
            return sorted[sorted.length - 1];
        }

        /** The mean. */
        public double meanNanos() {
            return meanWithout(0);
        }

        /** The median. */
        public double medianNanos() {
            return meanWithout((sorted.length - 1) / 2);
        }

        /** The mean without the fastest and the slowest tenth. */
        public double trimmedMeanNanos() {
            return meanWithout(sorted.length / 10);
        }

        /** The sample standard deviation, which a single sample does not have. */
        public OptionalDouble deviationNanos() {
            double mean = meanNanos();
            double squares = Arrays.stream(sorted)
                    .map(value -> (value - mean) * (value - mean))
                    .sum();
            return sorted.length < 2
                    ? OptionalDouble.empty()
                    : OptionalDouble.of(Math.sqrt(squares / (sorted.length - 1)));
        }

        private double meanWithout(int atEachEnd) {
            return Arrays.stream(sorted, atEachEnd, sorted.length - atEachEnd)
                    .average()
                    .orElseThrow();
        }

        private void addRow(Table table, String label, @Nullable Statistics baseline, String allocated) {
            table.row(
                    label,
                    Units.time(medianNanos()),
                    Units.number(baseline == null ? Double.NaN : medianNanos() / baseline.medianNanos()),
                    Units.time(meanNanos()),
                    Units.time(trimmedMeanNanos()),
                    Units.time(minNanos()),
                    Units.time(maxNanos()),
                    Units.time(deviationNanos().orElse(Double.NaN)),
                    allocated);
        }
    }
}
