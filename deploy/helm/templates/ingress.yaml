{{- if .Values.ingress.enabled }}
{{- $host := trimPrefix "https://" .Values.publicUrl }}
{{- $gateway := get (include "gatehouse.services" . | fromYaml) "auth-gateway" }}
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  {{- include "gatehouse.metadata" (list $ "auth-gateway" $gateway.labels) | nindent 2 }}
  annotations: {{ toJson .Values.ingress.annotations }}
spec:
  {{- with .Values.ingress.className }}
  ingressClassName: {{ quote . }}
  {{- end }}
  {{- with .Values.ingress.tlsSecret }}
  tls:
    - {hosts: [{{ quote $host }}], secretName: {{ quote . }}}
  {{- end }}
  rules:
    - host: {{ quote $host }}
      http:
        paths:
          - path: /
            pathType: Prefix
            backend:
              service: {name: {{ include "gatehouse.name" (list $ "auth-gateway") }}, port: {name: http}}
{{- end }}
