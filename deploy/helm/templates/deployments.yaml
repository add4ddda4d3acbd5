{{- range $name, $service := include "gatehouse.services" . | fromYaml }}
{{- $id := list $ $name }}
{{- $settings := mergeOverwrite (include "gatehouse.settings" $id | fromYaml) $.Values.settings $service.settings }}
{{- $secrets := include "gatehouse.secrets" $id | fromYamlArray }}
{{- range $service.secrets }}
{{- $secrets = append $secrets (dict "name" .) }}
{{- end }}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "gatehouse.metadata" $id | nindent 2 }}
spec:
  {{- if le (int $service.maxReplicas) (int $service.minReplicas) }}
  replicas: {{ $service.minReplicas }}
  {{- end }}
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 25%}
  selector:
    matchLabels:
      {{- include "gatehouse.selector" $id | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "gatehouse.selector" $id | nindent 8 }}
        app.kubernetes.io/part-of: gatehouse
      annotations:
        checksum/catalog: {{ toJson $.Values.catalog | sha256sum | quote }}
        {{- with $service.podAnnotations }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
    spec:
      {{- include "gatehouse.pod" (list $ $service) | nindent 6 }}
      # 5 s for callers to notice, 20 s for requests, and 17 s for deliveries in flight.
      terminationGracePeriodSeconds: 50
      topologySpreadConstraints:
        {{- range list "kubernetes.io/hostname" "topology.kubernetes.io/zone" }}
        - topologyKey: {{ . }}
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              {{- include "gatehouse.selector" $id | nindent 14 }}
        {{- end }}
      containers:
        - name: {{ $name }}
          {{- include "gatehouse.container" $id | nindent 10 }}
          resources: {{ toJson $service.resources }}
          ports:
            - {name: http, containerPort: 8080}
            - {name: management, containerPort: 9000}
            {{- if eq $name "auth-gateway" }}
            - {name: internal, containerPort: 8081}
            {{- end }}
          # Long enough to wait for another replica's migration.
          startupProbe:
            httpGet: {path: /health/started, port: management}
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 150
          readinessProbe:
            httpGet: {path: /health/ready, port: management}
            periodSeconds: 5
            timeoutSeconds: 3
          livenessProbe:
            httpGet: {path: /health/live, port: management}
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          env:
            {{- include "gatehouse.env" (list $ $settings $secrets) | trim | nindent 12 }}
{{- end }}
