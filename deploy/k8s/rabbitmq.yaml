# Rendered from deploy/helm/warren by `npm run manifests`. docs/kubernetes.md shows how to adapt it.
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: warren-rabbitmq
  labels:
    app.kubernetes.io/name: warren
    app.kubernetes.io/instance: "warren"
    app.kubernetes.io/component: rabbitmq
    app.kubernetes.io/version: "0.1.0"
data:
  # By the node's memory, it would be killed before it slowed its publishers. Quorum queues keep their log in
  # memory too, and at its default size that alone would set the alarm off.
  warren.conf: |
    total_memory_available_override_value = $(MEMORY_LIMIT)
    raft.wal_max_size_bytes = 64000000
  after-start.sh: |
    until (: </dev/tcp/127.0.0.1/5672) 2>/dev/null; do sleep 0.5; done
    rabbitmqctl change_password -- "$RABBITMQ_DEFAULT_USER" "$RABBITMQ_DEFAULT_PASS" >/dev/null
---
apiVersion: v1
kind: Service
metadata:
  name: warren-rabbitmq
  labels:
    app.kubernetes.io/name: warren
    app.kubernetes.io/instance: "warren"
    app.kubernetes.io/component: rabbitmq
    app.kubernetes.io/version: "0.1.0"
spec:
  selector:
    app.kubernetes.io/name: warren
    app.kubernetes.io/instance: "warren"
    app.kubernetes.io/component: rabbitmq
  ports:
    - { name: amqp, port: 5672, targetPort: amqp }
    - { name: management, port: 15672, targetPort: management }
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: warren-rabbitmq
  labels:
    app.kubernetes.io/name: warren
    app.kubernetes.io/instance: "warren"
    app.kubernetes.io/component: rabbitmq
    app.kubernetes.io/version: "0.1.0"
spec:
  serviceName: warren-rabbitmq
  replicas: 1
  # Otherwise a pod that cannot start would block the change that mends it.
  podManagementPolicy: Parallel
  selector:
    matchLabels:
      app.kubernetes.io/name: warren
      app.kubernetes.io/instance: "warren"
      app.kubernetes.io/component: rabbitmq
  template:
    metadata:
      labels:
        app.kubernetes.io/name: warren
        app.kubernetes.io/instance: "warren"
        app.kubernetes.io/component: rabbitmq
      annotations:
        checksum/secrets: "055539df"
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
        - name: rabbitmq
          image: "rabbitmq:4.3-management"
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
          ports:
            - { name: amqp, containerPort: 5672 }
            - { name: management, containerPort: 15672 }
          env:
            # Its data is filed under this name, and it needs no DNS to find itself.
            - { name: RABBITMQ_NODENAME, value: rabbit@localhost }
            - { name: RABBITMQ_DEFAULT_USER, value: warren }
            - name: RABBITMQ_DEFAULT_PASS
              valueFrom:
                secretKeyRef: { name: "warren-secrets", key: rabbitmq-password }
            - name: MEMORY_LIMIT
              valueFrom: { resourceFieldRef: { resource: limits.memory } }
          # The server reads its default password only on a new volume.
          lifecycle:
            postStart:
              exec: { command: [bash, /etc/warren/after-start.sh] }
          # The port alone, since each of its command line tools starts a whole Erlang node.
          readinessProbe:
            tcpSocket: { port: amqp }
            periodSeconds: 5
            timeoutSeconds: 5
          livenessProbe:
            tcpSocket: { port: amqp }
            timeoutSeconds: 5
            failureThreshold: 12
          volumeMounts:
            - { name: data, mountPath: /var/lib/rabbitmq }
            - { name: files, mountPath: /etc/warren }
            - { name: files, mountPath: /etc/rabbitmq/conf.d/20-warren.conf, subPath: warren.conf }
            - { name: log, mountPath: /var/log/rabbitmq }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - { name: files, configMap: { name: warren-rabbitmq } }
        - { name: log, emptyDir: {} }
        - { name: tmp, emptyDir: {} }
  volumeClaimTemplates:
    - metadata: { name: data }
      spec:
        accessModes: [ReadWriteOnce]
        resources: { requests: { storage: 5Gi } }
