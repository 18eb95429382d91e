# warren deploy examples/hello.yaml
# warren run hello --input '{"name": "Ada"}' --wait
name: hello
trigger:
  type: manual
nodes:
  - id: greeting
    type: set
    config:
      values:
        text: "Hello, {{ trigger.name | default: 'world' }}!"
