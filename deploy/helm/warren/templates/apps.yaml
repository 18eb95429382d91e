{{- if .Values.apps.enabled }}
{{- $name := include "warren.name" . }}
{{- $namespace := include "warren.appsNamespace" . }}
{{- if eq $namespace .Release.Namespace }}
  {{- fail "apps.namespace must not be the release's own: config could then read every Secret of the release." }}
{{- end }}
{{- if .Values.apps.createNamespace }}
---
apiVersion: v1
kind: Namespace
metadata:
  name: {{ quote $namespace }}
  labels:
    {{- include "warren.selector" (list . "apps") | nindent 4 }}
    warren.dev/release-namespace: {{ quote .Release.Namespace }}
    pod-security.kubernetes.io/enforce: {{ .Values.apps.podSecurity }}
  annotations:
    # Add-ons' volumes are in it, and they outlive the release as its own do.
    helm.sh/resource-policy: keep
{{- end }}
---
# It owns what config makes for apps and add-ons, so all of that but the volumes goes when it does.
apiVersion: v1
kind: ConfigMap
metadata: {{- include "warren.appsMetadata" (list . "apps") | nindent 2 }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata: {{- include "warren.appsMetadata" (list . "config") | nindent 2 }}
rules:
  - { apiGroups: [''], resources: [configmaps], resourceNames: [{{ $name }}-apps], verbs: [get] }
  - { apiGroups: [''], resources: [secrets, services], verbs: [list, create, patch, delete] }
  - { apiGroups: [apps], resources: [deployments, statefulsets], verbs: [list, create, patch, delete] }
  - { apiGroups: [''], resources: [persistentvolumeclaims], verbs: [list, delete] }
  - { apiGroups: [''], resources: [pods, events], verbs: [list] }
  - { apiGroups: [''], resources: [pods/log], verbs: [get] }
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata: {{- include "warren.appsMetadata" (list . "config") | nindent 2 }}
roleRef: { apiGroup: rbac.authorization.k8s.io, kind: Role, name: {{ $name }}-config }
subjects:
  - { kind: ServiceAccount, name: {{ $name }}-config, namespace: {{ quote .Release.Namespace }} }
{{- end }}
