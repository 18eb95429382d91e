name: static-site
type: static
description: A page whose settings change without a rebuild.
port: 8080

static:
  root: /app/public
  config_file: /app/public/config.js
  config_placeholder: __APP_CONFIG__

env:
  - name: NODE_IMAGE
    value: node:24-bookworm-slim
    buildtime: true
    description: The image to build on.
  - name: REACT_APP_TITLE
    value: Hello from a static site
