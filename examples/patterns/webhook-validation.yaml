# The trigger itself checks the signature. A forged delivery gets a 401 and starts no run, and a signed one that does
# not fit the schema gets a 400. So the nodes see only valid orders.
name: webhook-validation
trigger:
  type: webhook
  config:
    generateSecret: true
    requestSchema:
      type: object
      required: [order, total]
      properties: { order: { type: string }, total: { type: number, minimum: 0 } }
nodes:
  - id: accepted
    type: set
    config:
      values: { order: '{{ trigger.body.order }}', total: '{{ trigger.body.total }}' }
