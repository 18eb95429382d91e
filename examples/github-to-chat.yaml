# Posts pushed commits and changes to issues to a chat's incoming webhook.
#   warren secrets set CHAT_URL
#   warren deploy examples/github-to-chat.yaml   # prints the URL and the secret to give GitHub
name: github-to-chat
trigger:
  type: webhook
  config:
    provider: github
    generateSecret: true
    allowedEvents: [push, issues]
    rateLimit: { perMinute: 600 }
nodes:
  - id: route
    type: switch-case
    config: { value: '{{ trigger.event_type }}', cases: [push, issues] }

  - id: commits
    type: loop
    after: route.push
    config: { items: '{{ trigger.body.commits }}' }
    nodes:
      - id: announceCommit
        type: http-request
        retry: { attempts: 5 }
        config:
          method: POST
          url: '{{ secrets.CHAT_URL }}'
          body: { text: '{{ item.author.name }} pushed: {{ item.message | truncate: 200 }}' }

  - id: announceIssue
    type: http-request
    after: route.issues
    retry: { attempts: 5 }
    config:
      method: POST
      url: '{{ secrets.CHAT_URL }}'
      body: { text: 'Issue {{ trigger.body.action }}: {{ trigger.body.issue.title }}' }
