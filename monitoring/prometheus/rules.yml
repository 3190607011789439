groups:
  - name: cputimed
    # Over OTLP, timers arrive in milliseconds. Each rule takes either unit.
    rules:
      # Cores that a method uses itself. These may be summed across methods.
      - record: job_name:cputimed_cpu_self_seconds:rate5m
        expr: sum by (job, class, method, name) (rate(cputimed_cpu_self_seconds_total[5m]))

      - record: job_name:cputimed_calls:rate5m
        expr: sum by (job, class, method, name) (rate(cputimed_wall_seconds_count[5m]) or rate(cputimed_wall_milliseconds_count[5m]))

      # A method without measured calls has no mean, so it gets no sample.
      - record: job_name:cputimed_cpu_seconds:mean5m
        expr: |
          sum by (job, class, method, name) (rate(cputimed_cpu_seconds_sum[5m]) or rate(cputimed_cpu_milliseconds_sum[5m]) / 1000)
          / (sum by (job, class, method, name) (rate(cputimed_cpu_seconds_count[5m]) or rate(cputimed_cpu_milliseconds_count[5m])) > 0)

      - record: job_name:cputimed_wall_seconds:mean5m
        expr: |
          sum by (job, class, method, name) (rate(cputimed_wall_seconds_sum[5m]) or rate(cputimed_wall_milliseconds_sum[5m]) / 1000)
          / (job_name:cputimed_calls:rate5m > 0)

      # A ratio of means, so that calls whose CPU time could not be measured do not look like waiting.
      - record: job_name:cputimed_cpu_per_wall:ratio5m
        expr: job_name:cputimed_cpu_seconds:mean5m / (job_name:cputimed_wall_seconds:mean5m > 0)

      - record: job_name:cputimed_allocated_bytes:mean5m
        expr: |
          sum by (job, class, method, name) (rate(cputimed_allocated_bytes_total[5m]))
          / (sum by (job, class, method, name) (rate(cputimed_cpu_seconds_count[5m]) or rate(cputimed_cpu_milliseconds_count[5m])) > 0)

      # CPU time per call moves with the machine and the compiler. Allocation per call moves with the code.
      - alert: CpuTimedAllocationPerCallRegressed
        expr: |
          job_name:cputimed_allocated_bytes:mean5m
            > 1.5 * avg_over_time(job_name:cputimed_allocated_bytes:mean5m[1h] offset 30m)
          and job_name:cputimed_allocated_bytes:mean5m * job_name:cputimed_calls:rate5m > 1e6
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.name }} allocates over 1.5 times as much per call as it did."

      # The second half catches an incident before a young process's first scrape. A gap in a series says nothing of its age.
      - alert: CpuTimedIncident
        expr: |
          increase(cputimed_incidents_total[10m]) > 0
          or (
            max without () (last_over_time(cputimed_incidents_total[10m])) > 0
            and on (job, instance) (
              time() - last_over_time(process_start_time_seconds[10m]) < 600
              or time() - last_over_time(process_start_time_milliseconds[10m]) / 1000 < 600
            )
          )
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.instance }} has had an incident of the kind {{ $labels.kind }}. Its log names the report."

      - alert: CpuTimedCpuPerCallRegressed
        expr: |
          job_name:cputimed_cpu_seconds:mean5m
            > 1.5 * avg_over_time(job_name:cputimed_cpu_seconds:mean5m[1h] offset 30m)
          and job_name:cputimed_cpu_seconds:mean5m * job_name:cputimed_calls:rate5m > 0.01
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.name }} takes over 1.5 times its earlier CPU time per call."

      - alert: CpuTimedMethodBeganToWait
        expr: |
          job_name:cputimed_cpu_per_wall:ratio5m
            < 0.5 * avg_over_time(job_name:cputimed_cpu_per_wall:ratio5m[1h] offset 30m)
          and job_name:cputimed_wall_seconds:mean5m
            > 2 * avg_over_time(job_name:cputimed_wall_seconds:mean5m[1h] offset 30m)
          and job_name:cputimed_wall_seconds:mean5m * job_name:cputimed_calls:rate5m > 0.01
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.name }} takes over twice as long as before, and the extra is not CPU time."

      # Both include nested calls, so their ratio holds although neither sum does.
      - alert: CpuTimedShortOfProcessors
        expr: |
          sum by (job, instance) (rate(cputimed_wait_seconds_total{reason="processor"}[5m])) > 0.05
          and sum by (job, instance) (rate(cputimed_wait_seconds_total{reason="processor"}[5m]))
            > 0.5 * sum by (job, instance) (rate(cputimed_cpu_seconds_sum[5m]) or rate(cputimed_cpu_milliseconds_sum[5m]) / 1000)
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: "Calls on {{ $labels.instance }} spend over a third of their runnable time waiting for a processor."

      # An instance that is short of threads fails scrapes, which must not end this alert.
      - alert: CpuTimedCallHoldsAThread
        expr: max by (job, instance, name) (last_over_time(cputimed_open_longest_seconds[3m])) > 120
        for: 1m
        labels:
          severity: warning
        annotations:
          summary: "A call of {{ $labels.name }} has held a thread on {{ $labels.instance }} for minutes."

      - alert: CpuTimedReleaseIsDearer
        expr: max by (job, release) (last_over_time(cputimed_release_dearer[3m])) > 0
        for: 4m
        labels:
          severity: warning
        annotations:
          summary: "Release {{ $labels.release }} has made routes or jobs dearer. Its page names them, and the cause."

      - alert: CpuTimedOverheadIsHigh
        expr: |
          sum by (job, instance) (rate(cputimed_overhead_seconds_total[5m]))
            / (sum by (job, instance) (rate(cputimed_threads_cpu_seconds_total[5m])) > 0.1) > 0.05
        for: 15m
        labels:
          severity: info
        annotations:
          summary: "Timing takes over 5% of the CPU time on {{ $labels.instance }}. Its page says what costs most."

      - alert: CpuTimedLimitIsFolding
        expr: sum by (job, limit) (increase(cputimed_limit_folded_total[10m])) > 0
        for: 15m
        labels:
          severity: info
        annotations:
          summary: "cputimed.limits.{{ $labels.limit }} is folding calls into 'other'."
