# A chat assistant that has a workflow as its tool. Set up its LLM, its team and its agent:
#   echo "$OPENAI_API_KEY" | warren secrets set OPENAI_API_KEY
#   warren llm set main --model gpt-4.1 --credential OPENAI_API_KEY
#   warren teams set shop --llm main
#   warren deploy examples/shipping-cost.yaml
#   warren agents set assistant --team shop --instructions 'Be brief.' --tool shipping-cost
# Then talk to it at the address that its deployment prints:
#   curl $URL -H "X-API-Key: $KEY" --json '{"sessionId": "s1", "message": "What does it cost to ship 2 kg?"}'
name: assistant
trigger:
  type: chat
  config: { responseTimeoutSeconds: 120 }
nodes:
  - id: answer
    type: agent
    retry: { attempts: 3 }
    config:
      agent: assistant
      history: '{{ trigger.history }}'
      prompt: '{{ trigger.message }}'
  - id: reply
    type: webhook-response
    config:
      body: { reply: '{{ answer.text }}' }
