{{- range $name, $service := include "gatehouse.services" . | fromYaml }}
---
apiVersion: v1
kind: Service
metadata:
  {{- include "gatehouse.metadata" (list $ $name $service.labels) | nindent 2 }}
spec:
  selector:
    {{- include "gatehouse.selector" (list $ $name) | nindent 4 }}
  ports:
    - {name: http, port: 8080, targetPort: http}
{{- end }}
{{- $gateway := get (include "gatehouse.services" . | fromYaml) "auth-gateway" }}
---
# Apart from the public Service, so that exposing that one cannot expose this.
apiVersion: v1
kind: Service
metadata:
  {{- include "gatehouse.metadata" (list $ "auth-gateway-internal" $gateway.labels) | nindent 2 }}
spec:
  selector:
    {{- include "gatehouse.selector" (list $ "auth-gateway") | nindent 4 }}
  ports:
    - {name: internal, port: 8081, targetPort: internal}
