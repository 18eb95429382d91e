# The checks of .ci/run, on the runner's Docker and on kind, with the official images.
name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ci-${{ github.ref }}
  cancel-in-progress: true

env:
  WARREN_TEST_IMAGE: localhost/warren:test

defaults:
  run:
    shell: bash

jobs:
  sources:
    runs-on: ubuntu-24.04
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v5
      - uses: ./.github/actions/prepare
      - run: npm run lint
      - run: npm run typecheck

  tests:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      - uses: ./.github/actions/prepare
      - uses: actions/setup-go@v6
        with: { go-version: stable, cache-dependency-path: .ci/peers/ferretdb.d/go.sum }
      - name: Install the peers
        run: |
          sudo apt-get -qq update
          sudo apt-get -qq install --no-install-recommends rabbitmq-server redis-server
          for peer in dovecot ferretdb gofakes3 pika promtool; do sudo env "PATH=$PATH" ".ci/peers/$peer"; done
      - run: npm test
        env:
          WARREN_TEST_REQUIRE: containers
          # Ubuntu has Chromium only as a snap, and the runner has Chrome.
          WARREN_TEST_CHROMIUM: /usr/bin/google-chrome

  chaos:
    runs-on: ubuntu-24.04
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v5
      - uses: ./.github/actions/prepare
      - name: Install RabbitMQ, of which the run starts a node of its own
        run: sudo apt-get -qq update && sudo apt-get -qq install --no-install-recommends rabbitmq-server
      - run: npm run chaos -- --short

  install:
    runs-on: ubuntu-24.04
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v5
      - uses: ./.github/actions/prepare
      - run: npm run test:install

  compose:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - uses: ./.github/actions/prepare
      - run: docker build --tag "$WARREN_TEST_IMAGE" .
      - run: npm run test:compose

  cluster:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      - uses: ./.github/actions/prepare
      - uses: actions/setup-go@v6
        with: { go-version: stable, cache: false }
      - uses: azure/setup-helm@v4
        with: { version: v4.3.2 }
      - uses: azure/setup-kubectl@v4
        with: { version: v1.37.2 }
      - name: Start kind, with a registry that the runner and the node both know as localhost:5000
        run: |
          go install sigs.k8s.io/kind@v0.33.0
          kind create cluster --kubeconfig "$RUNNER_TEMP/kubeconfig" --wait 5m
          docker run --detach --name registry --network kind --publish 127.0.0.1:5000:5000 registry:3
          hosts=/etc/containerd/certs.d/localhost:5000
          docker exec kind-control-plane mkdir -p "$hosts"
          echo '[host."http://registry:5000"]' | docker exec --interactive kind-control-plane tee "$hosts/hosts.toml"
      - name: Build the image and load it
        run: |
          docker build --tag "$WARREN_TEST_IMAGE" .
          kind load docker-image "$WARREN_TEST_IMAGE"
      - run: npm run test:cluster
        env:
          WARREN_TEST_KUBECONFIG: ${{ runner.temp }}/kubeconfig
          WARREN_TEST_BUILDER: docker
