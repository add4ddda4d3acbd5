# For `promtool test rules`: the alerts whose expressions are more than a threshold.
rule_files: [../../../../deploy/helm/files/alerts.yaml]
tests:
  - name: a service is down only when all of its replicas are
    interval: 1m
    input_series:
      - {series: 'up{job="auth-gateway", instance="a"}', values: 0x10}
      - {series: 'up{job="auth-gateway", instance="b"}', values: 1x10}
      - {series: 'up{job="registry-service", instance="c"}', values: 1x10}
      - {series: 'up{job="token-service", instance="d"}', values: 0x10}
      - {series: 'up{job="webhook-service", instance="e"}', values: 1x10}
    alert_rule_test:
      - alertname: GatehouseServiceDown
        eval_time: 5m
        exp_alerts:
          - exp_labels: {job: token-service, severity: critical}
            exp_annotations: {summary: No replica of token-service answers.}
  - name: errors count as a share of the requests
    interval: 1m
    input_series:
      - {series: 'gatehouse_http_requests_seconds_count{job="auth-gateway", status="2xx"}', values: 0+900x15}
      - {series: 'gatehouse_http_requests_seconds_count{job="auth-gateway", status="5xx"}', values: 0+100x15}
      - {series: 'gatehouse_http_requests_seconds_count{job="token-service", status="2xx"}', values: 0+9900x15}
      - {series: 'gatehouse_http_requests_seconds_count{job="token-service", status="5xx"}', values: 0+100x15}
    alert_rule_test:
      - alertname: GatehouseErrors
        eval_time: 12m
        exp_alerts:
          - exp_labels: {job: auth-gateway, severity: critical}
            exp_annotations: {summary: auth-gateway fails more than 5% of its requests.}
  - name: the replica that has lost Kafka is named
    interval: 1m
    input_series:
      - {series: 'gatehouse_kafka_up{job="token-service", instance="b"}', values: 1x10}
      - {series: 'gatehouse_kafka_up{job="webhook-service", instance="c"}', values: 0x10}
    alert_rule_test:
      - alertname: GatehouseKafkaAway
        eval_time: 5m
        exp_alerts:
          - exp_labels: {job: webhook-service, instance: c, severity: critical}
            exp_annotations: {summary: webhook-service gets no answer from Kafka.}
  - name: one record that stays unread is enough
    interval: 1m
    input_series:
      - {series: 'gatehouse_consumer_age_seconds{job="token-service", channel="apps", instance="a"}', values: 0+60x10}
      - {series: 'gatehouse_consumer_age_seconds{job="token-service", channel="apps", instance="b"}', values: 0x10}
      - {series: 'gatehouse_consumer_age_seconds{job="webhook-service", channel="published"}', values: 5x10}
    alert_rule_test:
      - alertname: GatehouseConsumerStuck
        eval_time: 8m
        exp_alerts:
          - exp_labels: {job: token-service, channel: apps, severity: critical}
            exp_annotations: {summary: token-service has left a record of apps unread for minutes.}
