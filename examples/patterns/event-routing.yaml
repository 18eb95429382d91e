# Routes GitHub's events by their type.
name: event-routing
trigger:
  type: webhook
  config: { provider: github, generateSecret: true, rateLimit: { perMinute: 600 } }
nodes:
  - id: route
    type: switch-case
    config: { value: '{{ trigger.event_type }}', cases: [push, pull_request, issues] }
  - id: push
    type: set
    after: route.push
    config: { values: '{{ trigger.body.commits | size }} commits on {{ trigger.body.ref }}' }
  - id: pull
    type: set
    after: route.pull_request
    config: { values: 'Pull request {{ trigger.body.number }} was {{ trigger.body.action }}' }
  - id: issue
    type: set
    after: route.issues
    config: { values: 'Issue {{ trigger.body.issue.number }} was {{ trigger.body.action }}' }
  - id: summary
    type: set
    after: [push, pull, issue]
    config: { values: '{{ push | default: pull | default: issue }}' }
