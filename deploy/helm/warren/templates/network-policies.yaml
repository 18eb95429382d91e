{{/* root, component */}}
{{- define "warren.peer" -}}
podSelector:
  matchLabels: {{- include "warren.selector" . | nindent 4 }}
{{- end }}

{{- with .Values.networkPolicy }}
{{- if .enabled }}
{{- $policy := . }}

{{- /* Every kind of pod with its callers. Both ends of each connection are derived from this. */}}
{{- $services := include "warren.services" $ | fromYaml }}
{{- $pods := merge (dict "tick" dict "test" dict) $services }}
{{- $storing := list }}
{{- range $services }}{{ if .schema }}{{ $storing = append $storing .name }}{{ end }}{{ end }}
{{- $externalCallers := list }}
{{- range $name, $server := dict "postgres" (dict "port" 5432 "callers" $storing) "rabbitmq" (dict "port" 5672 "callers" (keys $services | sortAlpha)) }}
  {{- if (get $.Values $name).external.existingSecret }}
    {{- $externalCallers = concat $externalCallers .callers }}
  {{- else }}
    {{- $_ := set $pods $name $server }}
  {{- end }}
{{- end }}

{{- range $name, $pod := $pods }}
{{- $callers := .callers | default list }}
{{- $peers := list }}
{{- range without $callers "clients" }}{{ $peers = append $peers (include "warren.peer" (list $ .) | fromYaml) }}{{ end }}
{{- if has "clients" $callers }}{{ $peers = concat $peers $policy.clients }}{{ end }}
{{- $apps := list }}
{{- if and .proxiesApps $.Values.apps.enabled }}{{ $apps = list (include "warren.appsPeer" (list $ "app") | fromYaml) }}{{ end }}
{{- $peers = concat $peers $apps }}
{{- if eq $name "rabbitmq" }}{{ $peers = concat $peers $policy.workers }}{{ end }}
{{- if hasKey $services $name }}{{ $peers = concat $peers $policy.monitoring }}{{ end }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {{- include "warren.metadata" (list $ $name) | nindent 2 }}
spec:
  {{- include "warren.peer" (list $ $name) | nindent 2 }}
  policyTypes: [Ingress, Egress]
  {{- if and (has "clients" $callers) (not $policy.clients) }}
  ingress:
    - ports: [{ port: 3000 }]
  {{- else if $peers }}
  ingress:
    - ports: [{ port: {{ .port | default 3000 }} }]
      from: {{- toYaml $peers | nindent 8 }}
    {{- if eq $name "rabbitmq" }}
    - ports: [{ port: 15672 }]
      from:
        {{- range $services }}{{ if .admitsWorkers }}
        - {{ include "warren.peer" (list $ .name) | indent 10 | trim }}
        {{- end }}{{ end }}
    {{- end }}
  {{- end }}
  egress:
    {{- if .callsAnywhere }}
    - {}
    {{- else }}
    - ports: [{ port: 53, protocol: UDP }, { port: 53, protocol: TCP }]
    {{- range $callee, $_ := $pods }}
    {{- if has $name (.callers | default list) }}
    - ports: [{ port: {{ .port | default 3000 }} }]
      to:
        - {{ include "warren.peer" (list $ $callee) | indent 10 | trim }}
    {{- end }}
    {{- end }}
    {{- with $apps }}
    - to: {{- toYaml . | nindent 8 }}
    {{- end }}
    {{- if and .proxiesApps $policy.localRuns }}{{ toYaml $policy.localRuns | nindent 4 }}{{ end }}
    {{- if and (has $name $externalCallers) $policy.externalServers }}{{ toYaml $policy.externalServers | nindent 4 }}{{ end }}
    {{- if and .usesBlobs $.Values.s3.bucket $policy.s3 }}{{ toYaml $policy.s3 | nindent 4 }}{{ end }}
    {{- if and (hasKey $services $name) $policy.tracing }}{{ toYaml $policy.tracing | nindent 4 }}{{ end }}
    {{- if and .rules $policy.kubernetesApi }}{{ toYaml $policy.kubernetesApi | nindent 4 }}{{ end }}
    {{- end }}
{{- end }}
{{- end }}
{{- end }}
