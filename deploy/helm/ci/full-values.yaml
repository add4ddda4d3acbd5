# Every part of the chart turned on.
publicUrl: https://api.example.com
image:
  repository: registry.example.com/gatehouse
  pullSecrets: [registry]
labels: {example.com/team: platform}
restoredFrom: "2030-01-31T12:00:00Z"
database:
  url: postgresql://postgres.example.com:5432/gatehouse
  caSecret: postgres-ca
  transactionPooling: true
redis:
  mode: sentinel
  caSecret: redis-ca
kafka:
  bootstrapServers: kafka.example.com:9093
  caSecret: kafka-ca
  saslMechanism: OAUTHBEARER
  oauth:
    tokenEndpoint: https://login.example.com/oauth2/token
  topics:
    job:
      podLabels: {sidecar.istio.io/inject: "false"}
smtp: {host: smtp.example.com, from: Example <alerts@example.com>, user: gatehouse}
settings:
  GATEHOUSE_LIMITS_APP_REQUESTS: 1000000
  GATEHOUSE_TRACING_ENDPOINT: http://collector.monitoring:4318/v1/traces
catalog:
  eventTypes:
    - {name: note.created, description: A note was written}
defaults:
  podLabels: {sidecar.istio.io/inject: "true"}
  serviceAccount:
    create: true
    annotations: {example.com/role: gatehouse}
  affinity:
    nodeAffinity:
      requiredDuringSchedulingIgnoredDuringExecution:
        nodeSelectorTerms:
          - matchExpressions: [{key: kubernetes.io/arch, operator: In, values: [amd64]}]
  topologySpreadConstraints:
    - {topologyKey: topology.kubernetes.io/zone, maxSkew: 2, whenUnsatisfiable: DoNotSchedule}
  extraVolumes:
    - {name: trust, configMap: {name: company-trust}}
  extraVolumeMounts:
    - {name: trust, mountPath: /etc/trust, readOnly: true}
  fixedUser: false
  podSecurityContext: {fsGroupChangePolicy: OnRootMismatch}
  containerSecurityContext: {privileged: false}
  terminationGracePeriodSeconds: 70
services:
  auth-gateway:
    labels: {example.com/tier: edge}
    maxReplicas: 30
    settings:
      GATEHOUSE_ROUTES_NOTES_PREFIX: /api/v1/notes
      GATEHOUSE_ROUTES_NOTES_UPSTREAM: http://notes.platform:8080
  registry-service:
    maxReplicas: 2
    imageDigest: sha256:0123456789abcdef0123456789abcdef0123456789abcdef0123456789abcdef
  token-service:
    secrets: [GATEHOUSE_CLIENTS_NOTES_SECRET]
  webhook-service:
    settings:
      GATEHOUSE_DATABASE_URL: postgresql://webhooks.example.com:5432/webhooks
    secretKeys: {GATEHOUSE_DATABASE_PASSWORD: WEBHOOK_DATABASE_PASSWORD}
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
