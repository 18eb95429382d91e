# A run for each order that is published on the exchange `shop`, by queue-publish.yaml or by any AMQP client.
name: queue-consume
trigger:
  type: queue
  config:
    queue: invoices
    exchange: shop
    exchangeType: topic
    routingKey: order.placed.*
    format: json
nodes:
  - id: invoice
    type: set
    config:
      values:
        orderId: '{{ trigger.messageId }}'
        region: '{{ trigger.routingKey | split: "." | last }}'
        total: '{{ trigger.body.price | times: trigger.body.count }}'
