# Has a model read a contact form's submissions, stores them in MongoDB, and confirms each by mail.
# It needs the secrets MONGO_URL, SMTP_URL and RECAPTCHA_SECRET, and the variable RECAPTCHA_SITE_KEY.
# Its LLM is set up with:
#   warren llm set main --model gpt-4.1 --credential OPENAI_API_KEY
name: form-submission
trigger:
  type: form
  config:
    formTitle: Contact us
    recaptchaSiteKey: '{{ vars.RECAPTCHA_SITE_KEY }}'
    recaptchaSecretKey: '{{ secrets.RECAPTCHA_SECRET }}'
    formFields:
      - { name: name, label: Your name, type: text, required: true }
      - { name: email, label: Email, type: email, required: true }
      - { name: message, label: Message, type: textarea, required: true }
nodes:
  - id: parse
    type: entity-extraction
    retry: { attempts: 3 }
    config:
      model: main
      text: '{{ trigger.form_data.message }}'
      entities: [company, product]
  - id: store
    type: mongodb
    retry: { attempts: 3 }
    config:
      url: '{{ secrets.MONGO_URL }}'
      collection: submissions
      operation: insertOne
      document:
        name: '{{ trigger.form_data.name }}'
        email: '{{ trigger.form_data.email }}'
        message: '{{ trigger.form_data.message }}'
        entities: '{{ parse.entities }}'
  - id: confirm
    type: smtp
    retry: { attempts: 5 }
    config:
      url: '{{ secrets.SMTP_URL }}'
      from: support@example.com
      to: '{{ trigger.form_data.email }}'
      subject: We have your message
      html: <p>Thank you, {{ trigger.form_data.name }}. We will be in touch.</p>
  - id: reply
    type: webhook-response
    config:
      body: { message: 'Thank you. A confirmation is on its way to {{ trigger.form_data.email }}.' }
