# Start word-count.ts and find_keywords.py, before or after these:
# warren deploy examples/workers/analyse-text.yaml
# warren run analyse-text --input '{"text": "Rabbits dig warrens, and warrens shelter rabbits"}' --wait
name: analyse-text
trigger:
  type: manual
nodes:
  - id: count
    type: worker-job
    config:
      job: words.count.v1
      input: { text: '{{ trigger.text }}' }
  - id: keywords
    type: worker-job
    timeoutSeconds: 600
    retry: { attempts: 3 }
    config:
      job: keywords.find.v1
      input: { text: '{{ trigger.text }}' }
  - id: summary
    type: set
    config:
      values: { words: '{{ count.words }}', keywords: '{{ keywords.keywords }}' }
