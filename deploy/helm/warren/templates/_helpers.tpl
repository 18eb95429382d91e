{{/* A helper that takes more than the root takes a list, with the root first. */}}

{{/* What every object's name starts with. It leaves room for the longest suffix. */}}
{{- define "warren.name" -}}
{{- $name := contains "warren" .Release.Name | ternary .Release.Name (print .Release.Name "-warren") -}}
{{- $name | replace "." "-" | trunc 40 | trimAll "-" -}}
{{- end }}

{{/* root, component */}}
{{- define "warren.selector" -}}
app.kubernetes.io/name: warren
app.kubernetes.io/instance: {{ (first .).Release.Name | quote }}
app.kubernetes.io/component: {{ last . }}
{{- end }}

{{/* root, component */}}
{{- define "warren.metadata" -}}
{{- $root := first . -}}
name: {{ include "warren.name" $root }}-{{ last . }}
labels:
  {{- include "warren.selector" . | nindent 2 }}
  app.kubernetes.io/version: {{ $root.Chart.AppVersion | quote }}
  app.kubernetes.io/managed-by: {{ $root.Release.Service }}
  helm.sh/chart: {{ print $root.Chart.Name "-" $root.Chart.Version | replace "+" "_" }}
{{- end }}

{{/* files/services.yaml, with each service's values merged in. */}}
{{- define "warren.services" -}}
{{- $services := .Files.Get "files/services.yaml" | fromYaml -}}
{{- $postgres := .Values.postgres -}}
{{- range keys .Values.services $postgres.servicePasswords $postgres.external.serviceKeys -}}
  {{- if not (hasKey $services .) -}}
    {{- fail (printf "There is no service %q. There are %s." . (keys $services | sortAlpha | join ", ")) -}}
  {{- end -}}
{{- end -}}
{{- range $name, $service := $services -}}
  {{- $_ := set $service "name" $name -}}
  {{- $_ := set $service "values" (mergeOverwrite (deepCopy $.Values.defaults) (get $.Values.services $name | default dict)) -}}
{{- end -}}
{{- toYaml $services -}}
{{- end }}

{{- define "warren.secretName" -}}
{{- .Values.existingSecret | default (print (include "warren.name" .) "-secrets") -}}
{{- end }}

{{/* root, variable, key of the Secret */}}
{{- define "warren.secretVariable" -}}
- name: {{ index . 1 }}
  valueFrom:
    secretKeyRef: { name: {{ include "warren.secretName" (first .) | quote }}, key: {{ last . }} }
{{- end }}

{{/* The keys that the Secret needs, each with the value that was supplied for it, if any. */}}
{{- define "warren.suppliedSecrets" -}}
{{- $supplied := dict "admin-key" .Values.adminKey "encryption-key" .Values.encryptionKey -}}
{{- if not .Values.postgres.external.existingSecret -}}
  {{- $_ := set $supplied "postgres-password" .Values.postgres.password -}}
  {{- range include "warren.services" . | fromYaml -}}
    {{- if .schema -}}
      {{- $_ := set $supplied (printf "postgres-%s-password" .name) (get $.Values.postgres.servicePasswords .name) -}}
    {{- end -}}
  {{- end -}}
{{- end -}}
{{- if not .Values.rabbitmq.external.existingSecret -}}
  {{- $_ := set $supplied "rabbitmq-password" .Values.rabbitmq.password -}}
{{- end -}}
{{- with .Values.previousEncryptionKey }}{{ $_ := set $supplied "previous-encryption-key" . }}{{ end -}}
{{- toJson $supplied -}}
{{- end }}

{{/* root, keys of the Secret. It changes with what is supplied for them, which restarts the pods that read them. */}}
{{- define "warren.secretsChecksum" -}}
{{- $supplied := include "warren.suppliedSecrets" (first .) | fromJson -}}
{{- $used := list -}}
{{- range last . }}{{ $used = append $used (get $supplied .) }}{{ end -}}
checksum/secrets: {{ toJson $used | sha256sum | trunc 8 | quote }}
{{- end }}

{{- define "warren.publicUrl" -}}
{{- $ingress := .Values.ingress -}}
{{- if .Values.publicUrl -}}
  {{- .Values.publicUrl -}}
{{- else if and $ingress.enabled (not (hasPrefix "*" $ingress.host)) -}}
  {{- $ingress.tls.enabled | ternary "https" "http" }}://{{ $ingress.host -}}
{{- end -}}
{{- end }}

{{/* Text for a variable or an argument, in which Kubernetes would expand `$(NAME)`. Helm reads every number as a float. */}}
{{- define "warren.literal" -}}
{{- kindIs "string" . | ternary (toString .) (toJson .) | replace "$" "$$" -}}
{{- end }}
