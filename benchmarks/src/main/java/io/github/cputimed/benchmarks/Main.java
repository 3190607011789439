package io.github.cputimed.benchmarks;

import java.util.List;
import java.util.stream.Stream;

/** Runs the benchmark that the first argument names. */
public final class Main {

    private Main() {}

    public static void main(String[] args) throws Exception {
        List<String> rest = Stream.of(args).skip(1).toList();
        switch (args.length == 0 ? "" : args[0]) {
            case "overhead" -> OverheadTable.print(rest);
            case "accuracy" -> Accuracy.print();
            case "agent" -> Parking.print();
            case "agent-startup" -> AgentStartUp.print();
            case "diagnosis" -> Diagnoses.print(rest);
            case "pools" -> PoolReading.print();
            case "releases" -> ReleaseVerdicts.print();
            case "report" -> ReportCost.print();
            case "request" -> RequestCost.print(rest);
            case "scale" -> Scale.print(rest);
            case "short-waits" -> ShortWaits.print();
            case "statements" -> StatementCost.print();
            case "startup" -> Scale.printStartUp();
            case "throughput" -> Throughput.print();
            case "switched" -> Throughput.printSwitched();

            default -> {
                System.err.println(
                        "Usage: benchmarks/run overhead [subjects and cases] | accuracy | agent | agent-startup | diagnosis [rows] | pools"
                                + " | releases | report | request [rows] | scale [everything] | short-waits | startup | statements | throughput | switched");
                System.exit(2);
            }
        }
        System.out.printf(
                "%nJava %s, %s, %d processors%n",
                Runtime.version(),
                System.getProperty("os.name"),
                Runtime.getRuntime().availableProcessors());
    }
}
