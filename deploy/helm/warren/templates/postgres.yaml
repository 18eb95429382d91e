{{- with .Values.postgres }}
{{- if not .external.existingSecret }}
{{- $component := list $ "postgres" }}
{{- $name := print (include "warren.name" $) "-postgres" }}
{{- $keysBySchema := dict }}
{{- range include "warren.services" $ | fromYaml }}
  {{- if .schema }}{{ $_ := set $keysBySchema .schema (printf "postgres-%s-password" .name) }}{{ end }}
{{- end }}
apiVersion: v1
kind: ConfigMap
metadata: {{- include "warren.metadata" $component | nindent 2 }}
data:
  provision.sh: | {{- $.Files.Get "files/provision-postgres.sh" | trim | nindent 4 }}
  after-start.sh: |
    set -euo pipefail
    export PGDATABASE=warren
    # The server that sets up a new volume takes no TCP connections, so this waits for the one that stays.
    until pg_isready --quiet --host 127.0.0.1; do sleep 0.5; done
    psql --quiet --set ON_ERROR_STOP=1 <<'SQL'
    \getenv password POSTGRES_PASSWORD
    ALTER ROLE postgres PASSWORD :'password';
    SQL
    bash /etc/warren/provision.sh
---
apiVersion: v1
kind: Service
metadata: {{- include "warren.metadata" $component | nindent 2 }}
spec:
  selector: {{- include "warren.selector" $component | nindent 4 }}
  ports:
    - { name: postgres, port: 5432, targetPort: postgres }
---
apiVersion: apps/v1
kind: StatefulSet
metadata: {{- include "warren.metadata" $component | nindent 2 }}
spec:
  serviceName: {{ $name }}
  replicas: 1
  # Otherwise a pod that cannot start would block the change that mends it.
  podManagementPolicy: Parallel
  selector:
    matchLabels: {{- include "warren.selector" $component | nindent 6 }}
  template:
    metadata:
      labels: {{- include "warren.selector" $component | nindent 8 }}
      annotations:
        {{- include "warren.secretsChecksum" (list $ (append (values $keysBySchema | sortAlpha) "postgres-password")) | nindent 8 }}
    spec:
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 60
      {{- include "warren.pod" (list $ 999 .) | nindent 6 }}
      containers:
        - name: postgres
          {{- include "warren.container" (list $ .image .resources) | nindent 10 }}
          args:
            - postgres
            {{- range $parameter, $value := .parameters }}
            - {{ printf "--%s=%s" $parameter (include "warren.literal" $value) | quote }}
            {{- end }}
          ports:
            - { name: postgres, containerPort: 5432 }
          env:
            - { name: PGDATA, value: /var/lib/postgresql/pgdata }
            - { name: POSTGRES_DB, value: warren }
            {{- include "warren.secretVariable" (list $ "POSTGRES_PASSWORD" "postgres-password") | nindent 12 }}
            - { name: WARREN_SCHEMAS, value: {{ keys $keysBySchema | sortAlpha | join " " }} }
            {{- range $schema, $key := $keysBySchema }}
            {{- include "warren.secretVariable" (list $ (print (upper $schema) "_PASSWORD") $key) | nindent 12 }}
            {{- end }}
          # At every start, and before the pod is ready, so that an old volume gets new roles and passwords too.
          lifecycle:
            postStart:
              exec: { command: [bash, /etc/warren/after-start.sh] }
          # There is no liveness probe: the server restarts its own processes, and a kill would only prolong a recovery.
          readinessProbe:
            exec: { command: [pg_isready, --quiet, --host, 127.0.0.1] }
            periodSeconds: 5
            timeoutSeconds: 5
            failureThreshold: 6
          volumeMounts:
            - { name: data, mountPath: /var/lib/postgresql }
            - { name: scripts, mountPath: /etc/warren }
            - { name: socket, mountPath: /var/run/postgresql }
            - { name: shm, mountPath: /dev/shm }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - { name: scripts, configMap: { name: {{ $name }} } }
        - { name: socket, emptyDir: {} }
        - { name: shm, emptyDir: { medium: Memory } }
        - { name: tmp, emptyDir: {} }
  volumeClaimTemplates: {{- include "warren.claim" .persistence | nindent 4 }}
{{- end }}
{{- end }}
