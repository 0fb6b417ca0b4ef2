global:
  scrape_interval: 5s
  evaluation_interval: 5s

rule_files:
  - ../examples/alerts.yml

scrape_configs:
  - job_name: ticks
    static_configs:
      # The ports of site.conf, for serve and swat. With your own cluster, list each stream (9405),
      # worker (9404) and archive (9407) as well.
      - targets: ["127.0.0.1:9405", "127.0.0.1:9406"]
