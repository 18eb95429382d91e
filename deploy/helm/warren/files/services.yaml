# Warren's services. Each entry gets a Deployment, a service account and a NetworkPolicy, and these add the rest:
#
#   schema          A PostgreSQL schema, and a role that can reach nothing else
#   callers         A Service, which these components may call. `clients` is whoever uses Warren
#   callsAnywhere   It calls addresses that users supply, so the egress guard limits it and no NetworkPolicy does
#   usesBlobs       It gets the settings of S3, and a way to it
#   runsApps        It gets the settings of apps and add-ons, and a service account token for their namespace
#   admitsWorkers   It may call the broker's management API, and is told where workers find the broker
#   signsIn         It gets the settings of the OpenID Connect provider
#   proxiesApps     It may call apps, and they it
#   secrets         Variables, each from a key of the Secret
#   env             Variables. They and `rules` are templates
#   rules           A Role, a service account token and a way to the Kubernetes API

ai-gateway:
  schema: ai_gateway
  callers: [clients, api]
  callsAnywhere: true

api:
  callers: [clients, test]
  proxiesApps: true
  usesBlobs: true
  env:
    WARREN_AI_GATEWAY_URL: 'http://{{ include "warren.name" . }}-ai-gateway'
    WARREN_INGRESS_URL: 'http://{{ include "warren.name" . }}-trigger-ingress'

config:
  schema: config
  callsAnywhere: true
  usesBlobs: true
  runsApps: true
  admitsWorkers: true
  signsIn: true
  secrets:
    WARREN_ADMIN_KEY: { key: admin-key }
    WARREN_ENCRYPTION_KEY: { key: encryption-key }
    WARREN_ENCRYPTION_KEY_PREVIOUS: { key: previous-encryption-key, optional: true }

executor:
  schema: executor
  callsAnywhere: true
  usesBlobs: true

scheduler:
  schema: scheduler
  callers: [tick]
  env:
    WARREN_TICK_CONFIGMAP: '{{ include "warren.name" . }}-tick'
  rules:
    - apiGroups: ['']
      resources: [configmaps]
      resourceNames: ['{{ include "warren.name" . }}-tick']
      verbs: [get]
    - apiGroups: [batch]
      resources: [cronjobs]
      verbs: [list, create, patch, delete]

trigger-ingress:
  schema: ingress
  callers: [clients, api]
  callsAnywhere: true
  usesBlobs: true
