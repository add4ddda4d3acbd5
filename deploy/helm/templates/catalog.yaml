{{- with .Values.catalog }}
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "gatehouse.metadata" (list $ "catalog") | nindent 2 }}
data:
  catalog.json: {{ toJson . | quote }}
{{- end }}
