# Prometheus rules. They expect each service's name as its job. docs/operations.md says what to do about each.
groups:
  - name: gatehouse
    rules:
      - alert: GatehouseServiceDown
        expr: |
          max by (job) (up{job=~"auth-gateway|(registry|token|webhook|social)-service"}) == 0
            or absent(up{job="auth-gateway"}) or absent(up{job="registry-service"})
            or absent(up{job="token-service"}) or absent(up{job="webhook-service"})
        for: 2m
        labels: {severity: critical}
        annotations: {summary: "No replica of {{ $labels.job }} answers."}
      - alert: GatehouseErrors
        expr: |
          sum by (job) (rate(gatehouse_http_requests_seconds_count{status="5xx"}[5m]))
            > 0.05 * sum by (job) (rate(gatehouse_http_requests_seconds_count[5m]))
        for: 5m
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.job }} fails more than 5% of its requests."}
      - alert: GatehouseSheddingLoad
        expr: sum by (job) (rate(gatehouse_http_shed_total[2m])) > 0
        for: 5m
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.job }} is turning requests away."}
      - alert: GatehouseDatabaseAway
        expr: min by (job) (gatehouse_database_up) == 0
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.job }} cannot write to PostgreSQL."}
      - alert: GatehouseRedisAway
        expr: min(gatehouse_redis_up) == 0
        for: 1m
        labels: {severity: critical}
        annotations: {summary: A service cannot write to Redis.}
      - alert: GatehouseKafkaAway
        expr: gatehouse_kafka_up == 0
        for: 2m
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.job }} gets no answer from Kafka."}
      - alert: GatehouseOutboxStuck
        expr: max by (job) (gatehouse_outbox_age_seconds) > 60
        for: 2m
        labels: {severity: warning}
        annotations: {summary: "The events of {{ $labels.job }} are not reaching Kafka."}
      - alert: GatehouseConsumerBehind
        expr: sum by (job, channel) (gatehouse_consumer_lag) > 10000
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.job }} is {{ $value }} records behind on {{ $labels.channel }}."}
      - alert: GatehouseConsumerStuck
        expr: max by (job, channel) (gatehouse_consumer_age_seconds) > 120
        for: 3m
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.job }} has left a record of {{ $labels.channel }} unread for minutes."}
      - alert: GatehouseFanOutSlow
        expr: max(gatehouse_fanout_age_seconds) > 900
        for: 5m
        labels: {severity: warning}
        annotations: {summary: A public event has not reached all its subscribers in a quarter of an hour.}
      - alert: GatehouseCopiesMended
        expr: sum by (follower) (increase(gatehouse_copies_mended_total[30m])) > 0
        labels: {severity: warning}
        annotations: {summary: "The apps or grants in {{ $labels.follower }} differed from the registry's."}
      - alert: GatehouseDeliveriesLate
        expr: max(gatehouse_delivery_queue_age_seconds) > 300
        for: 10m
        labels: {severity: warning}
        annotations: {summary: A delivery has been due for more than five minutes.}
      - alert: GatehouseEventsRefused
        expr: sum(increase(gatehouse_events_consumed_total{outcome="dead_lettered"}[15m])) > 0
        labels: {severity: warning}
        annotations: {summary: Records have gone to the dead-letter topic.}
      - alert: GatehouseSecretsUnderOldKey
        expr: max by (job) (gatehouse_secrets_stale) > 0
        for: 1h
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.job }} holds secrets that it has not re-encrypted."}
