{{- define "warren.monitoringMetadata" -}}
{{- $metadata := include "warren.metadata" . | fromYaml -}}
{{- $_ := merge $metadata.labels (first .).Values.monitoring.labels -}}
{{- if eq (last .) "dashboard" }}{{ $_ = merge $metadata.labels (dict "grafana_dashboard" "1") }}{{ end -}}
{{- toYaml $metadata -}}
{{- end }}

{{- with .Values.monitoring }}
{{- if .podMonitor }}
---
apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata: {{- include "warren.monitoringMetadata" (list $ "metrics") | nindent 2 }}
spec:
  selector:
    matchLabels: {{- omit (include "warren.selector" (list $ "any") | fromYaml) "app.kubernetes.io/component" | toYaml | nindent 6 }}
    matchExpressions:
      - key: app.kubernetes.io/component
        operator: In
        values: {{ include "warren.services" $ | fromYaml | keys | sortAlpha | toJson }}
  podMetricsEndpoints:
    - { port: http, path: /metrics }
{{- end }}
{{- if .alerts }}
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata: {{- include "warren.monitoringMetadata" (list $ "alerts") | nindent 2 }}
spec: {{- $.Files.Get "files/monitoring/alerts.yaml" | nindent 2 }}
{{- end }}
{{- if .dashboard }}
---
apiVersion: v1
kind: ConfigMap
metadata: {{- include "warren.monitoringMetadata" (list $ "dashboard") | nindent 2 }}
data:
  warren.json: {{ $.Files.Get "files/monitoring/dashboard.json" | fromJson | toJson | quote }}
{{- end }}
{{- end }}
