# Copies records from an API to MongoDB each night, and mails a report.
# It needs the secrets MONGO_URL and SMTP_URL, and the variable RECORDS_URL.
name: batch-processing
trigger:
  type: schedule
  config: { dailyTime: '02:00', maxConcurrent: 1 }
nodes:
  - id: fetch
    type: http-request
    retry: { attempts: 5 }
    config: { url: '{{ vars.RECORDS_URL }}' }
  - id: each
    type: loop
    config: { items: '{{ fetch.body.records }}', concurrency: 5 }
    nodes:
      - id: save
        type: mongodb
        retry: { attempts: 3 }
        config:
          url: '{{ secrets.MONGO_URL }}'
          collection: records
          operation: updateOne
          filter: { _id: '{{ item.id }}' }
          update: { $set: { name: '{{ item.name }}' } }
          upsert: true
  - id: report
    type: smtp
    retry: { attempts: 5 }
    config:
      url: '{{ secrets.SMTP_URL }}'
      from: warren@example.com
      to: data-team@example.com
      subject: Batch of {{ trigger.execution_context.date }}
      text: '{{ each.count }} records are up to date.'
