package io.github.cputimed.autoconfigure.internal.release;

import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** A release, from when its first process started until its last was heard of. */
public record Release(String name, Instant from, Instant to, int instances) {

    static Release of(List<Baseline> processes) {
        return new Release(
                processes.get(0).origin().release(),
                Collections.min(processes.stream()
                        .map(process -> process.origin().startedAt())
                        .toList()),
                Collections.max(processes, Comparator.comparing(Baseline::to)).to(),
                processes.size());
    }
}
