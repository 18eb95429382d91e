ARG NODE_IMAGE=node:24-bookworm-slim
FROM ${NODE_IMAGE}
WORKDIR /app
COPY serve.mjs .
COPY public public
USER 1000:1000
CMD ["node", "serve.mjs"]
