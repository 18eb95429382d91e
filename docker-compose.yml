# docs/compose.md says how to start it. The four passwords and keys come from a .env file beside this one.

x-settings: &settings # Warren fills in these variables itself, and escapes them for a URL.
  STRONGLY_SERVICES: >-
    {"addons": {
    "postgres": {"connectionString": "postgres://warren:$${WARREN_POSTGRES_PASSWORD}@postgres/warren"},
    "rabbitmq": {"connectionString": "amqp://warren:$${WARREN_RABBITMQ_PASSWORD}@rabbitmq"}}}
  WARREN_POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in .env, as docs/compose.md shows}
  WARREN_RABBITMQ_PASSWORD: ${RABBITMQ_PASSWORD:?Set it in .env, as docs/compose.md shows}
  WARREN_PUBLIC_URL: ${WARREN_PUBLIC_URL:-}
  WARREN_TRUSTED_PROXIES: ${WARREN_TRUSTED_PROXIES:-}
  WARREN_EGRESS_ALLOW: ${WARREN_EGRESS_ALLOW:-}
  WARREN_LOG_LEVEL: ${WARREN_LOG_LEVEL:-}
  WARREN_MAX_ACTIVE_RUNS: ${WARREN_MAX_ACTIVE_RUNS:-}
  WARREN_MAX_BACKLOG: ${WARREN_MAX_BACKLOG:-}
  WARREN_MAX_OUTAGE_BACKLOG: ${WARREN_MAX_OUTAGE_BACKLOG:-}
  WARREN_MAX_REQUESTS: ${WARREN_MAX_REQUESTS:-}
  WARREN_MAX_BODIES_MIB: ${WARREN_MAX_BODIES_MIB:-}
  WARREN_RETENTION_DAYS: ${WARREN_RETENTION_DAYS:-}
  OTEL_EXPORTER_OTLP_ENDPOINT: ${OTEL_EXPORTER_OTLP_ENDPOINT:-}
  OTEL_EXPORTER_OTLP_HEADERS: ${OTEL_EXPORTER_OTLP_HEADERS:-}
  OTEL_EXPORTER_OTLP_PROTOCOL: ${OTEL_EXPORTER_OTLP_PROTOCOL:-}
  OTEL_RESOURCE_ATTRIBUTES: ${OTEL_RESOURCE_ATTRIBUTES:-}
  OTEL_TRACES_SAMPLER: ${OTEL_TRACES_SAMPLER:-}
  OTEL_TRACES_SAMPLER_ARG: ${OTEL_TRACES_SAMPLER_ARG:-}

x-s3: &s3
  WARREN_S3_BUCKET: ${WARREN_S3_BUCKET:-}
  WARREN_S3_PREFIX: ${WARREN_S3_PREFIX:-}
  WARREN_S3_REGION: ${WARREN_S3_REGION:-}
  WARREN_S3_ENDPOINT: ${WARREN_S3_ENDPOINT:-}
  WARREN_S3_PATH_STYLE: ${WARREN_S3_PATH_STYLE:-}
  WARREN_S3_ACCESS_KEY_ID: ${WARREN_S3_ACCESS_KEY_ID:-}
  WARREN_S3_SECRET_ACCESS_KEY: ${WARREN_S3_SECRET_ACCESS_KEY:-}

x-health: &health
  interval: 5s
  timeout: 10s
  retries: 6
  start_period: 3m

x-servers: &servers
  postgres: { condition: service_healthy }
  rabbitmq: { condition: service_healthy }

x-service: &service
  image: ${WARREN_IMAGE:-warren:local}
  environment: *settings
  depends_on:
    <<: *servers
    config: { condition: service_started }
  healthcheck:
    <<: *health
    test: [CMD, node, -e, "fetch('http://127.0.0.1:3000/readyz').then(({ ok }) => process.exit(ok ? 0 : 1))"]
  restart: unless-stopped
  stop_grace_period: 1m
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']

services:
  ai-gateway:
    <<: *service
    command: warren serve ai-gateway

  api:
    <<: *service
    command: warren serve api
    environment:
      <<: [*settings, *s3]
    ports: ['${WARREN_HOST:-127.0.0.1}:${WARREN_PORT:-3000}:3000']

  config:
    <<: *service
    command: warren serve config
    # Every service runs the image that this one builds, so the others depend on it.
    build:
      context: .
      args:
        NODE_IMAGE: ${NODE_IMAGE:-node:24-bookworm-slim}
    depends_on: *servers
    environment:
      <<: [*settings, *s3]
      WARREN_ADMIN_KEY: ${WARREN_ADMIN_KEY:?Set it in .env, as docs/compose.md shows}
      WARREN_ENCRYPTION_KEY: ${WARREN_ENCRYPTION_KEY:?Set it in .env, as docs/compose.md shows}
      WARREN_ENCRYPTION_KEY_PREVIOUS: ${WARREN_ENCRYPTION_KEY_PREVIOUS:-}
      WARREN_OIDC_ISSUER: ${WARREN_OIDC_ISSUER:-}
      WARREN_OIDC_CLIENT_ID: ${WARREN_OIDC_CLIENT_ID:-}
      WARREN_OIDC_CLIENT_SECRET: ${WARREN_OIDC_CLIENT_SECRET:-}
      WARREN_OIDC_LABEL: ${WARREN_OIDC_LABEL:-}
      WARREN_OIDC_JOIN_DOMAINS: ${WARREN_OIDC_JOIN_DOMAINS:-}
      WARREN_OIDC_JOIN_ROLE: ${WARREN_OIDC_JOIN_ROLE:-}
      WARREN_RABBITMQ_MANAGEMENT_URL: http://rabbitmq:15672
      # For workers outside this project's network. docs/workers.md shows how to publish the port.
      WARREN_WORKER_BROKER_URL: ${WARREN_WORKER_BROKER_URL:-}

  executor:
    <<: *service
    command: warren serve executor
    environment:
      <<: [*settings, *s3]

  scheduler:
    <<: *service
    command: warren serve scheduler

  trigger-ingress:
    <<: *service
    command: warren serve trigger-ingress
    environment:
      <<: [*settings, *s3]
      WARREN_SMTP_URL: ${WARREN_SMTP_URL:-}
      WARREN_SMTP_FROM: ${WARREN_SMTP_FROM:-}
      WARREN_FILE_ALLOW: ${WARREN_FILE_ALLOW:-}

  postgres:
    image: ${POSTGRES_IMAGE:-postgres:18}
    environment:
      POSTGRES_USER: warren
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in .env, as docs/compose.md shows}
      # The image's default differs between versions.
      PGDATA: /var/lib/postgresql/pgdata
    volumes: [postgres:/var/lib/postgresql]
    shm_size: 256m
    healthcheck:
      <<: *health
      # Over TCP, which the server that sets up a new volume does not take.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, warren]
    restart: unless-stopped
    stop_grace_period: 1m

  rabbitmq:
    image: ${RABBITMQ_IMAGE:-rabbitmq:4.3-management}
    environment:
      # Its data is filed under this name, which would otherwise change with the container.
      RABBITMQ_NODENAME: rabbit@localhost
      RABBITMQ_DEFAULT_USER: warren
      RABBITMQ_DEFAULT_PASS: ${RABBITMQ_PASSWORD:?Set it in .env, as docs/compose.md shows}
    volumes: [rabbitmq:/var/lib/rabbitmq]
    healthcheck:
      <<: *health
      # Its own tools would run as root here, and could write the cookie before the server does.
      test: [CMD, bash, -c, ': </dev/tcp/127.0.0.1/5672']
    restart: unless-stopped
    stop_grace_period: 1m

volumes:
  postgres:
  rabbitmq:
