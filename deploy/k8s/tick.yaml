# Rendered from deploy/helm/warren by `npm run manifests`. docs/kubernetes.md shows how to adapt it.
---
# The scheduler makes a CronJob with this pod for each schedule. This ConfigMap owns them, so they go when it does.
apiVersion: v1
kind: ConfigMap
metadata:
  name: warren-tick
  labels:
    app.kubernetes.io/name: warren
    app.kubernetes.io/instance: "warren"
    app.kubernetes.io/component: tick
    app.kubernetes.io/version: "0.1.0"
data:
  podTemplate: |-
    {
      "metadata": {
        "labels": {
          "app.kubernetes.io/component": "tick",
          "app.kubernetes.io/instance": "warren",
          "app.kubernetes.io/name": "warren"
        }
      },
      "spec": {
        "automountServiceAccountToken": false,
        "containers": [
          {
            "command": [
              "warren",
              "tick"
            ],
            "env": [
              {
                "name": "WARREN_TICK_URL",
                "value": "http://warren-scheduler"
              }
            ],
            "image": "warren:0.1.0",
            "imagePullPolicy": "IfNotPresent",
            "name": "tick",
            "resources": {
              "limits": {
                "memory": "256Mi"
              },
              "requests": {
                "cpu": "50m",
                "memory": "64Mi"
              }
            },
            "securityContext": {
              "allowPrivilegeEscalation": false,
              "capabilities": {
                "drop": [
                  "ALL"
                ]
              },
              "readOnlyRootFilesystem": true
            }
          }
        ],
        "enableServiceLinks": false,
        "restartPolicy": "Never",
        "securityContext": {
          "fsGroup": 1000,
          "fsGroupChangePolicy": "OnRootMismatch",
          "runAsGroup": 1000,
          "runAsNonRoot": true,
          "runAsUser": 1000,
          "seccompProfile": {
            "type": "RuntimeDefault"
          }
        }
      }
    }
