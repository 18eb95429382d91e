{{/* Where apps and add-ons run. By default each release has a namespace of its own for them. */}}
{{- define "warren.appsNamespace" -}}
{{- $name := include "warren.name" . -}}
{{- $stem := eq $name .Release.Namespace | ternary $name (print .Release.Namespace "-" $name) -}}
{{- if gt (len $stem) 58 -}}
  {{- $stem = print (trunc 49 $stem | trimSuffix "-") "-" (sha256sum $stem | trunc 8) -}}
{{- end -}}
{{- .Values.apps.namespace | default (print $stem "-apps") -}}
{{- end }}

{{/* root, component. For an object in that namespace. */}}
{{- define "warren.appsMetadata" -}}
namespace: {{ include "warren.appsNamespace" (first .) | quote }}
{{ include "warren.metadata" . }}
{{- end }}

{{/* The image of provisioned brokers. It follows the bundled broker's, so that one mirror serves both. */}}
{{- define "warren.addonImage" -}}
{{- $bundled := .Values.rabbitmq.image -}}
{{- $given := .Values.addons.rabbitmq.image -}}
{{- $tag := regexReplaceAll "^[0-9.]+-management" (include "warren.literal" $bundled.tag) "{version}-management" -}}
{{- $given.repository | default $bundled.repository }}:{{ include "warren.literal" ($given.tag | default $tag) -}}
{{- end }}

{{/* Config's settings for apps and add-ons, as variables by name. */}}
{{- define "warren.appsVariables" -}}
{{- $name := include "warren.name" . -}}
{{- $apps := .Values.apps -}}
{{- $pullSecrets := list -}}
{{- range $apps.imagePullSecrets }}{{ $pullSecrets = append $pullSecrets .name }}{{ end -}}
WARREN_APPS_NAMESPACE: {{ include "warren.appsNamespace" . | quote }}
WARREN_APPS_CONFIGMAP: {{ $name }}-apps
WARREN_APPS_API_URL: http://{{ $name }}-api.{{ .Release.Namespace }}.svc
WARREN_APPS_INIT_IMAGE: {{ printf "%s:%s" .Values.image.repository (include "warren.literal" (.Values.image.tag | default .Chart.AppVersion)) | quote }}
WARREN_APPS_POD_SECURITY: {{ $apps.podSecurity }}
WARREN_APPS_ROLLOUT_SECONDS: {{ $apps.rolloutSeconds }}
WARREN_ADDON_RABBITMQ_IMAGE: {{ include "warren.addonImage" . | quote }}
{{- /* Before 1.30, a pod can pause as it stops only with a program of its own image. */}}
{{- if semverCompare ">=1.30.0-0" .Capabilities.KubeVersion.Version }}
WARREN_APPS_DRAIN_SECONDS: 5
{{- end }}
{{- with $apps.registry }}
WARREN_APPS_REGISTRY: {{ quote . }}
{{- end }}
{{- with $pullSecrets }}
WARREN_APPS_PULL_SECRETS: {{ join "," . | quote }}
{{- end }}
{{- with .Values.addons.storageClass }}
WARREN_ADDON_STORAGE_CLASS: {{ quote . }}
{{- end }}
{{- end }}

{{/* root, component. A NetworkPolicy's peer for Warren's own pods, seen from the apps namespace. */}}
{{- define "warren.distantPeer" -}}
namespaceSelector:
  matchLabels: { kubernetes.io/metadata.name: {{ (first .).Release.Namespace | quote }} }
{{ include "warren.peer" . }}
{{- end }}

{{/* root, `app` or `addon`. A NetworkPolicy's peer for the pods that config makes. */}}
{{- define "warren.appsPeer" -}}
namespaceSelector:
  matchLabels: { kubernetes.io/metadata.name: {{ include "warren.appsNamespace" (first .) | quote }} }
podSelector:
  matchLabels: { app.kubernetes.io/component: {{ last . }} }
{{- end }}
