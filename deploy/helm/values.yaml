# docs/chart.md describes these values.

# Where partners and browsers reach the gateway, such as https://api.example.com.
publicUrl: ""

image:
  # A service's image is <repository>/<service>:<tag>.
  repository: ""
  # Empty for the chart's appVersion.
  tag: ""
  pullPolicy: IfNotPresent
  pullSecrets: []

# On every resource and pod.
labels: {}

# After a restore of the database: the time that it was restored to, such as 2030-01-31T12:00:00Z.
restoredFrom: ""

# A Secret that you create. Each service is given only the keys that it needs. See docs/operations.md.
secretName: gatehouse

# Each caSecret below names a Secret whose ca.crt holds the PEM certificates to trust.
database:
  # postgresql://host:5432/database
  url: ""
  user: gatehouse
  # For PgBouncer in transaction mode.
  transactionPooling: false
  # Turns on TLS, and checks the server's certificate and name.
  caSecret: ""

# Its address holds a password, so it is GATEHOUSE_REDIS_URL in the Secret: for Sentinel or Cluster, several with commas.
redis:
  # standalone, sentinel or cluster
  mode: standalone
  masterName: mymaster
  tls: false
  caSecret: ""

kafka:
  bootstrapServers: ""
  topicPrefix: gatehouse
  tls: false
  caSecret: ""
  # PLAIN, SCRAM-SHA-256, SCRAM-SHA-512 or OAUTHBEARER. The Secret then needs KAFKA_SASL_JAAS_CONFIG.
  saslMechanism: ""
  oauth:
    tokenEndpoint: ""
    # Empty for Kafka's own.
    loginCallbackHandler: ""
  # A Job creates those that are missing, before each install and upgrade. It changes no topic that exists.
  topics:
    create: true
    partitions: 12
    replicationFactor: 3
    retentionDays: 7
    # Where the Job's pod differs from `defaults`.
    job: {}

# For alerts to partners. No mail is sent while host is empty.
smtp:
  host: ""
  port: 587
  # starttls, tls (from the first byte, as on port 465) or none
  security: starttls
  # Such as Example <alerts@example.com>.
  from: ""
  # The Secret then needs GATEHOUSE_SMTP_PASSWORD.
  user: ""

# For every service: any variable of docs/configuration.md. These win over the chart's own.
settings: {}

# Scopes, capabilities and event types to add to the built-in catalog.
catalog: {}

# What each service has unless it says otherwise below.
defaults:
  # With no maximum above the minimum, there is no autoscaler.
  minReplicas: 2
  maxReplicas: 10
  targetCpuPercent: 70
  resources:
    requests: {cpu: 500m, memory: 768Mi}
    limits: {memory: 768Mi}
  # Variables for this service alone, and further keys of the Secret to give it.
  settings: {}
  secrets: []
  # Variables to take from a key of another name, as VARIABLE: key.
  secretKeys: {}
  labels: {}
  podLabels: {}
  podAnnotations: {}
  nodeSelector: {}
  tolerations: []
  affinity: {}
  extraVolumes: []
  extraVolumeMounts: []
  # Each is merged over the chart's own.
  podSecurityContext: {}
  containerSecurityContext: {}
  # The defaults of these are in templates/_helpers.tpl:
  #   fixedUser: true, and false where the cluster chooses the user, as OpenShift does
  #   serviceAccount: {create: false, name: "", annotations: {}, automountToken: false}
  #   terminationGracePeriodSeconds: 50
  #   topologySpreadConstraints: over nodes and zones where possible, and [] for none

# Each takes the keys of `defaults`, and imageDigest.
services:
  auth-gateway: {}
  registry-service: {}
  token-service: {}
  webhook-service: {}
  social-service:
    enabled: false

ingress:
  enabled: true
  className: ""
  annotations: {}
  # Empty where TLS ends before the Ingress.
  tlsSecret: ""
  # The networks of the proxies whose X-Forwarded-For is believed. Without them all clients share one address's limits.
  trustedProxies: []

# Each list holds NetworkPolicy peers. Outgoing traffic is not restricted.
networkPolicy:
  enabled: true
  # Who may reach the gateway's public port. Empty for anyone.
  public: []
  # Your own services and proxies, which may reach the gateway's internal port and token-service.
  teamServices: []
  # Who may read health and metrics.
  monitoring: []

monitoring:
  # A PodMonitor and a PrometheusRule.
  prometheusOperator: false
  labels: {}
  # A ConfigMap for Grafana's dashboard sidecar.
  dashboard: false
