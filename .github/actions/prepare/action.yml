name: Prepare
description: Installs and builds, starting from the oldest Node that Warren supports.
runs:
  using: composite
  steps:
    - uses: actions/setup-node@v5
      with: { node-version: 20, cache: npm }
    - run: npm run --silent setup
      shell: bash
