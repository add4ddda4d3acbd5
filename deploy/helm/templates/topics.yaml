{{- if .Values.kafka.topics.create }}
{{- $kafka := .Values.kafka }}
{{- $settings := set (include "gatehouse.kafkaSecurity" $kafka | fromYaml) "KAFKA_BOOTSTRAP_SERVERS" $kafka.bootstrapServers }}
{{- range $name, $value := .Values.settings }}
{{- if hasPrefix "KAFKA_" $name }}
{{- $settings = set $settings $name $value }}
{{- end }}
{{- end }}
{{- $secrets := empty $kafka.saslMechanism | ternary list (list (dict "name" "KAFKA_SASL_JAAS_CONFIG")) }}
apiVersion: batch/v1
kind: Job
metadata:
  {{- include "gatehouse.metadata" (list $ "topics") | nindent 2 }}
  annotations:
    helm.sh/hook: pre-install,pre-upgrade
    helm.sh/hook-delete-policy: before-hook-creation,hook-succeeded
spec:
  backoffLimit: 3
  template:
    metadata:
      labels:
        {{- include "gatehouse.selector" (list $ "topics") | nindent 8 }}
    spec:
      {{- include "gatehouse.pod" (list $ .Values.defaults) | nindent 6 }}
      restartPolicy: Never
      containers:
        - name: topics
          {{- include "gatehouse.container" (list $ "registry-service") | nindent 10 }}
          resources:
            requests: {cpu: 100m, memory: 256Mi}
            limits: {memory: 256Mi}
          command: [java, -cp, "/app/lib/boot/*:/app/lib/main/*", io.gatehouse.common.events.CreateTopics]
          args:
            - {{ quote $kafka.topicPrefix }}
            - {{ quote $kafka.topics.partitions }}
            - {{ quote $kafka.topics.replicationFactor }}
            - {{ quote $kafka.topics.retentionDays }}
          env:
            {{- include "gatehouse.env" (list $ $settings $secrets) | trim | nindent 12 }}
{{- end }}
