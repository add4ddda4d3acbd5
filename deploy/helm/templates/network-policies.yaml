{{- if .Values.networkPolicy.enabled }}
{{- $policy := .Values.networkPolicy }}
{{- /* Who calls each service: the gateway on its internal port, and the others on their only one. */}}
{{- $callers := dict
  "auth-gateway" (list "social-service")
  "registry-service" (list "auth-gateway")
  "token-service" (list "auth-gateway" "registry-service" "webhook-service" "social-service")
  "webhook-service" (list "auth-gateway" "registry-service")
  "social-service" (list "auth-gateway") }}
{{- range $name, $service := include "gatehouse.services" . | fromYaml }}
{{- $gateway := eq $name "auth-gateway" }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "gatehouse.metadata" (list $ $name $service.labels) | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "gatehouse.selector" (list $ $name) | nindent 6 }}
  policyTypes: [Ingress]
  ingress:
    {{- if $gateway }}
    - ports: [{port: http}]
      from: {{ toJson $policy.public }}
    {{- end }}
    - ports: [{port: {{ ternary "internal" "http" $gateway }}}]
      from:
        {{- range get $callers $name }}
        - podSelector:
            matchLabels:
              {{- include "gatehouse.selector" (list $ .) | nindent 14 }}
        {{- end }}
        {{- if or $gateway (eq $name "token-service") }}
        {{- range $policy.teamServices }}
        - {{ toJson . }}
        {{- end }}
        {{- end }}
    {{- with $policy.monitoring }}
    - ports: [{port: management}]
      from: {{ toJson . }}
    {{- end }}
{{- end }}
{{- end }}
