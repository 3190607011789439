apiVersion: 1

providers:
  - name: CpuTimed
    type: file
    options:
      path: /etc/grafana/dashboards
