# Rendered from deploy/helm/warren by `npm run manifests`. docs/kubernetes.md shows how to adapt it.
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: warren-ai-gateway
  labels:
    app.kubernetes.io/name: warren
    app.kubernetes.io/instance: "warren"
    app.kubernetes.io/component: ai-gateway
    app.kubernetes.io/version: "0.1.0"
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: warren
      app.kubernetes.io/instance: "warren"
      app.kubernetes.io/component: ai-gateway
  policyTypes: [Ingress, Egress]
  ingress:
    - ports: [{ port: 3000 }]
  egress:
    - {}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: warren-api
  labels:
    app.kubernetes.io/name: warren
    app.kubernetes.io/instance: "warren"
    app.kubernetes.io/component: api
    app.kubernetes.io/version: "0.1.0"
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: warren
      app.kubernetes.io/instance: "warren"
      app.kubernetes.io/component: api
  policyTypes: [Ingress, Egress]
  ingress:
    - ports: [{ port: 3000 }]
  egress:
    - ports: [{ port: 53, protocol: UDP }, { port: 53, protocol: TCP }]
    - ports: [{ port: 3000 }]
      to:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: warren
              app.kubernetes.io/instance: "warren"
              app.kubernetes.io/component: ai-gateway
    - ports: [{ port: 5672 }]
      to:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: warren
              app.kubernetes.io/instance: "warren"
              app.kubernetes.io/component: rabbitmq
    - ports: [{ port: 3000 }]
      to:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: warren
              app.kubernetes.io/instance: "warren"
              app.kubernetes.io/component: trigger-ingress
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: warren-config
  labels:
    app.kubernetes.io/name: warren
    app.kubernetes.io/instance: "warren"
    app.kubernetes.io/component: config
    app.kubernetes.io/version: "0.1.0"
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: warren
      app.kubernetes.io/instance: "warren"
      app.kubernetes.io/component: config
  policyTypes: [Ingress, Egress]
  egress:
    - {}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: warren-executor
  labels:
    app.kubernetes.io/name: warren
    app.kubernetes.io/instance: "warren"
    app.kubernetes.io/component: executor
    app.kubernetes.io/version: "0.1.0"
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: warren
      app.kubernetes.io/instance: "warren"
      app.kubernetes.io/component: executor
  policyTypes: [Ingress, Egress]
  egress:
    - {}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: warren-postgres
  labels:
    app.kubernetes.io/name: warren
    app.kubernetes.io/instance: "warren"
    app.kubernetes.io/component: postgres
    app.kubernetes.io/version: "0.1.0"
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: warren
      app.kubernetes.io/instance: "warren"
      app.kubernetes.io/component: postgres
  policyTypes: [Ingress, Egress]
  ingress:
    - ports: [{ port: 5432 }]
      from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/component: ai-gateway
              app.kubernetes.io/instance: warren
              app.kubernetes.io/name: warren
        - podSelector:
            matchLabels:
              app.kubernetes.io/component: config
              app.kubernetes.io/instance: warren
              app.kubernetes.io/name: warren
        - podSelector:
            matchLabels:
              app.kubernetes.io/component: executor
              app.kubernetes.io/instance: warren
              app.kubernetes.io/name: warren
        - podSelector:
            matchLabels:
              app.kubernetes.io/component: scheduler
              app.kubernetes.io/instance: warren
              app.kubernetes.io/name: warren
        - podSelector:
            matchLabels:
              app.kubernetes.io/component: trigger-ingress
              app.kubernetes.io/instance: warren
              app.kubernetes.io/name: warren
  egress:
    - ports: [{ port: 53, protocol: UDP }, { port: 53, protocol: TCP }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: warren-rabbitmq
  labels:
    app.kubernetes.io/name: warren
    app.kubernetes.io/instance: "warren"
    app.kubernetes.io/component: rabbitmq
    app.kubernetes.io/version: "0.1.0"
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: warren
      app.kubernetes.io/instance: "warren"
      app.kubernetes.io/component: rabbitmq
  policyTypes: [Ingress, Egress]
  ingress:
    - ports: [{ port: 5672 }]
      from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/component: ai-gateway
              app.kubernetes.io/instance: warren
              app.kubernetes.io/name: warren
        - podSelector:
            matchLabels:
              app.kubernetes.io/component: api
              app.kubernetes.io/instance: warren
              app.kubernetes.io/name: warren
        - podSelector:
            matchLabels:
              app.kubernetes.io/component: config
              app.kubernetes.io/instance: warren
              app.kubernetes.io/name: warren
        - podSelector:
            matchLabels:
              app.kubernetes.io/component: executor
              app.kubernetes.io/instance: warren
              app.kubernetes.io/name: warren
        - podSelector:
            matchLabels:
              app.kubernetes.io/component: scheduler
              app.kubernetes.io/instance: warren
              app.kubernetes.io/name: warren
        - podSelector:
            matchLabels:
              app.kubernetes.io/component: trigger-ingress
              app.kubernetes.io/instance: warren
              app.kubernetes.io/name: warren
        - namespaceSelector: {}
          podSelector:
            matchLabels:
              warren.dev/worker: "true"
    - ports: [{ port: 15672 }]
      from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: warren
              app.kubernetes.io/instance: "warren"
              app.kubernetes.io/component: config
  egress:
    - ports: [{ port: 53, protocol: UDP }, { port: 53, protocol: TCP }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: warren-scheduler
  labels:
    app.kubernetes.io/name: warren
    app.kubernetes.io/instance: "warren"
    app.kubernetes.io/component: scheduler
    app.kubernetes.io/version: "0.1.0"
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: warren
      app.kubernetes.io/instance: "warren"
      app.kubernetes.io/component: scheduler
  policyTypes: [Ingress, Egress]
  ingress:
    - ports: [{ port: 3000 }]
      from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/component: tick
              app.kubernetes.io/instance: warren
              app.kubernetes.io/name: warren
  egress:
    - ports: [{ port: 53, protocol: UDP }, { port: 53, protocol: TCP }]
    - ports: [{ port: 5432 }]
      to:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: warren
              app.kubernetes.io/instance: "warren"
              app.kubernetes.io/component: postgres
    - ports: [{ port: 5672 }]
      to:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: warren
              app.kubernetes.io/instance: "warren"
              app.kubernetes.io/component: rabbitmq
    - ports:
      - port: 443
      - port: 6443
      - port: 8443
      - port: 16443
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: warren-test
  labels:
    app.kubernetes.io/name: warren
    app.kubernetes.io/instance: "warren"
    app.kubernetes.io/component: test
    app.kubernetes.io/version: "0.1.0"
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: warren
      app.kubernetes.io/instance: "warren"
      app.kubernetes.io/component: test
  policyTypes: [Ingress, Egress]
  egress:
    - ports: [{ port: 53, protocol: UDP }, { port: 53, protocol: TCP }]
    - ports: [{ port: 3000 }]
      to:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: warren
              app.kubernetes.io/instance: "warren"
              app.kubernetes.io/component: api
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: warren-tick
  labels:
    app.kubernetes.io/name: warren
    app.kubernetes.io/instance: "warren"
    app.kubernetes.io/component: tick
    app.kubernetes.io/version: "0.1.0"
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: warren
      app.kubernetes.io/instance: "warren"
      app.kubernetes.io/component: tick
  policyTypes: [Ingress, Egress]
  egress:
    - ports: [{ port: 53, protocol: UDP }, { port: 53, protocol: TCP }]
    - ports: [{ port: 3000 }]
      to:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: warren
              app.kubernetes.io/instance: "warren"
              app.kubernetes.io/component: scheduler
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: warren-trigger-ingress
  labels:
    app.kubernetes.io/name: warren
    app.kubernetes.io/instance: "warren"
    app.kubernetes.io/component: trigger-ingress
    app.kubernetes.io/version: "0.1.0"
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: warren
      app.kubernetes.io/instance: "warren"
      app.kubernetes.io/component: trigger-ingress
  policyTypes: [Ingress, Egress]
  ingress:
    - ports: [{ port: 3000 }]
  egress:
    - {}
