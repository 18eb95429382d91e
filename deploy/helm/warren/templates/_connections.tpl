{{/*
root, service. The variable STRONGLY_SERVICES, and those that it refers to as `${NAME}`. Warren fills them in itself, so
a password is never anywhere but in a Secret.
*/}}
{{- define "warren.connections" -}}
{{- $root := first . -}}
{{- $service := last . -}}
{{- $name := include "warren.name" $root -}}
{{- $addons := dict -}}

{{- $external := $root.Values.rabbitmq.external -}}
{{- if $external.existingSecret -}}
- name: WARREN_RABBITMQ_URL
  valueFrom:
    secretKeyRef: { name: {{ quote $external.existingSecret }}, key: {{ quote $external.key }} }
  {{- $_ := set $addons "rabbitmq" (dict "connectionString" "${WARREN_RABBITMQ_URL}") }}
{{- else }}
  {{- include "warren.secretVariable" (list $root "WARREN_RABBITMQ_PASSWORD" "rabbitmq-password") }}
  {{- $addon := dict "host" (print $name "-rabbitmq") "port" 5672 "username" "warren" "password" "${WARREN_RABBITMQ_PASSWORD}" "vhost" "/" }}
  {{- $_ := set $addon "connectionString" (printf "amqp://%s:%s@%s:5672" $addon.username $addon.password $addon.host) }}
  {{- $_ := set $addons "rabbitmq" $addon }}
{{- end }}

{{- $external = $root.Values.postgres.external }}
{{- if and $service.schema $external.existingSecret }}
- name: WARREN_POSTGRES_URL
  valueFrom:
    secretKeyRef: { name: {{ quote $external.existingSecret }}, key: {{ get $external.serviceKeys $service.name | default $external.key | quote }} }
  {{- $_ := set $addons "postgres" (dict "connectionString" "${WARREN_POSTGRES_URL}") }}
{{- else if $service.schema }}
  {{- include "warren.secretVariable" (list $root "WARREN_POSTGRES_PASSWORD" (printf "postgres-%s-password" $service.name)) | nindent 0 }}
  {{- $addon := dict "host" (print $name "-postgres") "port" 5432 "username" (print "warren_" $service.schema) "password" "${WARREN_POSTGRES_PASSWORD}" "database" "warren" }}
  {{- $_ := set $addon "connectionString" (printf "postgres://%s:%s@%s:5432/warren" $addon.username $addon.password $addon.host) }}
  {{- $_ := set $addons "postgres" $addon }}
{{- end }}

{{- $databases := dict }}
{{- range $id, $addon := $addons }}
  {{- $connection := set (pick $addon "host" "port") "connection_string" $addon.connectionString }}
  {{- $_ := set $databases $id (list (dict "id" $id "type" $id "connection" $connection)) }}
{{- end }}
- name: STRONGLY_SERVICES
  value: {{ dict "addons" $addons "services" (dict "databases" $databases) | toJson | squote }}
{{- end }}

{{/* root. How config makes logins for workers, and the address that it gives them. */}}
{{- define "warren.workerVariables" -}}
{{- $external := .Values.rabbitmq.external }}
{{- $host := print (include "warren.name" .) "-rabbitmq" }}
{{- if not $external.existingSecret }}
- name: WARREN_RABBITMQ_MANAGEMENT_URL
  value: http://{{ $host }}:15672
{{- else }}
- name: WARREN_RABBITMQ_MANAGEMENT_URL
  valueFrom:
    secretKeyRef: { name: {{ quote $external.existingSecret }}, key: {{ quote $external.managementKey }}, optional: true }
{{- end }}
{{- if .Values.rabbitmq.workerUrl }}
- name: WARREN_WORKER_BROKER_URL
  value: {{ include "warren.literal" .Values.rabbitmq.workerUrl | quote }}
{{- else if not $external.existingSecret }}
- name: WARREN_WORKER_BROKER_URL
  value: amqp://{{ $host }}.$(POD_NAMESPACE).svc:5672
{{- end }}
{{- end }}

{{/* The values under `s3`, as variables by name. */}}
{{- define "warren.s3Variables" -}}
{{- range $key, $value := omit . "existingSecret" }}
{{- if or $value (kindIs "bool" $value) }}
WARREN_S3_{{ snakecase $key | upper }}: {{ quote $value }}
{{- end }}
{{- end }}
{{- with .existingSecret }}
WARREN_S3_ACCESS_KEY_ID: { valueFrom: { secretKeyRef: { name: {{ quote . }}, key: access-key-id } } }
WARREN_S3_SECRET_ACCESS_KEY: { valueFrom: { secretKeyRef: { name: {{ quote . }}, key: secret-access-key } } }
{{- end }}
{{- end }}

{{/* the values under `oidc` */}}
{{- define "warren.oidcVariables" -}}
{{- range $key, $value := omit . "existingSecret" }}
{{- if $value }}
WARREN_OIDC_{{ snakecase $key | upper }}: {{ join "," $value | quote }}
{{- end }}
{{- end }}
{{- with .existingSecret }}
WARREN_OIDC_CLIENT_SECRET: { valueFrom: { secretKeyRef: { name: {{ quote . }}, key: client-secret } } }
{{- end }}
{{- end }}
