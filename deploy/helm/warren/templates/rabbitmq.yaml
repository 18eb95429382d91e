{{- with .Values.rabbitmq }}
{{- if not .external.existingSecret }}
{{- $component := list $ "rabbitmq" }}
{{- $name := print (include "warren.name" $) "-rabbitmq" }}
apiVersion: v1
kind: ConfigMap
metadata: {{- include "warren.metadata" $component | nindent 2 }}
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
metadata: {{- include "warren.metadata" $component | nindent 2 }}
spec:
  selector: {{- include "warren.selector" $component | nindent 4 }}
  ports:
    - { name: amqp, port: 5672, targetPort: amqp }
    - { name: management, port: 15672, targetPort: management }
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
      annotations: {{- include "warren.secretsChecksum" (list $ (list "rabbitmq-password")) | nindent 8 }}
    spec:
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 60
      {{- include "warren.pod" (list $ 999 .) | nindent 6 }}
      containers:
        - name: rabbitmq
          {{- include "warren.container" (list $ .image .resources) | nindent 10 }}
          ports:
            - { name: amqp, containerPort: 5672 }
            - { name: management, containerPort: 15672 }
          env:
            # Its data is filed under this name, and it needs no DNS to find itself.
            - { name: RABBITMQ_NODENAME, value: rabbit@localhost }
            - { name: RABBITMQ_DEFAULT_USER, value: warren }
            {{- include "warren.secretVariable" (list $ "RABBITMQ_DEFAULT_PASS" "rabbitmq-password") | nindent 12 }}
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
        - { name: files, configMap: { name: {{ $name }} } }
        - { name: log, emptyDir: {} }
        - { name: tmp, emptyDir: {} }
  volumeClaimTemplates: {{- include "warren.claim" .persistence | nindent 4 }}
{{- end }}
{{- end }}
