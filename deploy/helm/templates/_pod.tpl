{{/* The name of a pod's service account, if it has one. Takes (list $ name valuesOfThePod). */}}
{{- define "gatehouse.account" -}}
{{- $pod := last . }}
{{- $account := $pod.serviceAccount }}
{{- if and $account.create (not $account.name) }}
{{- include "gatehouse.name" . }}
{{- else if and $account.create (eq (index . 1) "topics") (not (dig "serviceAccount" "name" "" $pod.own)) }}
{{- /* The Job runs before the services' account exists. */}}
{{- $account.name }}-topics
{{- else }}
{{- $account.name }}
{{- end }}
{{- end }}

{{/* A pod's volumes and their mounts. Takes (list $ valuesOfThePod). */}}
{{- define "gatehouse.storage" -}}
{{- $root := first . }}
{{- $pod := last . }}
{{- $volumes := list }}
{{- $mounts := list }}
{{- $ownTmp := false }}
{{- range $pod.extraVolumeMounts }}
{{- if eq (clean .mountPath) "/tmp" }}
{{- $ownTmp = true }}
{{- if .readOnly }}
{{- fail "extraVolumeMounts: /tmp must be writable" }}
{{- end }}
{{- end }}
{{- end }}
{{- if not $ownTmp }}
{{- $volumes = append $volumes (dict "name" "tmp" "emptyDir" (dict "sizeLimit" "1Gi")) }}
{{- $mounts = append $mounts (dict "name" "tmp" "mountPath" "/tmp") }}
{{- end }}
{{- range $store := list "database" "redis" "kafka" }}
{{- with (get $root.Values $store).caSecret }}
{{- $secret := dict "secretName" . "items" (list (dict "key" "ca.crt" "path" "ca.crt")) }}
{{- $volumes = append $volumes (dict "name" (print $store "-ca") "secret" $secret) }}
{{- $mounts = append $mounts (dict "name" (print $store "-ca") "mountPath" (print "/etc/gatehouse/" $store) "readOnly" true) }}
{{- end }}
{{- end }}
{{- if $root.Values.catalog }}
{{- /* Optional, because the topics' Job runs before the ConfigMap exists. */}}
{{- $map := dict "name" (include "gatehouse.name" (list $root "catalog")) "optional" true }}
{{- $volumes = append $volumes (dict "name" "catalog" "configMap" $map) }}
{{- $mounts = append $mounts (dict "name" "catalog" "mountPath" "/etc/gatehouse/catalog" "readOnly" true) }}
{{- end }}
{{- $volumes = concat $volumes ($pod.extraVolumes | default list) }}
{{- $mounts = concat $mounts ($pod.extraVolumeMounts | default list) }}
{{- $names := list }}
{{- range $volumes }}
{{- if has .name $names }}
{{- fail (printf "extraVolumes: the pod already has a volume named %s" .name) }}
{{- end }}
{{- $names = append $names .name }}
{{- end }}
{{- $paths := list }}
{{- range $mounts }}
{{- if not (has .name $names) }}
{{- fail (printf "extraVolumeMounts: the pod has no volume named %s" .name) }}
{{- end }}
{{- if has (clean .mountPath) $paths }}
{{- fail (printf "extraVolumeMounts: the pod already has a mount at %s" .mountPath) }}
{{- end }}
{{- $paths = append $paths (clean .mountPath) }}
{{- end }}
{{- dict "volumes" $volumes "mounts" $mounts | toJson }}
{{- end }}

{{/* What every container has. Takes (list $ serviceWhoseImageItRuns valuesOfThePod). */}}
{{- define "gatehouse.container" -}}
{{- $root := first . }}
{{- $pod := last . }}
{{- $image := printf "%s/%s:%s" $root.Values.image.repository (index . 1) ($root.Values.image.tag | default $root.Chart.AppVersion) }}
{{- with (get $root.Values.services (index . 1) | default dict).imageDigest }}
{{- $image = print $image "@" . }}
{{- end }}
{{- $security := dict "allowPrivilegeEscalation" false "readOnlyRootFilesystem" true "capabilities" (dict "drop" (list "ALL")) -}}
image: {{ quote $image }}
imagePullPolicy: {{ $root.Values.image.pullPolicy }}
securityContext: {{ mergeOverwrite $security ($pod.containerSecurityContext | default dict) | toJson }}
volumeMounts: {{ (include "gatehouse.storage" (list $root $pod) | fromJson).mounts | toJson }}
{{- end }}

{{/* What every pod has. Takes (list $ name valuesOfThePod). */}}
{{- define "gatehouse.pod" -}}
{{- $root := first . }}
{{- $pod := last . }}
{{- $security := dict "runAsNonRoot" true "seccompProfile" (dict "type" "RuntimeDefault") }}
{{- if $pod.fixedUser }}
{{- $security = merge $security (dict "runAsUser" 10001 "runAsGroup" 10001) }}
{{- end }}
{{- $ownPods := dict "matchLabels" (include "gatehouse.selector" . | fromYaml) -}}
automountServiceAccountToken: {{ $pod.serviceAccount.automountToken }}
{{- with include "gatehouse.account" . }}
serviceAccountName: {{ quote . }}
{{- end }}
# A Service named "gatehouse" or "kafka" would otherwise add variables that read as settings.
enableServiceLinks: false
securityContext: {{ mergeOverwrite $security ($pod.podSecurityContext | default dict) | toJson }}
terminationGracePeriodSeconds: {{ int $pod.terminationGracePeriodSeconds }}
{{- with $root.Values.image.pullSecrets }}
imagePullSecrets:
  {{- range . }}
  - name: {{ quote . }}
  {{- end }}
{{- end }}
nodeSelector: {{ toJson $pod.nodeSelector }}
tolerations: {{ toJson $pod.tolerations }}
{{- with $pod.affinity }}
affinity: {{ toJson . }}
{{- end }}
{{- with $pod.topologySpreadConstraints }}
topologySpreadConstraints:
  {{- range . }}
  - {{ hasKey . "labelSelector" | ternary . (set (deepCopy .) "labelSelector" $ownPods) | toJson }}
  {{- end }}
{{- end }}
volumes: {{ (include "gatehouse.storage" (list $root $pod) | fromJson).volumes | toJson }}
{{- end }}
