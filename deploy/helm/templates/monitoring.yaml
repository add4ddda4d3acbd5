{{- if .Values.monitoring.prometheusOperator }}
{{- if and .Values.networkPolicy.enabled (not .Values.networkPolicy.monitoring) }}
{{- fail "monitoring.prometheusOperator needs networkPolicy.monitoring, or Prometheus could not reach the pods" }}
{{- end }}
---
apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  {{- include "gatehouse.metadata" (list $ "metrics" .Values.monitoring.labels) | nindent 2 }}
spec:
  jobLabel: app.kubernetes.io/name
  selector:
    matchLabels:
      app.kubernetes.io/part-of: gatehouse
      app.kubernetes.io/instance: {{ quote .Release.Name }}
  podMetricsEndpoints:
    - {port: management, path: /metrics}
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  {{- include "gatehouse.metadata" (list $ "alerts" .Values.monitoring.labels) | nindent 2 }}
spec:
  {{- .Files.Get "files/alerts.yaml" | trim | nindent 2 }}
{{- end }}
{{- if .Values.monitoring.dashboard }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "gatehouse.metadata" (list $ "dashboard" (dict "grafana_dashboard" "1")) | nindent 2 }}
data:
  gatehouse.json: {{ .Files.Get "files/dashboard.json" | quote }}
{{- end }}
