# Takes an order, and answers once the broker has it. queue-consume.yaml does the rest, so deploy that first.
#   curl localhost:3000/api/queued-orders -H "X-API-Key: $KEY" --json '{"region": "eu", "price": 40, "count": 3}'
# Both use the organisation's own virtual host. For another broker, give each a `url` or an `addon`.
name: queue-publish
trigger:
  type: rest-api
  config:
    endpointPath: /api/queued-orders
    expectedInputs:
      - { name: region, type: string, required: true }
      - { name: price, type: number, required: true }
      - { name: count, type: integer, default: 1 }
nodes:
  - id: publish
    type: rabbitmq
    retry: { attempts: 5 }
    config:
      exchange: shop
      routingKey: 'order.placed.{{ trigger.region }}'
      body: { price: '{{ trigger.price }}', count: '{{ trigger.count }}' }
  - id: reply
    type: webhook-response
    config:
      status: 202
      body: { orderId: '{{ publish.messageId }}' }
