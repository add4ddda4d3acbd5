{{/*
What a pod has unless the values say otherwise. It is not in values.yaml, because `helm upgrade --reuse-values`
puts the previous release's file in place of that one.
*/}}
{{- define "gatehouse.podDefaults" -}}
fixedUser: true
# 5 s for callers to notice, 20 s for requests, and 17 s for deliveries in flight.
terminationGracePeriodSeconds: 50
topologySpreadConstraints:
  - {topologyKey: kubernetes.io/hostname, maxSkew: 1, whenUnsatisfiable: ScheduleAnyway}
  - {topologyKey: topology.kubernetes.io/zone, maxSkew: 1, whenUnsatisfiable: ScheduleAnyway}
serviceAccount: {create: false, name: "", automountToken: false}
{{- end }}

{{/* One's own values over the defaults, and apart as "own". Takes (list $ own). */}}
{{- define "gatehouse.filledIn" -}}
{{- $all := mergeOverwrite (include "gatehouse.podDefaults" . | fromYaml) (deepCopy (first .).Values.defaults) (deepCopy (last .)) }}
{{- set $all "own" (last .) | toJson }}
{{- end }}

{{/* The enabled services by name, each with the defaults filled in. */}}
{{- define "gatehouse.services" -}}
{{- range $name, $own := .Values.services }}
{{- if dig "enabled" true $own }}
{{ $name }}: {{ include "gatehouse.filledIn" (list $ $own) }}
{{- end }}
{{- end }}
{{- end }}

{{/* The same for the topics' Job. */}}
{{- define "gatehouse.job" -}}
{{- include "gatehouse.filledIn" (list $ (.Values.kafka.topics.job | default dict)) }}
{{- end }}

{{/* The next two take (list $ name). */}}
{{- define "gatehouse.name" -}}
{{ (first .).Release.Name | trunc 40 | trimSuffix "-" }}-{{ index . 1 }}
{{- end }}

{{- define "gatehouse.selector" -}}
app.kubernetes.io/name: {{ index . 1 }}
app.kubernetes.io/instance: {{ (first .).Release.Name | quote }}
{{- end }}

{{/* The next three take (list $ name), and then any maps of further labels. A later map wins. */}}
{{- define "gatehouse.labels" -}}
{{- $labels := include "gatehouse.selector" . | fromYaml }}
{{- range prepend (rest (rest .)) (first .).Values.labels }}
{{- $labels = mergeOverwrite $labels (. | default dict) }}
{{- end }}
{{- toYaml $labels }}
{{- end }}

{{- define "gatehouse.resourceLabels" -}}
{{- $ours := dict "app.kubernetes.io/part-of" "gatehouse" "app.kubernetes.io/managed-by" (first .).Release.Service }}
{{- include "gatehouse.labels" (concat (list (first .) (index . 1) $ours) (rest (rest .))) }}
{{- end }}

{{- define "gatehouse.metadata" -}}
name: {{ include "gatehouse.name" . }}
namespace: {{ (first .).Release.Namespace | quote }}
labels:
  {{- include "gatehouse.resourceLabels" . | nindent 2 }}
{{- end }}
