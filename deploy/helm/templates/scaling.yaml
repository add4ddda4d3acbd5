{{- range $name, $service := include "gatehouse.services" . | fromYaml }}
{{- $id := list $ $name }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  {{- include "gatehouse.metadata" (append $id $service.labels) | nindent 2 }}
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      {{- include "gatehouse.selector" $id | nindent 6 }}
{{- if gt (int $service.maxReplicas) (int $service.minReplicas) }}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  {{- include "gatehouse.metadata" (append $id $service.labels) | nindent 2 }}
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: {{ include "gatehouse.name" $id }}}
  minReplicas: {{ $service.minReplicas }}
  maxReplicas: {{ $service.maxReplicas }}
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: {{ $service.targetCpuPercent }}}
  behavior:
    # A new JVM is busy compiling, which is no reason to start another.
    scaleUp: {stabilizationWindowSeconds: 120}
{{- end }}
{{- end }}
