# For `promtool test rules`. A series has a value each minute.
rule_files: [../../../deploy/helm/warren/files/monitoring/alerts.yaml]
tests:
  - name: a trigger that stays failing alerts once for all replicas, and one that recovers does not
    interval: 1m
    input_series:
      - { series: 'warren_trigger_status{instance="1",workflow_id="a",type="rss",status="failing"}', values: 1x10 }
      - { series: 'warren_trigger_status{instance="2",workflow_id="a",type="rss",status="failing"}', values: 1x10 }
      - { series: 'warren_trigger_status{workflow_id="b",type="rss",status="failing"}', values: 1x3 0x6 }
      - { series: 'warren_trigger_status{workflow_id="c",type="rss",status="healthy"}', values: 1x10 }
    alert_rule_test:
      - { alertname: WarrenTriggerDead, eval_time: 4m }
      - alertname: WarrenTriggerDead
        eval_time: 6m
        exp_alerts:
          - exp_labels: { severity: warning, workflow_id: a, type: rss }
            exp_annotations:
              summary: The rss trigger of a workflow is failing.
              description: '`warren workflows health a` gives the cause.'

  - name: lateness, outbox age and dead letters alert only past their bounds
    interval: 1m
    input_series:
      - { series: warren_schedule_lateness_seconds, values: 60x5 180x5 }
      - { series: 'warren_outbox_oldest_age_seconds{service="executor"}', values: 5x5 300x5 }
      - { series: 'warren_outbox_oldest_age_seconds{service="scheduler"}', values: 0x11 }
      - { series: warren_dead_letters, values: 0x5 3x5 }
    alert_rule_test:
      - { alertname: WarrenScheduleLate, eval_time: 5m }
      - { alertname: WarrenOutboxOld, eval_time: 5m }
      - { alertname: WarrenDeadLetters, eval_time: 5m }
      - alertname: WarrenScheduleLate
        eval_time: 9m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations: { summary: A slot of a schedule is 3m 0s overdue. }
      - alertname: WarrenOutboxOld
        eval_time: 9m
        exp_alerts:
          - exp_labels: { severity: critical, service: executor }
            exp_annotations: { summary: A message of executor has waited 5m 0s to be delivered. }
      - alertname: WarrenDeadLetters
        eval_time: 9m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations: { summary: The bus has set aside 3 messages that could not be handled. }

  - name: a missed slot alerts for a while, be it the first of its process or a later one
    interval: 1m
    input_series:
      - { series: 'warren_schedule_slots_total{source="timer",outcome="missed"}', values: _x5 1x30 2x30 }
      - { series: 'warren_schedule_slots_total{source="timer",outcome="fired"}', values: 0+1x65 }
    alert_rule_test:
      - { alertname: WarrenScheduleMissed, eval_time: 3m }
      - alertname: WarrenScheduleMissed
        eval_time: 6m
        exp_alerts: &missed
          - exp_labels: { severity: warning }
            exp_annotations: { summary: 'A slot of a schedule was missed, and will not fire unless you backfill it.' }
      - { alertname: WarrenScheduleMissed, eval_time: 30m }
      - { alertname: WarrenScheduleMissed, eval_time: 38m, exp_alerts: *missed }
      - { alertname: WarrenScheduleMissed, eval_time: 60m }

  - name: silence alerts, when the scheduler is gone and when everything is
    interval: 1m
    input_series:
      - { series: warren_info, values: 1x40 stale }
      - { series: warren_schedule_lateness_seconds, values: 0x10 stale _x9 0x18 stale }
      - { series: warren_dead_letters, values: 0x40 stale }
      - { series: 'warren_outbox_oldest_age_seconds{service="executor"}', values: 0x40 stale }
      - { series: 'warren_outbox_oldest_age_seconds{service="trigger-ingress"}', values: 0x40 stale }
    alert_rule_test:
      - { alertname: WarrenBlind, eval_time: 10m }
      - alertname: WarrenBlind
        eval_time: 18m
        exp_alerts: &blind
          - exp_labels: { severity: critical }
            exp_annotations:
              { summary: 'A service, PostgreSQL or RabbitMQ is away, so the other alerts cannot be trusted.' }
      - { alertname: WarrenBlind, eval_time: 35m }
      - { alertname: WarrenBlind, eval_time: 50m, exp_alerts: *blind }
