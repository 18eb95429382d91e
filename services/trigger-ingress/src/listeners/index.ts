import type { Feature } from '@warren/runtime';
import { sqlMigration } from '@warren/event-store';
import { HealthMetrics } from '../deliveries/health-metrics.ts';
import { HealthReader } from '../deliveries/health-reader.ts';
import { PollRequests } from './running/poll-requests.ts';
import { PollsController } from './running/polls.controller.ts';
import { Runners } from './running/runners.ts';
import { Supervisor } from './running/supervisor.ts';

export const listeners: Feature = {
  controllers: [PollsController],
  providers: [PollRequests, Runners, Supervisor, HealthReader, HealthMetrics],
  migrations: [
    sqlMigration(
      'Listeners',
      '2026-12-06T00:00Z',
      `
      CREATE TABLE listeners (
        workflow_id uuid PRIMARY KEY,
        revision integer NOT NULL DEFAULT 0,
        lease uuid,
        alive_until timestamptz NOT NULL DEFAULT now(),
        source text,
        cursor text,
        is_confirmed boolean NOT NULL DEFAULT false,
        last_success_at timestamptz,
        last_error_at timestamptz,
        last_error text,
        failures integer NOT NULL DEFAULT 0,
        failing_since timestamptz,
        is_raised boolean NOT NULL DEFAULT false
      );

      CREATE TABLE poll_requests (
        id uuid PRIMARY KEY,
        workflow_id uuid NOT NULL,
        input text,
        expires_at timestamptz NOT NULL,
        run_id uuid,
        answer text
      );
      `,
    ),
  ],
};
