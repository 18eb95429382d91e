name: task-board
type: nodejs
description: Publishes tasks to RabbitMQ, asks the AI gateway, and greets whoever views it.
port: 8080
health_check: /healthz

env:
  - name: NODE_IMAGE
    value: node:24-bookworm-slim
    buildtime: true
    description: The image to build on.
  - name: GREETING
    value: Hello
  - name: QUEUE
    value: tasks
    description: The queue that tasks go to.
  - name: SIGNING_KEY
    secret: true
    description: If it is given, each task carries an HMAC in its x-signature header.
