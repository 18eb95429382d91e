{{- range include "warren.services" . | fromYaml }}
{{- if .callers }}
{{- $options := eq .name "api" | ternary $.Values.service dict }}
---
apiVersion: v1
kind: Service
metadata:
  {{- include "warren.metadata" (list $ .name) | nindent 2 }}
  {{- with $options.annotations }}
  annotations: {{- toYaml . | nindent 4 }}
  {{- end }}
spec:
  type: {{ $options.type | default "ClusterIP" }}
  selector: {{- include "warren.selector" (list $ .name) | nindent 4 }}
  ports:
    - { name: http, port: 80, targetPort: http }
{{- end }}
{{- end }}
