# Rendered from deploy/helm/warren by `npm run manifests`. docs/kubernetes.md shows how to adapt it.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - deployments.yaml
  - network-policies.yaml
  - postgres.yaml
  - rabbitmq.yaml
  - rbac.yaml
  - services.yaml
  - tick.yaml
transformers:
  - tick-image
