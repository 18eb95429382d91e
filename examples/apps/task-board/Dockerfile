ARG NODE_IMAGE=node:24-bookworm-slim
FROM ${NODE_IMAGE}
WORKDIR /app
COPY . .
# After an `npm install` in this folder, the build needs no network.
RUN test -d node_modules/amqplib || npm install --omit dev --no-audit
# A number, because Kubernetes cannot tell from a name that the user is not root.
USER 1000:1000
CMD ["node", "server.js"]
