# A synchronous API. Call it with an API key:
#   curl localhost:3000/api/quote -H "X-API-Key: $KEY" --json '{"price": 40, "count": 3}'
name: quote
trigger:
  type: rest-api
  config:
    endpointPath: /api/quote
    expectedInputs:
      - { name: price, type: number, required: true }
      - { name: count, type: integer, default: 1 }
nodes:
  - id: order
    type: set
    config:
      values: { total: '{{ trigger.price | times: trigger.count }}' }
  - id: large
    type: conditional
    config: { if: '{{ order.total > 100 }}' }
  - id: discounted
    type: set
    after: large.true
    config:
      values: { total: '{{ order.total | times: 0.9 | round: 2 }}' }
  - id: reply
    type: webhook-response
    after: [discounted, large.false]
    config:
      body: { total: '{{ discounted.total | default: order.total }}' }
