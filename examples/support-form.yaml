# A form whose free text a model turns into fields. Set up its LLM:
#   echo "$OPENAI_API_KEY" | warren secrets set OPENAI_API_KEY
#   warren llm set main --model gpt-4.1 --credential OPENAI_API_KEY
name: support-form
trigger:
  type: form
  config:
    formTitle: How can we help?
    enableCaptcha: false # Turn it on before the form is public.
    formFields:
      - { name: email, label: Email, type: email, required: true }
      - { name: message, label: Message, type: textarea, required: true }
nodes:
  - id: ticket
    type: entity-extraction
    retry: { attempts: 3 }
    config:
      model: main
      text: '{{ trigger.form_data.message }}'
      schema:
        type: object
        properties:
          topic: { type: string, enum: [billing, delivery, support] }
          orderNumber: { type: [string, 'null'] }
          isUrgent: { type: boolean }
        required: [topic, orderNumber, isUrgent]
  - id: reply
    type: webhook-response
    config:
      body:
        message: >-
          Thank you. Our {{ ticket.entities.topic }} team will answer
          {%- if ticket.entities.orderNumber %} about order {{ ticket.entities.orderNumber }}{% endif %}
          {% if ticket.entities.isUrgent %}today{% else %}this week{% endif %}.
