{{/*
A container's variables: "settings" holds values, and "secrets" keys of the Secret. Each is in only one of the two.
Takes (list $ valuesOfThePod chartsSettings chartsSecrets), and lays the user's over the chart's, the narrowest last.
*/}}
{{- define "gatehouse.variables" -}}
{{- $values := (first .).Values }}
{{- $own := (index . 1).own }}
{{- $settings := index . 2 }}
{{- $secrets := dict }}
{{- range last . }}
{{- $secrets = set $secrets .name (.key | default .name) }}
{{- end }}
{{- /* One's own list replaces that of the defaults. */}}
{{- $defaults := hasKey $own "secrets" | ternary (omit $values.defaults "secrets") $values.defaults }}
{{- range $layer := list (dict "settings" $values.settings) $defaults $own }}
{{- range $name, $value := $layer.settings }}
{{- $settings = set $settings $name $value }}
{{- $secrets = unset $secrets $name }}
{{- end }}
{{- $keys := deepCopy ($layer.secretKeys | default dict) }}
{{- range $layer.secrets }}
{{- $keys = merge $keys (dict . .) }}
{{- end }}
{{- range $name, $key := $keys }}
{{- if hasKey ($layer.settings | default dict) $name }}
{{- fail (printf "%s is both in settings and taken from the Secret: remove one" $name) }}
{{- end }}
{{- $secrets = set $secrets $name $key }}
{{- $settings = unset $settings $name }}
{{- end }}
{{- end }}
{{- dict "settings" $settings "secrets" $secrets | toJson }}
{{- end }}

{{/* A container's env. Takes (list $ variables). */}}
{{- define "gatehouse.env" -}}
{{- $values := (first .).Values }}
{{- $settings := (last .).settings }}
{{- $secrets := (last .).secrets }}
{{- if eq $values.kafka.saslMechanism "OAUTHBEARER" }}
{{- range list "KAFKA_SASL_OAUTHBEARER_TOKEN_ENDPOINT_URL" "JDK_JAVA_OPTIONS" }}
{{- if hasKey $secrets . }}
{{- fail (printf "With OAUTHBEARER, %s cannot come from the Secret: the chart must allow the endpoint to the JVM" .) }}
{{- end }}
{{- end }}
{{- /* Kafka's client calls only the endpoints that this property lists. */}}
{{- with $settings.KAFKA_SASL_OAUTHBEARER_TOKEN_ENDPOINT_URL }}
{{- $options := printf "-Dorg.apache.kafka.sasl.oauthbearer.allowed.urls=%s %s" . ($settings.JDK_JAVA_OPTIONS | default "") }}
{{- $settings = set $settings "JDK_JAVA_OPTIONS" (trim $options) }}
{{- end }}
{{- end }}
{{- range $name, $value := $settings }}
- name: {{ $name }}
  {{- /* As JSON, since a large number would otherwise be printed with an exponent. */}}
  value: {{ kindIs "string" $value | ternary $value (toJson $value) | quote }}
{{- end }}
{{- range $name, $key := $secrets }}
- name: {{ $name }}
  valueFrom:
    secretKeyRef: {name: {{ quote $values.secretName }}, key: {{ quote $key }}}
{{- end }}
{{- end }}
