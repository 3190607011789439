# promtool test rules rules-test.yml
# Each method gets 600 calls a minute of 10 ms, all CPU, for 90 minutes. Then something changes.
rule_files:
  - rules.yml

evaluation_interval: 1m

tests:
  - name: allocation per call doubles on one route, and CPU time drifts on another
    interval: 1m
    input_series:
      - {series: 'cputimed_wall_seconds_count{job="shop", name="a"}', values: 0+600x120}
      - {series: 'cputimed_cpu_seconds_count{job="shop", name="a"}', values: 0+600x120}
      - {series: 'cputimed_allocated_bytes_total{job="shop", name="a"}', values: 0+100000000x90 9200000000+200000000x29}
      - {series: 'cputimed_wall_seconds_count{job="shop", name="b"}', values: 0+600x120}
      - {series: 'cputimed_cpu_seconds_count{job="shop", name="b"}', values: 0+600x120}
      - {series: 'cputimed_cpu_seconds_sum{job="shop", name="b"}', values: 0+6x90 549+9x29}
      - {series: 'cputimed_allocated_bytes_total{job="shop", name="b"}', values: 0+100000000x120}
    alert_rule_test:
      - {eval_time: 89m, alertname: CpuTimedAllocationPerCallRegressed}
      - eval_time: 110m
        alertname: CpuTimedAllocationPerCallRegressed
        exp_alerts:
          - exp_labels: {job: shop, name: a, severity: warning}
            exp_annotations: {summary: a allocates over 1.5 times as much per call as it did.}

  - name: an incident, and one before the first scrape
    interval: 1m
    input_series:
      - {series: 'cputimed_incidents_total{instance="a", kind="queue"}', values: 0x20 1x40}
      - {series: 'cputimed_incidents_total{instance="b", kind="heap"}', values: _x40 1x20}
      - {series: 'process_start_time_seconds{instance="b"}', values: _x40 2340x20}
    alert_rule_test:
      - {eval_time: 19m, alertname: CpuTimedIncident}
      - eval_time: 22m
        alertname: CpuTimedIncident
        exp_alerts:
          - exp_labels: {instance: a, kind: queue, severity: warning}
            exp_annotations: {summary: a has had an incident of the kind queue. Its log names the report.}
      - eval_time: 42m
        alertname: CpuTimedIncident
        exp_alerts:
          - exp_labels: {instance: b, kind: heap, severity: warning}
            exp_annotations: {summary: b has had an incident of the kind heap. Its log names the report.}
      - {eval_time: 55m, alertname: CpuTimedIncident}

  - name: CPU per call doubles
    interval: 1m
    input_series:
      - {series: 'cputimed_wall_seconds_count{job="shop", name="a"}', values: 0+600x120}
      - {series: 'cputimed_cpu_seconds_count{job="shop", name="a"}', values: 0+600x120}
      - {series: 'cputimed_wall_seconds_sum{job="shop", name="a"}', values: 0+6x90 552+12x29}
      - {series: 'cputimed_cpu_seconds_sum{job="shop", name="a"}', values: 0+6x90 552+12x29}
    alert_rule_test:
      - {eval_time: 89m, alertname: CpuTimedCpuPerCallRegressed}
      - eval_time: 110m
        alertname: CpuTimedCpuPerCallRegressed
        exp_alerts:
          - exp_labels: {job: shop, name: a, severity: warning}
            exp_annotations: {summary: a takes over 1.5 times its earlier CPU time per call.}
      - {eval_time: 110m, alertname: CpuTimedMethodBeganToWait}

  - name: wall time triples and CPU time stays
    interval: 1m
    input_series:
      - {series: 'cputimed_wall_seconds_count{job="shop", name="a"}', values: 0+600x120}
      - {series: 'cputimed_cpu_seconds_count{job="shop", name="a"}', values: 0+600x120}
      - {series: 'cputimed_wall_seconds_sum{job="shop", name="a"}', values: 0+6x90 558+18x29}
      - {series: 'cputimed_cpu_seconds_sum{job="shop", name="a"}', values: 0+6x120}
    alert_rule_test:
      - {eval_time: 89m, alertname: CpuTimedMethodBeganToWait}
      - eval_time: 110m
        alertname: CpuTimedMethodBeganToWait
        exp_alerts:
          - exp_labels: {job: shop, name: a, severity: warning}
            exp_annotations: {summary: "a takes over twice as long as before, and the extra is not CPU time."}
      - {eval_time: 110m, alertname: CpuTimedCpuPerCallRegressed}

  - name: traffic triples at the same cost per call
    interval: 1m
    input_series:
      - {series: 'cputimed_wall_seconds_count{job="shop", name="a"}', values: 0+600x90 55800+1800x29}
      - {series: 'cputimed_cpu_seconds_count{job="shop", name="a"}', values: 0+600x90 55800+1800x29}
      - {series: 'cputimed_wall_seconds_sum{job="shop", name="a"}', values: 0+6x90 558+18x29}
      - {series: 'cputimed_cpu_seconds_sum{job="shop", name="a"}', values: 0+6x90 558+18x29}
    alert_rule_test:
      - {eval_time: 110m, alertname: CpuTimedCpuPerCallRegressed}
      - {eval_time: 110m, alertname: CpuTimedMethodBeganToWait}

  - name: CPU time stops being measured while wall time triples
    interval: 1m
    input_series:
      - {series: 'cputimed_wall_seconds_count{job="shop", name="a"}', values: 0+600x120}
      - {series: 'cputimed_cpu_seconds_count{job="shop", name="a"}', values: 0+600x90 54000+0x29}
      - {series: 'cputimed_wall_seconds_sum{job="shop", name="a"}', values: 0+6x90 558+18x29}
      - {series: 'cputimed_cpu_seconds_sum{job="shop", name="a"}', values: 0+6x90 540+0x29}
    alert_rule_test:
      - {eval_time: 110m, alertname: CpuTimedMethodBeganToWait}

  - name: one limit keeps folding and another folded once
    interval: 1m
    input_series:
      - {series: 'cputimed_limit_folded_total{job="shop", limit="tag-values"}', values: 0+5x30}
      - {series: 'cputimed_limit_folded_total{job="shop", limit="exceptions"}', values: 0 0 1+0x28}
    alert_rule_test:
      - {eval_time: 10m, alertname: CpuTimedLimitIsFolding}
      - eval_time: 20m
        alertname: CpuTimedLimitIsFolding
        exp_alerts:
          - exp_labels: {job: shop, limit: tag-values, severity: info}
            exp_annotations: {summary: "cputimed.limits.tag-values is folding calls into 'other'."}

  - name: one instance is short of processors, and another waits for I/O
    interval: 1m
    input_series:
      - {series: 'cputimed_cpu_seconds_sum{job="shop", instance="a"}', values: 0+6x60}
      - {series: 'cputimed_wait_seconds_total{job="shop", instance="a", reason="processor"}', values: 0+1x30 39+9x29}
      - {series: 'cputimed_cpu_seconds_sum{job="shop", instance="b"}', values: 0+6x60}
      - {series: 'cputimed_wait_seconds_total{job="shop", instance="b", reason="io"}', values: 0+60x60}
    alert_rule_test:
      - {eval_time: 29m, alertname: CpuTimedShortOfProcessors}
      - eval_time: 50m
        alertname: CpuTimedShortOfProcessors
        exp_alerts:
          - exp_labels: {job: shop, instance: a, severity: warning}
            exp_annotations: {summary: Calls on a spend over a third of their runnable time waiting for a processor.}

  - name: timing is dear on one instance, cheap on another, and much of a third that idles
    interval: 1m
    input_series:
      - {series: 'cputimed_overhead_seconds_total{job="shop", instance="a"}', values: 0+6x30}
      - {series: 'cputimed_threads_cpu_seconds_total{job="shop", instance="a", pool="http"}', values: 0+60x30}
      - {series: 'cputimed_overhead_seconds_total{job="shop", instance="b"}', values: 0+2x30}
      - {series: 'cputimed_threads_cpu_seconds_total{job="shop", instance="b", pool="http"}', values: 0+60x30}
      - {series: 'cputimed_overhead_seconds_total{job="shop", instance="c"}', values: 0+0.2x30}
      - {series: 'cputimed_threads_cpu_seconds_total{job="shop", instance="c", pool="http"}', values: 0+1x30}
    alert_rule_test:
      - {eval_time: 10m, alertname: CpuTimedOverheadIsHigh}
      - eval_time: 25m
        alertname: CpuTimedOverheadIsHigh
        exp_alerts:
          - exp_labels: {job: shop, instance: a, severity: info}
            exp_annotations: {summary: Timing takes over 5% of the CPU time on a. Its page says what costs most.}

  - name: one call hangs, and another ends within two minutes
    interval: 1m
    input_series:
      - {series: 'cputimed_open_longest_seconds{job="shop", instance="a", name="GET /report"}', values: 0+60x10}
      - {series: 'cputimed_open_longest_seconds{job="shop", instance="a", name="Index.rebuild"}', values: 0 50 110 0 50 110 0}
    alert_rule_test:
      - {eval_time: 2m, alertname: CpuTimedCallHoldsAThread}
      - eval_time: 5m
        alertname: CpuTimedCallHoldsAThread
        exp_alerts:
          - exp_labels: {job: shop, instance: a, name: GET /report, severity: warning}
            exp_annotations: {summary: A call of GET /report has held a thread on a for minutes.}

  - name: a healthy instance misses a scrape, and another restarts
    interval: 1m
    input_series:
      - {series: 'cputimed_wall_seconds_count{job="shop", instance="missed", name="a"}', values: 0+600x99 stale 60600+600x38}
      - {series: 'cputimed_cpu_seconds_count{job="shop", instance="missed", name="a"}', values: 0+600x99 stale 60600+600x38}
      - {series: 'cputimed_wall_seconds_sum{job="shop", instance="missed", name="a"}', values: 0+6x99 stale 606+6x38}
      - {series: 'cputimed_cpu_seconds_sum{job="shop", instance="missed", name="a"}', values: 0+6x99 stale 606+6x38}
      - {series: 'cputimed_allocated_bytes_total{job="shop", instance="missed", name="a"}', values: 0+100000000x99 stale 10100000000+100000000x38}
      - {series: 'cputimed_wait_seconds_total{job="shop", instance="missed", name="a", reason="processor"}', values: 0+1x99 stale 101+1x38}
      - {series: 'cputimed_overhead_seconds_total{job="shop", instance="missed"}', values: 0+1x99 stale 101+1x38}
      - {series: 'cputimed_threads_cpu_seconds_total{job="shop", instance="missed", pool="http"}', values: 0+60x99 stale 6060+60x38}
      - {series: 'cputimed_wall_seconds_count{job="shop", instance="restarted", name="a"}', values: 0+600x99 stale 0+600x38}
      - {series: 'cputimed_cpu_seconds_count{job="shop", instance="restarted", name="a"}', values: 0+600x99 stale 0+600x38}
      - {series: 'cputimed_wall_seconds_sum{job="shop", instance="restarted", name="a"}', values: 0+6x99 stale 0+6x38}
      - {series: 'cputimed_cpu_seconds_sum{job="shop", instance="restarted", name="a"}', values: 0+6x99 stale 0+6x38}
      - {series: 'cputimed_allocated_bytes_total{job="shop", instance="restarted", name="a"}', values: 0+100000000x99 stale 0+100000000x38}
      - {series: 'cputimed_wait_seconds_total{job="shop", instance="restarted", name="a", reason="processor"}', values: 0+1x99 stale 0+1x38}
      - {series: 'cputimed_overhead_seconds_total{job="shop", instance="restarted"}', values: 0+1x99 stale 0+1x38}
      - {series: 'cputimed_threads_cpu_seconds_total{job="shop", instance="restarted", pool="http"}', values: 0+60x99 stale 0+60x38}
      - {series: 'cputimed_incidents_total{job="shop", instance="missed", kind="cpu"}', values: 0x20 1x78 stale 1x38}
      - {series: 'cputimed_incidents_total{job="shop", instance="restarted", kind="cpu"}', values: 0x20 1x78 stale 0x38}
      - {series: 'process_start_time_seconds{job="shop", instance="missed"}', values: 0x99 stale 0x38}
      - {series: 'process_start_time_seconds{job="shop", instance="restarted"}', values: 0x99 stale 6030x38}
      - {series: 'cputimed_limit_folded_total{job="shop", instance="missed", limit="names"}', values: 0x20 9x78 stale 9x38}
      - {series: 'cputimed_limit_folded_total{job="shop", instance="restarted", limit="names"}', values: 0x20 9x78 stale 0x38}
      - {series: 'cputimed_open_longest_seconds{job="shop", instance="restarted", name="a"}', values: 0x98 100 stale}
    promql_expr_test:
      - expr: count_over_time(ALERTS[70m])
        eval_time: 139m
      - expr: min_over_time(job_name:cputimed_cpu_seconds:mean5m[70m]) > bool 0.0099 and max_over_time(job_name:cputimed_cpu_seconds:mean5m[70m]) < 0.0101
        eval_time: 139m
        exp_samples:
          - {labels: '{job="shop", name="a"}', value: 1}

  - name: a failed scrape ends no alert, and a restart hides no incident
    interval: 1m
    input_series:
      - {series: 'cputimed_open_longest_seconds{instance="a", name="GET /report"}', values: 0+60x21 stale 1380+60x5}
      - {series: 'cputimed_incidents_total{instance="a", kind="stuck"}', values: 0x19 1 1 stale 1x5}
      - {series: 'cputimed_incidents_total{instance="b", kind="heap"}', values: 1x19 stale 1x7}
      - {series: 'process_start_time_seconds{instance="b"}', values: 0x19 stale 1210x7}
    alert_rule_test:
      - eval_time: 22m
        alertname: CpuTimedCallHoldsAThread
        exp_alerts:
          - exp_labels: {instance: a, name: GET /report, severity: warning}
            exp_annotations: {summary: A call of GET /report has held a thread on a for minutes.}
      - eval_time: 22m
        alertname: CpuTimedIncident
        exp_alerts:
          - exp_labels: {instance: a, kind: stuck, severity: warning}
            exp_annotations: {summary: a has had an incident of the kind stuck. Its log names the report.}
          - exp_labels: {instance: b, kind: heap, severity: warning}
            exp_annotations: {summary: b has had an incident of the kind heap. Its log names the report.}

  - name: over OTLP, timers are in milliseconds and there is no instance
    interval: 1m
    input_series:
      - {series: 'cputimed_cpu_milliseconds_count{job="shop", name="a"}', values: 0+600x10}
      - {series: 'cputimed_cpu_milliseconds_sum{job="shop", name="a"}', values: 0+6000x10}
    promql_expr_test:
      - expr: job_name:cputimed_cpu_seconds:mean5m
        eval_time: 10m
        exp_samples:
          - {labels: 'job_name:cputimed_cpu_seconds:mean5m{job="shop", name="a"}', value: 0.01}

  - name: a canary that stays dearer raises an alert, and one that was so for a moment does not
    interval: 1m
    input_series:
      - {series: 'cputimed_release_dearer{job="shop", instance="a", release="1.1"}', values: 0 0 2x8}
      - {series: 'cputimed_release_dearer{job="shop", instance="b", release="1.0"}', values: 0x6 1 0 0 0}
    alert_rule_test:
      - eval_time: 8m
        alertname: CpuTimedReleaseIsDearer
        exp_alerts:
          - exp_labels: {job: shop, release: "1.1", severity: warning}
            exp_annotations: {summary: "Release 1.1 has made routes or jobs dearer. Its page names them, and the cause."}
