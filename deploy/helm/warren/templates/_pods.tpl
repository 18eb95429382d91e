{{/* root, user id, values with a placement. With `warren.container`, this passes the `restricted` Pod Security level. */}}
{{- define "warren.pod" -}}
{{- $user := index . 1 -}}
enableServiceLinks: false
securityContext:
  runAsNonRoot: true
  runAsUser: {{ $user }}
  runAsGroup: {{ $user }}
  fsGroup: {{ $user }}
  {{- /* Otherwise each mount loosens the mode of RabbitMQ's cookie, and it refuses to start. */}}
  fsGroupChangePolicy: OnRootMismatch
  seccompProfile: { type: RuntimeDefault }
{{- with (first .).Values.imagePullSecrets }}
imagePullSecrets: {{- toYaml . | nindent 2 }}
{{- end }}
{{- range $key, $value := pick (last .) "nodeSelector" "tolerations" "affinity" "priorityClassName" }}
{{- with $value }}
{{ toYaml (dict $key .) }}
{{- end }}
{{- end }}
{{- end }}

{{/* root, image, resources */}}
{{- define "warren.container" -}}
{{- $image := index . 1 -}}
image: {{ printf "%s:%s" $image.repository (include "warren.literal" ($image.tag | default (first .).Chart.AppVersion)) | quote }}
imagePullPolicy: {{ $image.pullPolicy }}
resources: {{- toYaml (last .) | nindent 2 }}
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities: { drop: [ALL] }
{{- end }}

{{/* root, component, values. They carry no version, so that an upgrade restarts only the pods that it changes. */}}
{{- define "warren.podLabels" -}}
{{- merge (include "warren.selector" (initial .) | fromYaml) ((last .).podLabels | default dict) | toYaml -}}
{{- end }}

{{- define "warren.podVariables" -}}
- name: POD_NAME
  valueFrom: { fieldRef: { fieldPath: metadata.name } }
- name: POD_NAMESPACE
  valueFrom: { fieldRef: { fieldPath: metadata.namespace } }
- name: POD_IP
  valueFrom: { fieldRef: { fieldPath: status.podIP } }
{{- end }}

{{/* A StatefulSet's claim. It carries no version either, since it cannot be changed. */}}
{{- define "warren.claim" -}}
- metadata: { name: data }
  spec:
    accessModes: [ReadWriteOnce]
    {{- with .storageClass }}
    storageClassName: {{ quote . }}
    {{- end }}
    resources: { requests: { storage: {{ .size }} } }
{{- end }}
