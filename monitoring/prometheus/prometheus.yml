global:
  scrape_interval: 5s
  evaluation_interval: 15s

rule_files:
  - rules.yml

scrape_configs:
  - job_name: shop
    metrics_path: /actuator/prometheus
    # Compose's DNS answers with one address for each instance of the service.
    dns_sd_configs:
      - names: [demo]
        type: A
        port: 8080
        refresh_interval: 10s
