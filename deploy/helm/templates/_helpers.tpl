{{/* The enabled services by name, each with the defaults filled in. */}}
{{- define "gatehouse.services" -}}
{{- range $name, $own := .Values.services }}
{{- if dig "enabled" true $own }}
{{ $name }}: {{ mergeOverwrite (deepCopy $.Values.defaults) $own | toJson }}
{{- end }}
{{- end }}
{{- end }}

{{/* The next four take (list $ name). */}}
{{- define "gatehouse.name" -}}
{{ (first .).Release.Name | trunc 40 | trimSuffix "-" }}-{{ last . }}
{{- end }}

{{- define "gatehouse.selector" -}}
app.kubernetes.io/name: {{ last . }}
app.kubernetes.io/instance: {{ (first .).Release.Name | quote }}
{{- end }}

{{- define "gatehouse.metadata" -}}
{{- $root := first . -}}
name: {{ include "gatehouse.name" . }}
namespace: {{ $root.Release.Namespace | quote }}
labels:
  {{- include "gatehouse.selector" . | nindent 2 }}
  app.kubernetes.io/part-of: gatehouse
  app.kubernetes.io/managed-by: {{ $root.Release.Service }}
{{- end }}

{{- define "gatehouse.container" -}}
{{- $root := first . -}}
image: {{ printf "%s/%s:%s" $root.Values.image.repository (last .) ($root.Values.image.tag | default $root.Chart.AppVersion) | quote }}
imagePullPolicy: {{ $root.Values.image.pullPolicy }}
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities: {drop: [ALL]}
volumeMounts:
  - {name: tmp, mountPath: /tmp}
  {{- range $store := list "database" "redis" "kafka" }}
  {{- if (get $root.Values $store).caSecret }}
  - {name: {{ $store }}-ca, mountPath: /etc/gatehouse/{{ $store }}, readOnly: true}
  {{- end }}
  {{- end }}
  {{- if $root.Values.catalog }}
  - {name: catalog, mountPath: /etc/gatehouse/catalog, readOnly: true}
  {{- end }}
{{- end }}

{{/* What every pod has. Takes (list $ settingsOfTheService). */}}
{{- define "gatehouse.pod" -}}
{{- $root := first . -}}
automountServiceAccountToken: false
# A Service named "gatehouse" or "kafka" would otherwise add variables that read as settings.
enableServiceLinks: false
securityContext:
  runAsNonRoot: true
  runAsUser: 10001
  runAsGroup: 10001
  seccompProfile: {type: RuntimeDefault}
{{- with $root.Values.image.pullSecrets }}
imagePullSecrets:
  {{- range . }}
  - name: {{ quote . }}
  {{- end }}
{{- end }}
nodeSelector: {{ toJson (last .).nodeSelector }}
tolerations: {{ toJson (last .).tolerations }}
volumes:
  - {name: tmp, emptyDir: {sizeLimit: 1Gi}}
  {{- range $store := list "database" "redis" "kafka" }}
  {{- with (get $root.Values $store).caSecret }}
  - name: {{ $store }}-ca
    secret: {secretName: {{ quote . }}, items: [{key: ca.crt, path: ca.crt}]}
  {{- end }}
  {{- end }}
  {{- if $root.Values.catalog }}
  # Optional, because the topics' Job runs before the ConfigMap exists.
  - {name: catalog, configMap: {name: {{ include "gatehouse.name" (list $root "catalog") }}, optional: true}}
  {{- end }}
{{- end }}

{{/* A container's env. Takes (list $ variables secrets), where a secret has a name and perhaps another key. */}}
{{- define "gatehouse.env" -}}
{{- $root := first . -}}
{{- range $name, $value := index . 1 }}
- name: {{ $name }}
  {{- /* As JSON, since a large number would otherwise be printed with an exponent. */}}
  value: {{ kindIs "string" $value | ternary $value (toJson $value) | quote }}
{{- end }}
{{- range last . }}
- name: {{ .name }}
  valueFrom:
    secretKeyRef: {name: {{ quote $root.Values.secretName }}, key: {{ .key | default .name }}}
{{- end }}
{{- end }}
