{{- $pods := include "gatehouse.services" . | fromYaml }}
{{- if .Values.kafka.topics.create }}
{{- $pods = set $pods "topics" (include "gatehouse.job" . | fromJson) }}
{{- end }}
{{- $created := dict }}
{{- range $name, $pod := $pods }}
{{- $account := include "gatehouse.account" (list $ $name $pod) }}
{{- $annotations := $pod.serviceAccount.annotations | default dict }}
{{- if not $pod.serviceAccount.create }}
{{- if dig "serviceAccount" "annotations" dict $pod.own }}
{{- fail (printf "serviceAccount.annotations of %s need serviceAccount.create" $name) }}
{{- end }}
{{- else if hasKey $created $account }}
{{- if not (deepEqual $annotations (get $created $account).annotations) }}
{{- fail (printf "serviceAccount.annotations differ between the pods that share %s" $account) }}
{{- end }}
{{- $_ := set (get $created $account) "for" (append (get $created $account).for $name) }}
{{- else }}
{{- $_ := set $created $account (dict "annotations" $annotations "for" (list $name)) }}
{{- end }}
{{- end }}
{{- if and (dig "serviceAccount" "annotations" dict .Values.defaults) (not $created) }}
{{- fail "defaults.serviceAccount.annotations need serviceAccount.create" }}
{{- end }}
{{- range $account, $one := $created }}
{{- $name := first $one.for }}
{{- $annotations := $one.annotations }}
{{- /* The Job's account lives only while the Job runs, and the services' come after it. */}}
{{- $forJob := has "topics" $one.for }}
{{- range $user, $pod := $pods }}
{{- if and (eq $account (include "gatehouse.account" (list $ $user $pod))) (ne $forJob (eq $user "topics")) }}
{{- fail (printf "kafka.topics.job.serviceAccount: the Job and a service cannot share %s, since the chart creates it" $account) }}
{{- end }}
{{- end }}
{{- if $forJob }}
{{- $hook := dict "helm.sh/hook" "pre-install,pre-upgrade" "helm.sh/hook-weight" "-1" "helm.sh/hook-delete-policy" "before-hook-creation,hook-succeeded" }}
{{- $annotations = merge $hook $annotations }}
{{- end }}
{{- $id := eq (len $one.for) 1 | ternary (list $ $name (get $pods $name).labels) (list $ "services" $.Values.defaults.labels) }}
---
apiVersion: v1
kind: ServiceAccount
metadata:
  name: {{ quote $account }}
  namespace: {{ quote $.Release.Namespace }}
  labels:
    {{- include "gatehouse.resourceLabels" $id | nindent 4 }}
  annotations: {{ toJson $annotations }}
automountServiceAccountToken: false
{{- end }}
