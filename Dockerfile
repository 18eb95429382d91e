ARG NODE_IMAGE=node:24-bookworm-slim

# The package files alone, so that a change to the source does not repeat the installs.
FROM ${NODE_IMAGE} AS manifests
WORKDIR /app
COPY . .
RUN find . -type f ! -name package.json ! -name package-lock.json ! -name .npmrc -delete \
 && find . -type d -empty -delete

FROM ${NODE_IMAGE} AS build
WORKDIR /app
COPY --from=manifests /app .
RUN npm ci --ignore-scripts --no-audit --cache /tmp/npm && rm -r /tmp/npm
COPY . .
RUN npm run build \
 && rm -r libs/testing \
 && mkdir /built \
 && cp -r --parents apps/*/dist apps/*/package.json libs/*/dist libs/*/package.json services/*/dist services/*/package.json /built \
 && chmod +x /built/apps/cli/dist/main.js

# What the CLI depends on. The optional packages are a second Node and the embedded PostgreSQL.
FROM ${NODE_IMAGE} AS dependencies
WORKDIR /app
COPY --from=manifests /app .
# npm never omits a workspace's dependencies, so it must not see that any depends on libs/testing.
RUN npm pkg delete devDependencies --workspaces \
 && npm ci --workspace @warren/cli --omit dev --omit optional --ignore-scripts --no-audit --cache /tmp/npm \
 && rm -r /tmp/npm bench chaos e2e libs/testing package-lock.json

FROM ${NODE_IMAGE}
WORKDIR /app
COPY --from=dependencies /app .
COPY --from=build /built .
RUN ln -s /app/apps/cli/dist/main.js /usr/local/bin/warren
ENV NODE_ENV=production HOST=0.0.0.0 PORT=3000
# A number, because Kubernetes cannot tell from a name that the user is not root.
USER 1000:1000
EXPOSE 3000
CMD ["warren", "--help"]
