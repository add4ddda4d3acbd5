{{- range $name, $service := include "gatehouse.services" . | fromYaml }}
{{- $id := list $ $name }}
{{- $settings := include "gatehouse.settings" $id | fromYaml }}
{{- $secrets := include "gatehouse.secrets" $id | fromYamlArray }}
{{- $variables := include "gatehouse.variables" (list $ $service $settings $secrets) | fromJson }}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "gatehouse.metadata" (append $id $service.labels) | nindent 2 }}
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
        {{- include "gatehouse.labels" (list $ $name $service.labels $service.podLabels) | nindent 8 }}
        app.kubernetes.io/part-of: gatehouse
      annotations:
        checksum/catalog: {{ toJson $.Values.catalog | sha256sum | quote }}
        {{- with $service.podAnnotations }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
    spec:
      {{- include "gatehouse.pod" (append $id $service) | nindent 6 }}
      containers:
        - name: {{ $name }}
          {{- include "gatehouse.container" (append $id $service) | nindent 10 }}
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
            {{- include "gatehouse.env" (list $ $variables) | trim | nindent 12 }}
{{- end }}
