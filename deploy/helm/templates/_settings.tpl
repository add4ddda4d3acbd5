{{/* The variables of one service, before the user's own. Takes (list $ name). */}}
{{- define "gatehouse.settings" -}}
{{- $root := first . -}}
{{- $name := last . -}}
{{- $values := $root.Values -}}
GATEHOUSE_PUBLIC_URL: {{ quote $values.publicUrl }}
GATEHOUSE_TOKEN_URLS: http://{{ include "gatehouse.name" (list $root "token-service") }}:8080
{{- if has $name (list "auth-gateway" "registry-service") }}
GATEHOUSE_WEBHOOK_URLS: http://{{ include "gatehouse.name" (list $root "webhook-service") }}:8080
{{- end }}
{{- if eq $name "auth-gateway" }}
GATEHOUSE_REGISTRY_URLS: http://{{ include "gatehouse.name" (list $root "registry-service") }}:8080
{{- with $values.ingress.trustedProxies }}
GATEHOUSE_TRUSTED_PROXIES: {{ join "," . | quote }}
{{- end }}
{{- if (get $values.services "social-service").enabled }}
{{ include "gatehouse.socialRoutes" $root }}
{{- end }}
{{- end }}
{{- if eq $name "social-service" }}
GATEHOUSE_INTERNAL_URLS: http://{{ include "gatehouse.name" (list $root "auth-gateway-internal") }}:8081
{{- end }}
{{- if eq $name "webhook-service" }}
{{- include "gatehouse.smtp" ($values.smtp | default dict) }}
{{- end }}
{{- with $values.restoredFrom }}
GATEHOUSE_RESTORED_FROM: {{ quote . }}
{{- end }}
{{- if $values.catalog }}
GATEHOUSE_CATALOG_FILE: /etc/gatehouse/catalog/catalog.json
{{- end }}
{{- if has $name (list "auth-gateway" "token-service") }}
{{ include "gatehouse.redis" $values.redis }}
{{- end }}
{{ include "gatehouse.database" $values.database }}
GATEHOUSE_KAFKA_BOOTSTRAP_SERVERS: {{ quote $values.kafka.bootstrapServers }}
GATEHOUSE_KAFKA_TOPIC_PREFIX: {{ quote $values.kafka.topicPrefix }}
{{ include "gatehouse.kafkaSecurity" $values.kafka }}
{{- end }}

{{/* The keys of the Secret that one service needs. Takes (list $ name). */}}
{{- define "gatehouse.secrets" -}}
{{- $values := (first .).Values -}}
{{- $needs := dict
  "auth-gateway" (list "ENCRYPTION_KEYS" "REDIS_URL" "GATEWAY_CLIENT_SECRET" "OPERATOR_KEY" "ATPROTO_CLIENT_KEYS")
  "registry-service" (list "REGISTRY_CLIENT_SECRET")
  "token-service" (list "ENCRYPTION_KEYS" "REDIS_URL" "GATEWAY_CLIENT_SECRET" "REGISTRY_CLIENT_SECRET")
  "webhook-service" (list "ENCRYPTION_KEYS")
  "social-service" (list "ENCRYPTION_KEYS") -}}
- {name: GATEHOUSE_DATABASE_PASSWORD}
{{- range get $needs (last .) }}
- {name: GATEHOUSE_{{ . }}}
{{- end }}
{{- if $values.kafka.saslMechanism }}
- {name: KAFKA_SASL_JAAS_CONFIG}
{{- end }}
{{- if and (eq (last .) "webhook-service") ($values.smtp | default dict).user }}
- {name: GATEHOUSE_SMTP_PASSWORD}
{{- end }}
{{- if eq (last .) "social-service" }}
- {name: GATEHOUSE_SOCIAL_CLIENT_SECRET}
{{- else if and (eq (last .) "token-service") (get $values.services "social-service").enabled }}
- {name: GATEHOUSE_CLIENTS_SOCIAL_SECRET, key: GATEHOUSE_SOCIAL_CLIENT_SECRET}
{{- end }}
{{- end }}

{{- define "gatehouse.database" -}}
GATEHOUSE_DATABASE_URL: {{ quote .url }}
GATEHOUSE_DATABASE_USER: {{ quote .user }}
{{- if .transactionPooling }}
GATEHOUSE_DATABASE_TRANSACTION_POOLING: true
{{- end }}
{{- if .caSecret }}
{{- /* Not as part of a JDBC URL: a service may be given another database than this one. */}}
QUARKUS_DATASOURCE_JDBC_ADDITIONAL_JDBC_PROPERTIES_SSLMODE: verify-full
QUARKUS_DATASOURCE_JDBC_ADDITIONAL_JDBC_PROPERTIES_SSLROOTCERT: /etc/gatehouse/database/ca.crt
QUARKUS_DATASOURCE_REACTIVE_POSTGRESQL_SSL_MODE: verify-full
QUARKUS_DATASOURCE_REACTIVE_HOSTNAME_VERIFICATION_ALGORITHM: HTTPS
QUARKUS_DATASOURCE_REACTIVE_TRUST_CERTIFICATE_PEM: true
QUARKUS_DATASOURCE_REACTIVE_TRUST_CERTIFICATE_PEM_CERTS: /etc/gatehouse/database/ca.crt
{{- end }}
{{- end }}

{{- define "gatehouse.smtp" -}}
{{- if and .host .from }}
{{- $security := .security | default "starttls" }}
GATEHOUSE_SMTP_HOST: {{ quote .host }}
GATEHOUSE_SMTP_PORT: {{ .port | default 587 }}
GATEHOUSE_SMTP_FROM: {{ quote .from }}
GATEHOUSE_SMTP_START_TLS: {{ eq $security "starttls" | ternary "required" "disabled" }}
GATEHOUSE_SMTP_TLS: {{ eq $security "tls" }}
{{- with .user }}
GATEHOUSE_SMTP_USER: {{ quote . }}
{{- end }}
{{- else if or .host .from .user }}
{{- fail "smtp needs both smtp.host and smtp.from" }}
{{- end }}
{{- end }}

{{- define "gatehouse.redis" -}}
QUARKUS_REDIS_CLIENT_TYPE: {{ .mode }}
{{- if eq .mode "sentinel" }}
QUARKUS_REDIS_MASTER_NAME: {{ quote .masterName }}
QUARKUS_REDIS_AUTO_FAILOVER: true
{{- /* The connection that listens for a failover is silent until there is one. */}}
QUARKUS_REDIS_TCP_READ_IDLE_TIMEOUT: 0s
{{- end }}
{{- if or .tls .caSecret }}
QUARKUS_REDIS_TLS_ENABLED: true
QUARKUS_REDIS_TLS_HOSTNAME_VERIFICATION_ALGORITHM: HTTPS
{{- end }}
{{- if .caSecret }}
QUARKUS_REDIS_TLS_TRUST_CERTIFICATE_PEM: true
QUARKUS_REDIS_TLS_TRUST_CERTIFICATE_PEM_CERTS: /etc/gatehouse/redis/ca.crt
{{- end }}
{{- end }}

{{- define "gatehouse.kafkaSecurity" -}}
KAFKA_SECURITY_PROTOCOL: {{ if .saslMechanism }}SASL_{{ end }}{{ if or .tls .caSecret }}SSL{{ else }}PLAINTEXT{{ end }}
{{- with .saslMechanism }}
KAFKA_SASL_MECHANISM: {{ . }}
{{- end }}
{{- $oauth := .oauth | default dict }}
{{- $given := or $oauth.tokenEndpoint $oauth.loginCallbackHandler }}
{{- if eq .saslMechanism "OAUTHBEARER" }}
{{- $kafkasOwn := "org.apache.kafka.common.security.oauthbearer.OAuthBearerLoginCallbackHandler" }}
{{- $handler := $oauth.loginCallbackHandler | default $kafkasOwn }}
KAFKA_SASL_LOGIN_CALLBACK_HANDLER_CLASS: {{ quote $handler }}
{{- if $oauth.tokenEndpoint }}
KAFKA_SASL_OAUTHBEARER_TOKEN_ENDPOINT_URL: {{ quote $oauth.tokenEndpoint }}
{{- else if eq $handler $kafkasOwn }}
{{- fail "kafka.saslMechanism OAUTHBEARER needs kafka.oauth.tokenEndpoint" }}
{{- end }}
{{- else if $given }}
{{- fail "kafka.oauth needs kafka.saslMechanism OAUTHBEARER" }}
{{- end }}
{{- if .caSecret }}
KAFKA_SSL_TRUSTSTORE_TYPE: PEM
KAFKA_SSL_TRUSTSTORE_LOCATION: /etc/gatehouse/kafka/ca.crt
{{- end }}
{{- end }}

{{/* All that the gateway knows of social-service. */}}
{{- define "gatehouse.socialRoutes" -}}
{{- $url := printf "http://%s:8080" (include "gatehouse.name" (list $ "social-service")) }}
{{- range .Files.Lines "files/social-routes.env" }}
{{- if hasPrefix "GATEHOUSE_" . }}
{{- $setting := splitn "=" 2 . }}
{{ $setting._0 }}: {{ $setting._1 | replace "${SOCIAL_URLS}" $url | replace "${SOCIAL_URL}" $url | quote }}
{{- end }}
{{- end }}
{{- end }}
