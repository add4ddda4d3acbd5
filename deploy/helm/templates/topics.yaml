{{- if .Values.kafka.topics.create }}
{{- $kafka := .Values.kafka }}
{{- $job := include "gatehouse.job" . | fromJson }}
{{- $settings := include "gatehouse.kafkaSecurity" $kafka | fromYaml }}
{{- $settings = set $settings "GATEHOUSE_KAFKA_BOOTSTRAP_SERVERS" $kafka.bootstrapServers }}
{{- $settings = set $settings "GATEHOUSE_KAFKA_TOPIC_PREFIX" $kafka.topicPrefix }}
{{- $secrets := empty $kafka.saslMechanism | ternary list (list (dict "name" "KAFKA_SASL_JAAS_CONFIG")) }}
{{- $all := include "gatehouse.variables" (list $ $job $settings $secrets) | fromJson }}
{{- /* Of what all services are given, the Job takes what leads it to the same topics. */}}
{{- $own := concat (keys ($job.own.settings | default dict) ($job.own.secretKeys | default dict)) ($job.own.secrets | default list) }}
{{- $variables := dict "settings" (dict) "secrets" (dict) }}
{{- $direct := or (hasKey $all.settings "KAFKA_BOOTSTRAP_SERVERS") (hasKey $all.secrets "KAFKA_BOOTSTRAP_SERVERS") }}
{{- range $kind, $given := $all }}
{{- range $name, $value := $given }}
{{- if and (eq $name "GATEHOUSE_KAFKA_BOOTSTRAP_SERVERS") (not $direct) }}
{{- $_ := set (get $variables $kind) "KAFKA_BOOTSTRAP_SERVERS" $value }}
{{- else if or (hasPrefix "KAFKA_" $name) (has $name $own) (and (eq $kind "secrets") (eq $name "GATEHOUSE_KAFKA_TOPIC_PREFIX")) }}
{{- $_ := set (get $variables $kind) $name $value }}
{{- end }}
{{- end }}
{{- end }}
apiVersion: batch/v1
kind: Job
metadata:
  {{- include "gatehouse.metadata" (list $ "topics" $job.labels) | nindent 2 }}
  annotations:
    helm.sh/hook: pre-install,pre-upgrade
    helm.sh/hook-delete-policy: before-hook-creation,hook-succeeded
spec:
  backoffLimit: 3
  template:
    metadata:
      labels:
        {{- include "gatehouse.labels" (list $ "topics" $job.labels $job.podLabels) | nindent 8 }}
      {{- /* Not those of the defaults: one that injects a sidecar would keep the Job from ending. */}}
      {{- with $job.own.podAnnotations }}
      annotations: {{ toJson . }}
      {{- end }}
    spec:
      {{- include "gatehouse.pod" (list $ "topics" $job) | nindent 6 }}
      restartPolicy: Never
      containers:
        - name: topics
          {{- include "gatehouse.container" (list $ "registry-service" $job) | nindent 10 }}
          resources:
            requests: {cpu: 100m, memory: 256Mi}
            limits: {memory: 256Mi}
          command: [java, -cp, "/app/lib/boot/*:/app/lib/main/*", io.gatehouse.common.events.CreateTopics]
          args:
            - {{ $all.settings.GATEHOUSE_KAFKA_TOPIC_PREFIX | default "$(GATEHOUSE_KAFKA_TOPIC_PREFIX)" | quote }}
            - {{ quote $kafka.topics.partitions }}
            - {{ quote $kafka.topics.replicationFactor }}
            - {{ quote $kafka.topics.retentionDays }}
          env:
            {{- include "gatehouse.env" (list $ $variables) | trim | nindent 12 }}
{{- end }}
