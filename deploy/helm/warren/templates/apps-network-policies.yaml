{{- if and .Values.apps.enabled .Values.networkPolicy.enabled }}
{{- $policy := .Values.networkPolicy }}
{{- $peers := dict }}
{{- range list "api" "config" "executor" "trigger-ingress" }}
  {{- $_ := set $peers . (include "warren.distantPeer" (list $ .) | fromYaml) }}
{{- end }}
{{- range list "app" "addon" }}
  {{- $_ := set $peers . (include "warren.appsPeer" (list $ .) | fromYaml) }}
{{- end }}

{{- range list "app" "addon" }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {{- include "warren.appsMetadata" (list $ .) | nindent 2 }}
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/component: {{ . }} }
  policyTypes: [Ingress, Egress]
  ingress:
    {{- if eq . "app" }}
    # An app believes the X-Auth headers, so nothing but the proxy may call it.
    - from: {{ list $peers.api | toJson }}
    {{- else }}
    - ports: [{ port: 5672 }, { port: 1883 }, { port: 61613 }, { port: 15672 }]
      from: {{ list $peers.app $peers.addon | toJson }}
    - ports: [{ port: 5672 }]
      from: {{ list $peers.executor (get $peers "trigger-ingress") | toJson }}
    - ports: [{ port: 15672 }, { port: 15692 }]
      from: {{ list $peers.config | toJson }}
    {{- with $policy.monitoring }}
    - ports: [{ port: 15692 }]
      from: {{ toJson . }}
    {{- end }}
    {{- end }}
  egress:
    - ports: [{ port: 53, protocol: UDP }, { port: 53, protocol: TCP }]
    - to: {{ list $peers.addon | toJson }}
    {{- if eq . "app" }}
    - ports: [{ port: 3000 }]
      to: {{ list $peers.api | toJson }}
    {{- end }}
    {{- with $policy.apps }}{{ tpl (toYaml .) $ | nindent 4 }}{{ end }}
{{- end }}
{{- end }}
