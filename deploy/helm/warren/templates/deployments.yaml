{{- range $service := include "warren.services" . | fromYaml }}
{{- $component := list $ .name }}
{{- $values := .values }}

{{- $env := dict "WARREN_LOG_LEVEL" $.Values.logLevel "WARREN_DATABASE_WAIT_SECONDS" 600 }}
{{- if .callers }}{{ $_ := set $env "WARREN_DRAIN_SECONDS" 5 }}{{ end }}
{{- with include "warren.publicUrl" $ }}{{ $_ := set $env "WARREN_PUBLIC_URL" . }}{{ end }}
{{- with $.Values.trustedProxies }}{{ $_ := set $env "WARREN_TRUSTED_PROXIES" (join "," .) }}{{ end }}
{{- with $.Values.egressAllow }}{{ $_ := set $env "WARREN_EGRESS_ALLOW" (join "," .) }}{{ end }}
{{- with $.Values.retentionDays }}{{ $_ := set $env "WARREN_RETENTION_DAYS" . }}{{ end }}
{{- with $.Values.fileAllow }}{{ $_ := set $env "WARREN_FILE_ALLOW" (join "," .) }}{{ end }}
{{- if and .usesBlobs $.Values.s3.bucket }}{{ $env = merge $env (include "warren.s3Variables" $.Values.s3 | fromYaml) }}{{ end }}
{{- if and .signsIn ($.Values.oidc).issuer }}{{ $env = merge $env (include "warren.oidcVariables" $.Values.oidc | fromYaml) }}{{ end }}
{{- $runsApps := and (hasKey . "runsApps") $.Values.apps.enabled }}
{{- if $runsApps }}{{ $env = merge $env (include "warren.appsVariables" $ | fromYaml) }}{{ end }}
{{- range $variable, $value := .env }}{{ $_ := set $env $variable (tpl $value $) }}{{ end }}

{{- $secretKeys := list "rabbitmq-password" (printf "postgres-%s-password" .name) }}
{{- range $variable, $reference := .secrets }}
  {{- $secretKeys = append $secretKeys .key }}
  {{- $_ := set $env $variable (dict "valueFrom" (dict "secretKeyRef" (set $reference "name" (include "warren.secretName" $)))) }}
{{- end }}
{{- range $variable, $value := $values.env }}{{ $_ := set $env $variable $value }}{{ end }}
---
apiVersion: apps/v1
kind: Deployment
metadata: {{- include "warren.metadata" $component | nindent 2 }}
spec:
  {{- if $.Values.stopped }}
  replicas: 0
  {{- else if not $values.autoscaling.enabled }}
  replicas: {{ $values.replicas }}
  {{- end }}
  strategy:
    rollingUpdate: { maxUnavailable: 0, maxSurge: 25% }
  selector:
    matchLabels: {{- include "warren.selector" $component | nindent 6 }}
  template:
    metadata:
      labels: {{- include "warren.podLabels" (list $ .name $values) | nindent 8 }}
      annotations:
        {{- include "warren.secretsChecksum" (list $ $secretKeys) | nindent 8 }}
        {{- with $values.podAnnotations }}{{ toYaml . | nindent 8 }}{{ end }}
    spec:
      serviceAccountName: {{ include "warren.name" $ }}-{{ .name }}
      automountServiceAccountToken: {{ or (hasKey . "rules") $runsApps }}
      terminationGracePeriodSeconds: {{ $values.terminationGracePeriodSeconds }}
      {{- include "warren.pod" (list $ 1000 $values) | nindent 6 }}
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {{- include "warren.selector" $component | nindent 14 }}
      containers:
        - name: {{ .name }}
          {{- include "warren.container" (list $ $.Values.image $values.resources) | nindent 10 }}
          command: [warren, serve, {{ .name }}]
          ports:
            - { name: http, containerPort: 3000 }
          env:
            {{- include "warren.podVariables" $ | nindent 12 }}
            {{- include "warren.connections" (list $ $service) | nindent 12 }}
            {{- if .admitsWorkers }}{{ include "warren.workerVariables" $ | trim | nindent 12 }}{{ end }}
            {{- range $variable, $value := $env }}
            - name: {{ quote $variable }}
              {{- if kindIs "map" $value }}
              {{- toYaml $value | nindent 14 }}
              {{- else }}
              value: {{ include "warren.literal" $value | quote }}
              {{- end }}
            {{- end }}
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 2
            timeoutSeconds: 5
            failureThreshold: 150
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            timeoutSeconds: 5
            failureThreshold: 6
          # Unlike /readyz, this keeps a replica in its Service while the broker or another service is away.
          readinessProbe:
            httpGet: { path: /readyz/traffic, port: http }
            periodSeconds: 2
            timeoutSeconds: 5
            failureThreshold: 5
          volumeMounts:
            - { name: tmp, mountPath: /tmp }
            {{- with $values.volumeMounts }}{{ toYaml . | nindent 12 }}{{ end }}
      volumes:
        - { name: tmp, emptyDir: {} }
        {{- with $values.volumes }}{{ toYaml . | nindent 8 }}{{ end }}
{{- end }}
