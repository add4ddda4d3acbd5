# Every part of the chart turned on.
publicUrl: https://api.example.com
image:
  repository: registry.example.com/gatehouse
  pullSecrets: [registry]
database:
  url: postgresql://postgres.example.com:5432/gatehouse
  caSecret: postgres-ca
redis:
  mode: sentinel
  caSecret: redis-ca
kafka:
  bootstrapServers: kafka.example.com:9093
  caSecret: kafka-ca
  saslMechanism: SCRAM-SHA-512
settings:
  GATEHOUSE_LIMITS_APP_REQUESTS: 1000000
  GATEHOUSE_TRACING_ENDPOINT: http://collector.monitoring:4318/v1/traces
catalog:
  eventTypes:
    - {name: note.created, description: A note was written}
services:
  auth-gateway:
    maxReplicas: 30
    settings:
      GATEHOUSE_ROUTES_NOTES_PREFIX: /api/v1/notes
      GATEHOUSE_ROUTES_NOTES_UPSTREAM: http://notes.platform:8080
  registry-service:
    maxReplicas: 2
  token-service:
    secrets: [GATEHOUSE_CLIENTS_NOTES_SECRET]
  social-service:
    enabled: true
ingress:
  className: nginx
  tlsSecret: api-example-com
  trustedProxies: [10.0.0.0/8]
networkPolicy:
  public:
    - namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: ingress}}
  teamServices:
    - namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: platform}}
  monitoring:
    - namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: monitoring}}
monitoring:
  prometheusOperator: true
  labels: {release: prometheus}
  dashboard: true
