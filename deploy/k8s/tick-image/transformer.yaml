# Rendered from deploy/helm/warren by `npm run manifests`. docs/kubernetes.md shows how to adapt it.
apiVersion: builtin
kind: ReplacementTransformer
metadata: { name: tick-image }
replacements:
  - source: { kind: Deployment, name: warren-scheduler, fieldPath: spec.template.spec.containers.0.image }
    targets:
      - select: { kind: ConfigMap, name: warren-tick }
        fieldPaths: [data.podTemplate]
        options: { delimiter: '"', index: 41 }
