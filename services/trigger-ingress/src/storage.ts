import { sqlMigration, type Storage } from '@warren/event-store';
import { deliveryStream } from './deliveries/delivery-stream.ts';
import { replaysMigration, unacceptedDeliveries } from './deliveries/delivery-tables.ts';
import { deployments, reservations } from './deployments/deployment-tables.ts';
import { fromFeatures } from './features.ts';

export const storage: Storage = {
  schema: 'ingress',
  streams: [deliveryStream, ...fromFeatures(({ streams }) => streams)],
  tables: [deployments, reservations, unacceptedDeliveries, ...fromFeatures(({ tables }) => tables)],
  migrations: [
    sqlMigration(
      'Ingress',
      '2026-12-02T00:00Z',
      `
      CREATE SEQUENCE deployment_changes;
      CREATE TABLE deployments (
        workflow_id uuid PRIMARY KEY,
        organisation_id uuid NOT NULL,
        revision integer NOT NULL,
        version integer NOT NULL,
        state text NOT NULL,
        trigger text NOT NULL,
        routes text[] NOT NULL,
        claimed_at timestamptz NOT NULL,
        change_number bigint NOT NULL UNIQUE
      );

      CREATE TABLE reservations (
        workflow_id uuid NOT NULL,
        route text NOT NULL,
        organisation_id uuid NOT NULL,
        expires_at timestamptz NOT NULL,
        PRIMARY KEY (workflow_id, route)
      );

      CREATE TABLE replicas (address text PRIMARY KEY, expires_at timestamptz NOT NULL);

      CREATE TABLE forwarding_token (is_only_row boolean PRIMARY KEY DEFAULT true CHECK (is_only_row), token text NOT NULL);

      CREATE TABLE accepted_deliveries (
        workflow_id uuid NOT NULL,
        received_at timestamptz NOT NULL,
        run_id uuid NOT NULL,
        event_type text,
        client_address text NOT NULL,
        PRIMARY KEY (workflow_id, received_at, run_id)
      );

      CREATE TABLE unaccepted_deliveries (
        workflow_id uuid NOT NULL,
        received_at timestamptz NOT NULL,
        id uuid NOT NULL,
        outcome text NOT NULL,
        is_verified boolean NOT NULL,
        reason text NOT NULL,
        run_id uuid,
        event_type text,
        client_address text NOT NULL,
        PRIMARY KEY (workflow_id, received_at, id)
      );

      CREATE TABLE rate_counters (
        workflow_id uuid NOT NULL,
        caller text NOT NULL,
        seconds integer NOT NULL,
        used integer NOT NULL,
        resets_at timestamptz NOT NULL,
        PRIMARY KEY (workflow_id, caller, seconds)
      );
      `,
    ),
    ...fromFeatures(({ migrations }) => migrations),
    replaysMigration,
  ],
};
