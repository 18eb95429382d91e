# Rendered from deploy/helm/warren by `npm run manifests`. docs/kubernetes.md shows how to adapt it.
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: warren-postgres
  labels:
    app.kubernetes.io/name: warren
    app.kubernetes.io/instance: "warren"
    app.kubernetes.io/component: postgres
    app.kubernetes.io/version: "0.1.0"
data:
  provision.sh: |
    #!/bin/bash
    # Gives each schema in WARREN_SCHEMAS an owner, warren_<schema>, who can reach nothing else in the database. Its password
    # is <SCHEMA>_PASSWORD. psql's own variables say where to connect. It may run any number of times.
    set -euo pipefail
    
    for schema in $WARREN_SCHEMAS; do
      psql --quiet --no-psqlrc --set ON_ERROR_STOP=1 --set "schema=$schema" --set "role=warren_$schema" \
        --set "variable=${schema^^}_PASSWORD" <<'SQL'
    \getenv password :variable
    SELECT format('CREATE ROLE %I LOGIN', :'role') WHERE to_regrole(:'role') IS NULL \gexec
    ALTER ROLE :"role" PASSWORD :'password';
    REVOKE ALL ON DATABASE :"DBNAME" FROM PUBLIC;
    GRANT CONNECT ON DATABASE :"DBNAME" TO :"role";
    REVOKE ALL ON SCHEMA public FROM PUBLIC;
    SELECT format('CREATE SCHEMA %I AUTHORIZATION %I', :'schema', :'role') WHERE to_regnamespace(:'schema') IS NULL \gexec
    SQL
    done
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
metadata:
  name: warren-postgres
  labels:
    app.kubernetes.io/name: warren
    app.kubernetes.io/instance: "warren"
    app.kubernetes.io/component: postgres
    app.kubernetes.io/version: "0.1.0"
spec:
  selector:
    app.kubernetes.io/name: warren
    app.kubernetes.io/instance: "warren"
    app.kubernetes.io/component: postgres
  ports:
    - { name: postgres, port: 5432, targetPort: postgres }
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: warren-postgres
  labels:
    app.kubernetes.io/name: warren
    app.kubernetes.io/instance: "warren"
    app.kubernetes.io/component: postgres
    app.kubernetes.io/version: "0.1.0"
spec:
  serviceName: warren-postgres
  replicas: 1
  # Otherwise a pod that cannot start would block the change that mends it.
  podManagementPolicy: Parallel
  selector:
    matchLabels:
      app.kubernetes.io/name: warren
      app.kubernetes.io/instance: "warren"
      app.kubernetes.io/component: postgres
  template:
    metadata:
      labels:
        app.kubernetes.io/name: warren
        app.kubernetes.io/instance: "warren"
        app.kubernetes.io/component: postgres
      annotations:
        checksum/secrets: "0de07779"
    spec:
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 60
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 999
        runAsGroup: 999
        fsGroup: 999
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: postgres
          image: "postgres:18"
          imagePullPolicy: IfNotPresent
          resources:
            limits:
              memory: 1Gi
            requests:
              cpu: 100m
              memory: 256Mi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          args:
            - postgres
            - "--max_connections=200"
          ports:
            - { name: postgres, containerPort: 5432 }
          env:
            - { name: PGDATA, value: /var/lib/postgresql/pgdata }
            - { name: POSTGRES_DB, value: warren }
            - name: POSTGRES_PASSWORD
              valueFrom:
                secretKeyRef: { name: "warren-secrets", key: postgres-password }
            - { name: WARREN_SCHEMAS, value: ai_gateway config executor ingress scheduler }
            - name: AI_GATEWAY_PASSWORD
              valueFrom:
                secretKeyRef: { name: "warren-secrets", key: postgres-ai-gateway-password }
            - name: CONFIG_PASSWORD
              valueFrom:
                secretKeyRef: { name: "warren-secrets", key: postgres-config-password }
            - name: EXECUTOR_PASSWORD
              valueFrom:
                secretKeyRef: { name: "warren-secrets", key: postgres-executor-password }
            - name: INGRESS_PASSWORD
              valueFrom:
                secretKeyRef: { name: "warren-secrets", key: postgres-trigger-ingress-password }
            - name: SCHEDULER_PASSWORD
              valueFrom:
                secretKeyRef: { name: "warren-secrets", key: postgres-scheduler-password }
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
        - { name: scripts, configMap: { name: warren-postgres } }
        - { name: socket, emptyDir: {} }
        - { name: shm, emptyDir: { medium: Memory } }
        - { name: tmp, emptyDir: {} }
  volumeClaimTemplates:
    - metadata: { name: data }
      spec:
        accessModes: [ReadWriteOnce]
        resources: { requests: { storage: 10Gi } }
