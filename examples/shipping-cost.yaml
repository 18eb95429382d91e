# The tool of assistant.yaml. A call's arguments are its `trigger`, and the output of its last node is the result.
name: shipping-cost
tool:
  description: Gives the cost of shipping a parcel.
  inputSchema:
    properties:
      kilograms: { type: number, exclusiveMinimum: 0 }
    required: [kilograms]
trigger:
  type: manual
nodes:
  - id: cost
    type: set
    config:
      values: { euros: '{{ trigger.kilograms | times: 1.5 | plus: 4 }}' }
