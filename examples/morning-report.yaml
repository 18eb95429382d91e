# Posts a line to a chat on each working day.
#   warren secrets set CHAT_URL
#   warren deploy examples/morning-report.yaml
#   warren schedules fire morning-report --wait   # without waiting for the morning
name: morning-report
trigger:
  type: schedule
  config:
    schedule: every weekday at 9am
    timezone: America/New_York
    inputPayload: { team: sales }
nodes:
  - id: post
    type: http-request
    retry: { attempts: 5 }
    config:
      method: POST
      url: '{{ secrets.CHAT_URL }}'
      body: { text: 'Good morning, {{ trigger.team }}. It is {{ trigger.execution_context.day_of_week }}.' }
