# Prometheus alert rules. `namespace` keeps installations apart, and may be absent. docs/monitoring.md says what to do.
groups:
  - name: warren
    rules:
      - alert: WarrenTriggerDead
        expr: max by (namespace, workflow_id, type) (warren_trigger_status{status="failing"}) == 1
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: The {{ $labels.type }} trigger of a workflow is failing.
          description: '`warren workflows health {{ $labels.workflow_id }}` gives the cause.'

      - alert: WarrenScheduleLate
        expr: max by (namespace) (warren_schedule_lateness_seconds) > 120
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: A slot of a schedule is {{ $value | humanizeDuration }} overdue.

      - alert: WarrenScheduleMissed
        # Slots are mostly missed just after a start, when the counter is new and so has not been seen to rise.
        expr: |
          count by (namespace) (
            increase(warren_schedule_slots_total{outcome="missed"}[15m]) > 0
            or warren_schedule_slots_total{outcome="missed"}
            unless last_over_time(warren_schedule_slots_total{outcome="missed"}[5m] offset 15m)
          )
        labels: { severity: warning }
        annotations:
          summary: A slot of a schedule was missed, and will not fire unless you backfill it.

      - alert: WarrenOutboxOld
        expr: max by (namespace, service) (warren_outbox_oldest_age_seconds) > 60
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: A message of {{ $labels.service }} has waited {{ $value | humanizeDuration }} to be delivered.

      - alert: WarrenDeadLetters
        expr: max by (namespace) (warren_dead_letters) > 0
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: The bus has set aside {{ $value }} messages that could not be handled.

      # A service that is down reports nothing, and one that cannot reach its server reports NaN, which is not >= 0.
      - alert: WarrenBlind
        expr: |
          group by (namespace) (warren_info) unless (
            group by (namespace) (warren_schedule_lateness_seconds >= 0)
            and group by (namespace) (warren_dead_letters >= 0)
            and group by (namespace) (warren_outbox_oldest_age_seconds{service="trigger-ingress"} >= 0)
            and group by (namespace) (warren_outbox_oldest_age_seconds{service="executor"} >= 0)
          )
          or absent(warren_info)
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: A service, PostgreSQL or RabbitMQ is away, so the other alerts cannot be trusted.
