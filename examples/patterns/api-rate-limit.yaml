# The trigger answers 429 by itself past 100 calls a minute. The workflow adds a quota of its own: the size of one order.
name: api-rate-limit
trigger:
  type: rest-api
  config:
    endpointPath: /api/labels
    rateLimit: { perMinute: 100 }
    expectedInputs: [{ name: count, type: integer, required: true }]
nodes:
  - id: within
    type: conditional
    config: { if: '{{ trigger.count <= 50 }}' }
  - id: process
    type: webhook-response
    after: within.true
    config: { body: { printed: '{{ trigger.count }}' } }
  - id: refuse
    type: webhook-response
    after: within.false
    config: { status: 429, body: { error: Your plan allows 50 labels in one order. } }
