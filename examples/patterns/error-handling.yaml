# One place for the critical failures of all workflows.
# It needs the secrets PAGER_URL and MONITORING_URL.
name: error-handling
trigger:
  type: error
  config: { filterBySeverity: [critical] }
nodes:
  - id: route
    type: switch-case
    config: { value: '{{ trigger.error.type }}', cases: [ConnectionError, TimeoutError] }
  - id: retry
    type: retry-run
    after: route.ConnectionError
    config: { maxRetries: 3 }
  - id: alert
    type: http-request
    after: [route.TimeoutError, retry.exhausted, retry.skipped]
    retry: { attempts: 5 }
    config:
      method: POST
      url: '{{ secrets.PAGER_URL }}'
      body: { text: '{{ trigger.workflow.workflowName }}: {{ trigger.error.type }}' }
  - id: log
    type: http-request
    after: route.default
    config: { method: POST, url: '{{ secrets.MONITORING_URL }}', body: '{{ trigger.error }}' }
