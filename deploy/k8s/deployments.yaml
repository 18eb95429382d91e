# Rendered from deploy/helm/warren by `npm run manifests`. docs/kubernetes.md shows how to adapt it.
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: warren-ai-gateway
  labels:
    app.kubernetes.io/name: warren
    app.kubernetes.io/instance: "warren"
    app.kubernetes.io/component: ai-gateway
    app.kubernetes.io/version: "0.1.0"
spec:
  replicas: 1
  strategy:
    rollingUpdate: { maxUnavailable: 0, maxSurge: 25% }
  selector:
    matchLabels:
      app.kubernetes.io/name: warren
      app.kubernetes.io/instance: "warren"
      app.kubernetes.io/component: ai-gateway
  template:
    metadata:
      labels:
        app.kubernetes.io/component: ai-gateway
        app.kubernetes.io/instance: warren
        app.kubernetes.io/name: warren
      annotations:
        checksum/secrets: "439083f3"
    spec:
      serviceAccountName: warren-ai-gateway
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 60
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        fsGroup: 1000
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: warren
              app.kubernetes.io/instance: "warren"
              app.kubernetes.io/component: ai-gateway
      containers:
        - name: ai-gateway
          image: "warren:0.1.0"
          imagePullPolicy: IfNotPresent
          resources:
            limits:
              memory: 1Gi
            requests:
              cpu: 50m
              memory: 192Mi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          command: [warren, serve, ai-gateway]
          ports:
            - { name: http, containerPort: 3000 }
          env:
            - name: POD_NAME
              valueFrom: { fieldRef: { fieldPath: metadata.name } }
            - name: POD_NAMESPACE
              valueFrom: { fieldRef: { fieldPath: metadata.namespace } }
            - name: POD_IP
              valueFrom: { fieldRef: { fieldPath: status.podIP } }
            - name: WARREN_RABBITMQ_PASSWORD
              valueFrom:
                secretKeyRef: { name: "warren-secrets", key: rabbitmq-password }
            - name: WARREN_POSTGRES_PASSWORD
              valueFrom:
                secretKeyRef: { name: "warren-secrets", key: postgres-ai-gateway-password }
            - name: STRONGLY_SERVICES
              value: '{"addons":{"postgres":{"connectionString":"postgres://warren_ai_gateway:${WARREN_POSTGRES_PASSWORD}@warren-postgres:5432/warren","database":"warren","host":"warren-postgres","password":"${WARREN_POSTGRES_PASSWORD}","port":5432,"username":"warren_ai_gateway"},"rabbitmq":{"connectionString":"amqp://warren:${WARREN_RABBITMQ_PASSWORD}@warren-rabbitmq:5672","host":"warren-rabbitmq","password":"${WARREN_RABBITMQ_PASSWORD}","port":5672,"username":"warren","vhost":"/"}},"services":{"databases":{"postgres":[{"connection":{"connection_string":"postgres://warren_ai_gateway:${WARREN_POSTGRES_PASSWORD}@warren-postgres:5432/warren","host":"warren-postgres","port":5432},"id":"postgres","type":"postgres"}],"rabbitmq":[{"connection":{"connection_string":"amqp://warren:${WARREN_RABBITMQ_PASSWORD}@warren-rabbitmq:5672","host":"warren-rabbitmq","port":5672},"id":"rabbitmq","type":"rabbitmq"}]}}}'
            - name: "WARREN_DATABASE_WAIT_SECONDS"
              value: "600"
            - name: "WARREN_DRAIN_SECONDS"
              value: "5"
            - name: "WARREN_LOG_LEVEL"
              value: "info"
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
      volumes:
        - { name: tmp, emptyDir: {} }
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: warren-api
  labels:
    app.kubernetes.io/name: warren
    app.kubernetes.io/instance: "warren"
    app.kubernetes.io/component: api
    app.kubernetes.io/version: "0.1.0"
spec:
  replicas: 1
  strategy:
    rollingUpdate: { maxUnavailable: 0, maxSurge: 25% }
  selector:
    matchLabels:
      app.kubernetes.io/name: warren
      app.kubernetes.io/instance: "warren"
      app.kubernetes.io/component: api
  template:
    metadata:
      labels:
        app.kubernetes.io/component: api
        app.kubernetes.io/instance: warren
        app.kubernetes.io/name: warren
      annotations:
        checksum/secrets: "439083f3"
    spec:
      serviceAccountName: warren-api
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 60
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        fsGroup: 1000
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: warren
              app.kubernetes.io/instance: "warren"
              app.kubernetes.io/component: api
      containers:
        - name: api
          image: "warren:0.1.0"
          imagePullPolicy: IfNotPresent
          resources:
            limits:
              memory: 1Gi
            requests:
              cpu: 50m
              memory: 192Mi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          command: [warren, serve, api]
          ports:
            - { name: http, containerPort: 3000 }
          env:
            - name: POD_NAME
              valueFrom: { fieldRef: { fieldPath: metadata.name } }
            - name: POD_NAMESPACE
              valueFrom: { fieldRef: { fieldPath: metadata.namespace } }
            - name: POD_IP
              valueFrom: { fieldRef: { fieldPath: status.podIP } }
            - name: WARREN_RABBITMQ_PASSWORD
              valueFrom:
                secretKeyRef: { name: "warren-secrets", key: rabbitmq-password }
            - name: STRONGLY_SERVICES
              value: '{"addons":{"rabbitmq":{"connectionString":"amqp://warren:${WARREN_RABBITMQ_PASSWORD}@warren-rabbitmq:5672","host":"warren-rabbitmq","password":"${WARREN_RABBITMQ_PASSWORD}","port":5672,"username":"warren","vhost":"/"}},"services":{"databases":{"rabbitmq":[{"connection":{"connection_string":"amqp://warren:${WARREN_RABBITMQ_PASSWORD}@warren-rabbitmq:5672","host":"warren-rabbitmq","port":5672},"id":"rabbitmq","type":"rabbitmq"}]}}}'
            - name: "WARREN_AI_GATEWAY_URL"
              value: "http://warren-ai-gateway"
            - name: "WARREN_DATABASE_WAIT_SECONDS"
              value: "600"
            - name: "WARREN_DRAIN_SECONDS"
              value: "5"
            - name: "WARREN_INGRESS_URL"
              value: "http://warren-trigger-ingress"
            - name: "WARREN_LOG_LEVEL"
              value: "info"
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
      volumes:
        - { name: tmp, emptyDir: {} }
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: warren-config
  labels:
    app.kubernetes.io/name: warren
    app.kubernetes.io/instance: "warren"
    app.kubernetes.io/component: config
    app.kubernetes.io/version: "0.1.0"
spec:
  replicas: 1
  strategy:
    rollingUpdate: { maxUnavailable: 0, maxSurge: 25% }
  selector:
    matchLabels:
      app.kubernetes.io/name: warren
      app.kubernetes.io/instance: "warren"
      app.kubernetes.io/component: config
  template:
    metadata:
      labels:
        app.kubernetes.io/component: config
        app.kubernetes.io/instance: warren
        app.kubernetes.io/name: warren
      annotations:
        checksum/secrets: "6cfebf80"
    spec:
      serviceAccountName: warren-config
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 60
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        fsGroup: 1000
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: warren
              app.kubernetes.io/instance: "warren"
              app.kubernetes.io/component: config
      containers:
        - name: config
          image: "warren:0.1.0"
          imagePullPolicy: IfNotPresent
          resources:
            limits:
              memory: 1Gi
            requests:
              cpu: 50m
              memory: 192Mi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          command: [warren, serve, config]
          ports:
            - { name: http, containerPort: 3000 }
          env:
            - name: POD_NAME
              valueFrom: { fieldRef: { fieldPath: metadata.name } }
            - name: POD_NAMESPACE
              valueFrom: { fieldRef: { fieldPath: metadata.namespace } }
            - name: POD_IP
              valueFrom: { fieldRef: { fieldPath: status.podIP } }
            - name: WARREN_RABBITMQ_PASSWORD
              valueFrom:
                secretKeyRef: { name: "warren-secrets", key: rabbitmq-password }
            - name: WARREN_POSTGRES_PASSWORD
              valueFrom:
                secretKeyRef: { name: "warren-secrets", key: postgres-config-password }
            - name: STRONGLY_SERVICES
              value: '{"addons":{"postgres":{"connectionString":"postgres://warren_config:${WARREN_POSTGRES_PASSWORD}@warren-postgres:5432/warren","database":"warren","host":"warren-postgres","password":"${WARREN_POSTGRES_PASSWORD}","port":5432,"username":"warren_config"},"rabbitmq":{"connectionString":"amqp://warren:${WARREN_RABBITMQ_PASSWORD}@warren-rabbitmq:5672","host":"warren-rabbitmq","password":"${WARREN_RABBITMQ_PASSWORD}","port":5672,"username":"warren","vhost":"/"}},"services":{"databases":{"postgres":[{"connection":{"connection_string":"postgres://warren_config:${WARREN_POSTGRES_PASSWORD}@warren-postgres:5432/warren","host":"warren-postgres","port":5432},"id":"postgres","type":"postgres"}],"rabbitmq":[{"connection":{"connection_string":"amqp://warren:${WARREN_RABBITMQ_PASSWORD}@warren-rabbitmq:5672","host":"warren-rabbitmq","port":5672},"id":"rabbitmq","type":"rabbitmq"}]}}}'
            - name: WARREN_RABBITMQ_MANAGEMENT_URL
              value: http://warren-rabbitmq:15672
            - name: WARREN_WORKER_BROKER_URL
              value: amqp://warren-rabbitmq.$(POD_NAMESPACE).svc:5672
            - name: "WARREN_ADMIN_KEY"
              valueFrom:
                secretKeyRef:
                  key: admin-key
                  name: warren-secrets
            - name: "WARREN_DATABASE_WAIT_SECONDS"
              value: "600"
            - name: "WARREN_ENCRYPTION_KEY"
              valueFrom:
                secretKeyRef:
                  key: encryption-key
                  name: warren-secrets
            - name: "WARREN_ENCRYPTION_KEY_PREVIOUS"
              valueFrom:
                secretKeyRef:
                  key: previous-encryption-key
                  name: warren-secrets
                  optional: true
            - name: "WARREN_LOG_LEVEL"
              value: "info"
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
      volumes:
        - { name: tmp, emptyDir: {} }
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: warren-executor
  labels:
    app.kubernetes.io/name: warren
    app.kubernetes.io/instance: "warren"
    app.kubernetes.io/component: executor
    app.kubernetes.io/version: "0.1.0"
spec:
  replicas: 1
  strategy:
    rollingUpdate: { maxUnavailable: 0, maxSurge: 25% }
  selector:
    matchLabels:
      app.kubernetes.io/name: warren
      app.kubernetes.io/instance: "warren"
      app.kubernetes.io/component: executor
  template:
    metadata:
      labels:
        app.kubernetes.io/component: executor
        app.kubernetes.io/instance: warren
        app.kubernetes.io/name: warren
      annotations:
        checksum/secrets: "439083f3"
    spec:
      serviceAccountName: warren-executor
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 60
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        fsGroup: 1000
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: warren
              app.kubernetes.io/instance: "warren"
              app.kubernetes.io/component: executor
      containers:
        - name: executor
          image: "warren:0.1.0"
          imagePullPolicy: IfNotPresent
          resources:
            limits:
              memory: 1Gi
            requests:
              cpu: 50m
              memory: 192Mi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          command: [warren, serve, executor]
          ports:
            - { name: http, containerPort: 3000 }
          env:
            - name: POD_NAME
              valueFrom: { fieldRef: { fieldPath: metadata.name } }
            - name: POD_NAMESPACE
              valueFrom: { fieldRef: { fieldPath: metadata.namespace } }
            - name: POD_IP
              valueFrom: { fieldRef: { fieldPath: status.podIP } }
            - name: WARREN_RABBITMQ_PASSWORD
              valueFrom:
                secretKeyRef: { name: "warren-secrets", key: rabbitmq-password }
            - name: WARREN_POSTGRES_PASSWORD
              valueFrom:
                secretKeyRef: { name: "warren-secrets", key: postgres-executor-password }
            - name: STRONGLY_SERVICES
              value: '{"addons":{"postgres":{"connectionString":"postgres://warren_executor:${WARREN_POSTGRES_PASSWORD}@warren-postgres:5432/warren","database":"warren","host":"warren-postgres","password":"${WARREN_POSTGRES_PASSWORD}","port":5432,"username":"warren_executor"},"rabbitmq":{"connectionString":"amqp://warren:${WARREN_RABBITMQ_PASSWORD}@warren-rabbitmq:5672","host":"warren-rabbitmq","password":"${WARREN_RABBITMQ_PASSWORD}","port":5672,"username":"warren","vhost":"/"}},"services":{"databases":{"postgres":[{"connection":{"connection_string":"postgres://warren_executor:${WARREN_POSTGRES_PASSWORD}@warren-postgres:5432/warren","host":"warren-postgres","port":5432},"id":"postgres","type":"postgres"}],"rabbitmq":[{"connection":{"connection_string":"amqp://warren:${WARREN_RABBITMQ_PASSWORD}@warren-rabbitmq:5672","host":"warren-rabbitmq","port":5672},"id":"rabbitmq","type":"rabbitmq"}]}}}'
            - name: "WARREN_DATABASE_WAIT_SECONDS"
              value: "600"
            - name: "WARREN_LOG_LEVEL"
              value: "info"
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
      volumes:
        - { name: tmp, emptyDir: {} }
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: warren-scheduler
  labels:
    app.kubernetes.io/name: warren
    app.kubernetes.io/instance: "warren"
    app.kubernetes.io/component: scheduler
    app.kubernetes.io/version: "0.1.0"
spec:
  replicas: 1
  strategy:
    rollingUpdate: { maxUnavailable: 0, maxSurge: 25% }
  selector:
    matchLabels:
      app.kubernetes.io/name: warren
      app.kubernetes.io/instance: "warren"
      app.kubernetes.io/component: scheduler
  template:
    metadata:
      labels:
        app.kubernetes.io/component: scheduler
        app.kubernetes.io/instance: warren
        app.kubernetes.io/name: warren
      annotations:
        checksum/secrets: "439083f3"
    spec:
      serviceAccountName: warren-scheduler
      automountServiceAccountToken: true
      terminationGracePeriodSeconds: 60
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        fsGroup: 1000
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: warren
              app.kubernetes.io/instance: "warren"
              app.kubernetes.io/component: scheduler
      containers:
        - name: scheduler
          image: "warren:0.1.0"
          imagePullPolicy: IfNotPresent
          resources:
            limits:
              memory: 1Gi
            requests:
              cpu: 50m
              memory: 192Mi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          command: [warren, serve, scheduler]
          ports:
            - { name: http, containerPort: 3000 }
          env:
            - name: POD_NAME
              valueFrom: { fieldRef: { fieldPath: metadata.name } }
            - name: POD_NAMESPACE
              valueFrom: { fieldRef: { fieldPath: metadata.namespace } }
            - name: POD_IP
              valueFrom: { fieldRef: { fieldPath: status.podIP } }
            - name: WARREN_RABBITMQ_PASSWORD
              valueFrom:
                secretKeyRef: { name: "warren-secrets", key: rabbitmq-password }
            - name: WARREN_POSTGRES_PASSWORD
              valueFrom:
                secretKeyRef: { name: "warren-secrets", key: postgres-scheduler-password }
            - name: STRONGLY_SERVICES
              value: '{"addons":{"postgres":{"connectionString":"postgres://warren_scheduler:${WARREN_POSTGRES_PASSWORD}@warren-postgres:5432/warren","database":"warren","host":"warren-postgres","password":"${WARREN_POSTGRES_PASSWORD}","port":5432,"username":"warren_scheduler"},"rabbitmq":{"connectionString":"amqp://warren:${WARREN_RABBITMQ_PASSWORD}@warren-rabbitmq:5672","host":"warren-rabbitmq","password":"${WARREN_RABBITMQ_PASSWORD}","port":5672,"username":"warren","vhost":"/"}},"services":{"databases":{"postgres":[{"connection":{"connection_string":"postgres://warren_scheduler:${WARREN_POSTGRES_PASSWORD}@warren-postgres:5432/warren","host":"warren-postgres","port":5432},"id":"postgres","type":"postgres"}],"rabbitmq":[{"connection":{"connection_string":"amqp://warren:${WARREN_RABBITMQ_PASSWORD}@warren-rabbitmq:5672","host":"warren-rabbitmq","port":5672},"id":"rabbitmq","type":"rabbitmq"}]}}}'
            - name: "WARREN_DATABASE_WAIT_SECONDS"
              value: "600"
            - name: "WARREN_DRAIN_SECONDS"
              value: "5"
            - name: "WARREN_LOG_LEVEL"
              value: "info"
            - name: "WARREN_TICK_CONFIGMAP"
              value: "warren-tick"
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
      volumes:
        - { name: tmp, emptyDir: {} }
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: warren-trigger-ingress
  labels:
    app.kubernetes.io/name: warren
    app.kubernetes.io/instance: "warren"
    app.kubernetes.io/component: trigger-ingress
    app.kubernetes.io/version: "0.1.0"
spec:
  replicas: 1
  strategy:
    rollingUpdate: { maxUnavailable: 0, maxSurge: 25% }
  selector:
    matchLabels:
      app.kubernetes.io/name: warren
      app.kubernetes.io/instance: "warren"
      app.kubernetes.io/component: trigger-ingress
  template:
    metadata:
      labels:
        app.kubernetes.io/component: trigger-ingress
        app.kubernetes.io/instance: warren
        app.kubernetes.io/name: warren
      annotations:
        checksum/secrets: "439083f3"
    spec:
      serviceAccountName: warren-trigger-ingress
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 60
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        fsGroup: 1000
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: warren
              app.kubernetes.io/instance: "warren"
              app.kubernetes.io/component: trigger-ingress
      containers:
        - name: trigger-ingress
          image: "warren:0.1.0"
          imagePullPolicy: IfNotPresent
          resources:
            limits:
              memory: 1Gi
            requests:
              cpu: 50m
              memory: 192Mi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          command: [warren, serve, trigger-ingress]
          ports:
            - { name: http, containerPort: 3000 }
          env:
            - name: POD_NAME
              valueFrom: { fieldRef: { fieldPath: metadata.name } }
            - name: POD_NAMESPACE
              valueFrom: { fieldRef: { fieldPath: metadata.namespace } }
            - name: POD_IP
              valueFrom: { fieldRef: { fieldPath: status.podIP } }
            - name: WARREN_RABBITMQ_PASSWORD
              valueFrom:
                secretKeyRef: { name: "warren-secrets", key: rabbitmq-password }
            - name: WARREN_POSTGRES_PASSWORD
              valueFrom:
                secretKeyRef: { name: "warren-secrets", key: postgres-trigger-ingress-password }
            - name: STRONGLY_SERVICES
              value: '{"addons":{"postgres":{"connectionString":"postgres://warren_ingress:${WARREN_POSTGRES_PASSWORD}@warren-postgres:5432/warren","database":"warren","host":"warren-postgres","password":"${WARREN_POSTGRES_PASSWORD}","port":5432,"username":"warren_ingress"},"rabbitmq":{"connectionString":"amqp://warren:${WARREN_RABBITMQ_PASSWORD}@warren-rabbitmq:5672","host":"warren-rabbitmq","password":"${WARREN_RABBITMQ_PASSWORD}","port":5672,"username":"warren","vhost":"/"}},"services":{"databases":{"postgres":[{"connection":{"connection_string":"postgres://warren_ingress:${WARREN_POSTGRES_PASSWORD}@warren-postgres:5432/warren","host":"warren-postgres","port":5432},"id":"postgres","type":"postgres"}],"rabbitmq":[{"connection":{"connection_string":"amqp://warren:${WARREN_RABBITMQ_PASSWORD}@warren-rabbitmq:5672","host":"warren-rabbitmq","port":5672},"id":"rabbitmq","type":"rabbitmq"}]}}}'
            - name: "WARREN_DATABASE_WAIT_SECONDS"
              value: "600"
            - name: "WARREN_DRAIN_SECONDS"
              value: "5"
            - name: "WARREN_LOG_LEVEL"
              value: "info"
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
      volumes:
        - { name: tmp, emptyDir: {} }
