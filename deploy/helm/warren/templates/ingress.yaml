{{- with .Values.ingress }}
{{- if .enabled }}
{{- $name := include "warren.name" $ }}
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  {{- include "warren.metadata" (list $ "public") | nindent 2 }}
  {{- with .annotations }}
  annotations: {{- toYaml . | nindent 4 }}
  {{- end }}
spec:
  {{- with .className }}
  ingressClassName: {{ quote . }}
  {{- end }}
  {{- if .tls.enabled }}
  tls:
    - hosts: [{{ quote .host }}]
      secretName: {{ .tls.secretName | default (print $name "-tls") | quote }}
  {{- end }}
  rules:
    - host: {{ quote .host }}
      http:
        paths:
          {{- range concat (list "/api/webhook" "/workflows/webhook" "/forms" "/api/chat" "/api/input" "/_warren/approval") .restPaths }}
          - path: {{ quote . }}
            pathType: Prefix
            backend: { service: { name: {{ $name }}-trigger-ingress, port: { name: http } } }
          {{- end }}
          {{- if eq .expose "all" }}
          - path: /api/v1/ai
            pathType: Prefix
            backend: { service: { name: {{ $name }}-ai-gateway, port: { name: http } } }
          - path: /
            pathType: Prefix
            backend: { service: { name: {{ $name }}-api, port: { name: http } } }
          {{- end }}
{{- end }}
{{- end }}
