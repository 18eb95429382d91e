SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

CREATE SCHEMA ai_gateway;


CREATE SCHEMA config;


CREATE SCHEMA executor;


CREATE SCHEMA ingress;


CREATE SCHEMA scheduler;


SET default_tablespace = '';

SET default_table_access_method = heap;

CREATE TABLE ai_gateway.agents (
    organisation_id uuid NOT NULL,
    name text NOT NULL COLLATE pg_catalog."C",
    team text,
    llm text,
    entry_json text NOT NULL
);


CREATE TABLE ai_gateway.blob_chunks (
    blob_id uuid NOT NULL,
    "position" integer NOT NULL,
    bytes bytea NOT NULL
);
ALTER TABLE ONLY ai_gateway.blob_chunks ALTER COLUMN bytes SET STORAGE EXTERNAL;


CREATE TABLE ai_gateway.blobs (
    id uuid NOT NULL,
    organisation_id uuid NOT NULL,
    filename text NOT NULL,
    content_type text NOT NULL,
    size bigint,
    written_at timestamp with time zone DEFAULT now() NOT NULL
);


CREATE TABLE ai_gateway.data_format (
    version integer
);


CREATE TABLE ai_gateway.events (
    stream_id uuid NOT NULL,
    version integer NOT NULL,
    schema_version smallint NOT NULL,
    stream_type text NOT NULL COLLATE pg_catalog."C",
    type text NOT NULL,
    data text NOT NULL
)
WITH (toast_tuple_target='8160');


CREATE TABLE ai_gateway.key_limits (
    key_id uuid NOT NULL,
    limits json NOT NULL
);


CREATE TABLE ai_gateway.key_meters (
    key_id uuid NOT NULL,
    meter text NOT NULL
);


CREATE TABLE ai_gateway.llm_configs (
    organisation_id uuid NOT NULL,
    name text NOT NULL COLLATE pg_catalog."C",
    model text NOT NULL,
    fallbacks text[] NOT NULL,
    entry_json text NOT NULL
);


CREATE TABLE ai_gateway.migrations (
    id integer NOT NULL,
    "timestamp" bigint NOT NULL,
    name character varying NOT NULL
);


CREATE SEQUENCE ai_gateway.migrations_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE ai_gateway.migrations_id_seq OWNED BY ai_gateway.migrations.id;


CREATE TABLE ai_gateway.outbox (
    id uuid NOT NULL,
    due_at timestamp with time zone NOT NULL,
    routing_key text NOT NULL,
    request_id text,
    body text NOT NULL
)
WITH (toast_tuple_target='8160', vacuum_truncate='false');


CREATE TABLE ai_gateway.prompts (
    id uuid NOT NULL,
    organisation_id uuid NOT NULL,
    at timestamp with time zone NOT NULL,
    key_id uuid,
    run_id uuid,
    request_id text NOT NULL,
    model text NOT NULL,
    request text NOT NULL,
    reply text NOT NULL,
    truncated boolean NOT NULL
);


CREATE TABLE ai_gateway.teams (
    organisation_id uuid NOT NULL,
    name text NOT NULL COLLATE pg_catalog."C",
    llm text,
    entry_json text NOT NULL
);


CREATE TABLE ai_gateway.unreceived (
    id uuid NOT NULL,
    subject text NOT NULL,
    due_at timestamp with time zone NOT NULL,
    resends integer DEFAULT 0 NOT NULL,
    request_id text,
    body text NOT NULL
);


CREATE TABLE ai_gateway.usage_totals (
    stream_id uuid NOT NULL,
    line integer NOT NULL,
    organisation_id uuid NOT NULL,
    hour timestamp with time zone NOT NULL,
    key_id uuid,
    run_id uuid,
    model text NOT NULL COLLATE pg_catalog."C",
    requests bigint NOT NULL,
    failed_requests bigint NOT NULL,
    prompt_tokens bigint NOT NULL,
    completion_tokens bigint NOT NULL,
    estimated_tokens bigint NOT NULL
);


CREATE TABLE config.addon_backups (
    id uuid NOT NULL,
    organisation_id uuid NOT NULL,
    addon_id text NOT NULL COLLATE pg_catalog."C",
    name text NOT NULL COLLATE pg_catalog."C",
    status text NOT NULL,
    attempts integer NOT NULL,
    error text,
    scheduled_for timestamp with time zone,
    started_at timestamp with time zone NOT NULL,
    place text,
    size integer,
    contents json,
    restored_at timestamp with time zone
);


CREATE TABLE config.addons (
    id text NOT NULL COLLATE pg_catalog."C",
    organisation_id uuid NOT NULL,
    label_key text NOT NULL,
    phase text NOT NULL,
    revision integer NOT NULL,
    created_at timestamp with time zone NOT NULL,
    addon json NOT NULL
);


CREATE TABLE config.api_keys (
    id uuid NOT NULL,
    organisation_id uuid NOT NULL,
    user_id uuid NOT NULL,
    name text NOT NULL,
    hash text NOT NULL,
    prefix text,
    highest_role text NOT NULL,
    scopes text[],
    created_at timestamp with time zone NOT NULL,
    expires_at timestamp with time zone
);


CREATE TABLE config.app_grants (
    hash text NOT NULL,
    session_id uuid NOT NULL,
    app_id text NOT NULL,
    expires_at timestamp with time zone NOT NULL
);


CREATE TABLE config.app_vitals (
    app_id text NOT NULL COLLATE pg_catalog."C",
    lease_until timestamp with time zone,
    outage text
);


CREATE TABLE config.apps (
    id text NOT NULL COLLATE pg_catalog."C",
    organisation_id uuid NOT NULL,
    name_key text NOT NULL COLLATE pg_catalog."C",
    app json NOT NULL
);


CREATE TABLE config.audit_log (
    organisation_id uuid NOT NULL,
    id uuid NOT NULL,
    at timestamp with time zone NOT NULL,
    actor json,
    action text NOT NULL,
    subject text NOT NULL,
    details json NOT NULL,
    request_id text
);


CREATE TABLE config.blob_chunks (
    blob_id uuid NOT NULL,
    "position" integer NOT NULL,
    bytes bytea NOT NULL
);
ALTER TABLE ONLY config.blob_chunks ALTER COLUMN bytes SET STORAGE EXTERNAL;


CREATE TABLE config.blobs (
    id uuid NOT NULL,
    organisation_id uuid NOT NULL,
    filename text NOT NULL,
    content_type text NOT NULL,
    size bigint,
    written_at timestamp with time zone DEFAULT now() NOT NULL
);


CREATE TABLE config.data_format (
    version integer
);


CREATE TABLE config.events (
    stream_id uuid NOT NULL,
    version integer NOT NULL,
    schema_version smallint NOT NULL,
    stream_type text NOT NULL COLLATE pg_catalog."C",
    type text NOT NULL,
    data text NOT NULL
)
WITH (toast_tuple_target='8160');


CREATE TABLE config.migrations (
    id integer NOT NULL,
    "timestamp" bigint NOT NULL,
    name character varying NOT NULL
);


CREATE SEQUENCE config.migrations_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE config.migrations_id_seq OWNED BY config.migrations.id;


CREATE TABLE config.oidc_identities (
    user_id uuid NOT NULL,
    issuer text NOT NULL,
    subject text NOT NULL
);


CREATE TABLE config.organisations (
    id uuid NOT NULL,
    name text NOT NULL,
    is_first boolean NOT NULL,
    created_at timestamp with time zone NOT NULL
);


CREATE TABLE config.outbox (
    id uuid NOT NULL,
    due_at timestamp with time zone NOT NULL,
    routing_key text NOT NULL,
    request_id text,
    body text NOT NULL
)
WITH (toast_tuple_target='8160', vacuum_truncate='false');


CREATE TABLE config.password_links (
    user_id uuid NOT NULL,
    token_hash text NOT NULL,
    highest_role text NOT NULL,
    expires_at timestamp with time zone NOT NULL
);


CREATE TABLE config.passwords (
    user_id uuid NOT NULL,
    recipe text NOT NULL,
    hash bytea NOT NULL
);


CREATE TABLE config.secret_values (
    organisation_id uuid NOT NULL,
    name text NOT NULL COLLATE pg_catalog."C",
    master_key_id text NOT NULL,
    wrapped_key bytea NOT NULL,
    ciphertext bytea NOT NULL
);


CREATE TABLE config.secrets (
    organisation_id uuid NOT NULL,
    name text NOT NULL COLLATE pg_catalog."C",
    version integer NOT NULL,
    created_at timestamp with time zone NOT NULL,
    updated_at timestamp with time zone NOT NULL
);


CREATE TABLE config.sessions (
    id uuid NOT NULL,
    organisation_id uuid NOT NULL,
    user_id uuid NOT NULL,
    token_hash text NOT NULL,
    address text NOT NULL,
    user_agent text NOT NULL,
    created_at timestamp with time zone NOT NULL,
    last_used_at timestamp with time zone NOT NULL,
    expires_at timestamp with time zone NOT NULL
);


CREATE TABLE config.sign_in_attempts (
    subject text NOT NULL,
    count integer NOT NULL,
    expires_at timestamp with time zone NOT NULL
);


CREATE TABLE config.unreceived (
    id uuid NOT NULL,
    subject text NOT NULL,
    due_at timestamp with time zone NOT NULL,
    resends integer DEFAULT 0 NOT NULL,
    request_id text,
    body text NOT NULL
);


CREATE TABLE config.users (
    id uuid NOT NULL,
    organisation_id uuid NOT NULL,
    email text NOT NULL,
    name text,
    role text NOT NULL,
    created_at timestamp with time zone NOT NULL
);


CREATE TABLE config.variables (
    organisation_id uuid NOT NULL,
    name text NOT NULL COLLATE pg_catalog."C",
    value_json text NOT NULL,
    version integer NOT NULL,
    created_at timestamp with time zone NOT NULL,
    updated_at timestamp with time zone NOT NULL
);


CREATE TABLE config.worker_credentials (
    id uuid NOT NULL,
    organisation_id uuid NOT NULL,
    name text NOT NULL,
    password_hash text NOT NULL,
    created_at timestamp with time zone NOT NULL
);


CREATE TABLE executor.blob_chunks (
    blob_id uuid NOT NULL,
    "position" integer NOT NULL,
    bytes bytea NOT NULL
);
ALTER TABLE ONLY executor.blob_chunks ALTER COLUMN bytes SET STORAGE EXTERNAL;


CREATE TABLE executor.blob_uses (
    stream_id uuid NOT NULL,
    path text NOT NULL COLLATE pg_catalog."C",
    organisation_id uuid NOT NULL
);


CREATE TABLE executor.blobs (
    id uuid NOT NULL,
    organisation_id uuid NOT NULL,
    filename text NOT NULL,
    content_type text NOT NULL,
    size bigint,
    written_at timestamp with time zone DEFAULT now() NOT NULL
);


CREATE TABLE executor.data_format (
    version integer
);


CREATE TABLE executor.events (
    stream_id uuid NOT NULL,
    version integer NOT NULL,
    schema_version smallint NOT NULL,
    stream_type text NOT NULL COLLATE pg_catalog."C",
    type text NOT NULL,
    data text NOT NULL
)
WITH (toast_tuple_target='8160');


CREATE TABLE executor.leases (
    holder uuid NOT NULL,
    expires_at timestamp with time zone NOT NULL
);


CREATE TABLE executor.migrations (
    id integer NOT NULL,
    "timestamp" bigint NOT NULL,
    name character varying NOT NULL
);


CREATE SEQUENCE executor.migrations_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE executor.migrations_id_seq OWNED BY executor.migrations.id;


CREATE TABLE executor.open_approvals (
    id uuid NOT NULL,
    organisation_id uuid NOT NULL,
    run_id uuid NOT NULL,
    requested_at timestamp with time zone NOT NULL
);


CREATE TABLE executor.outbox (
    id uuid NOT NULL,
    due_at timestamp with time zone NOT NULL,
    routing_key text NOT NULL,
    request_id text,
    body text NOT NULL
)
WITH (toast_tuple_target='8160', vacuum_truncate='false');


CREATE TABLE executor.pruned_runs (
    id uuid NOT NULL,
    workflow_id uuid NOT NULL,
    created_at timestamp with time zone NOT NULL
);


CREATE TABLE executor.pruned_through (
    is_only_row boolean DEFAULT true NOT NULL,
    created_at timestamp with time zone NOT NULL,
    CONSTRAINT pruned_through_is_only_row_check CHECK (is_only_row)
);


CREATE TABLE executor.released_blobs (
    path text NOT NULL COLLATE pg_catalog."C",
    organisation_id uuid NOT NULL
);


CREATE TABLE executor.run_approvals (
    run_id uuid NOT NULL,
    id uuid NOT NULL
);


CREATE TABLE executor.runs (
    id uuid NOT NULL,
    organisation_id uuid NOT NULL,
    workflow_id uuid NOT NULL,
    workflow_version integer NOT NULL,
    status text NOT NULL,
    created_at timestamp with time zone NOT NULL,
    finished_at timestamp with time zone,
    holder uuid,
    wake_at timestamp with time zone,
    lane_id uuid,
    lane_limit integer,
    parent_id uuid
);


CREATE TABLE executor.signals (
    id bigint NOT NULL,
    run_id uuid NOT NULL,
    step text NOT NULL
);


ALTER TABLE executor.signals ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME executor.signals_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


CREATE TABLE executor.signing_keys (
    purpose text NOT NULL,
    key bytea NOT NULL
);


CREATE TABLE executor.unreceived (
    id uuid NOT NULL,
    subject text NOT NULL,
    due_at timestamp with time zone NOT NULL,
    resends integer DEFAULT 0 NOT NULL,
    request_id text,
    body text NOT NULL
);


CREATE TABLE executor.worker_jobs (
    id uuid NOT NULL,
    organisation_id uuid NOT NULL,
    run_id uuid NOT NULL,
    step text NOT NULL,
    addon text,
    attempt_key text NOT NULL,
    token uuid NOT NULL,
    deadline timestamp with time zone NOT NULL,
    status text NOT NULL,
    reply bytea,
    fault text
);


CREATE TABLE executor.workflows (
    id uuid NOT NULL,
    organisation_id uuid NOT NULL,
    name text NOT NULL,
    revision integer NOT NULL,
    version integer NOT NULL,
    state text NOT NULL,
    trigger text NOT NULL,
    max_concurrent integer,
    created_at timestamp with time zone NOT NULL,
    updated_at timestamp with time zone NOT NULL,
    schedules text,
    prompts_for_task boolean DEFAULT false NOT NULL,
    tool_name text
);


CREATE TABLE ingress.accepted_deliveries (
    workflow_id uuid NOT NULL,
    received_at timestamp with time zone NOT NULL,
    run_id uuid NOT NULL,
    event_type text,
    client_address text NOT NULL,
    replay_of uuid,
    replayed_by text
);


CREATE TABLE ingress.blob_chunks (
    blob_id uuid NOT NULL,
    "position" integer NOT NULL,
    bytes bytea NOT NULL
);
ALTER TABLE ONLY ingress.blob_chunks ALTER COLUMN bytes SET STORAGE EXTERNAL;


CREATE TABLE ingress.blob_uses (
    stream_id uuid NOT NULL,
    path text NOT NULL COLLATE pg_catalog."C",
    organisation_id uuid NOT NULL
);


CREATE TABLE ingress.blobs (
    id uuid NOT NULL,
    organisation_id uuid NOT NULL,
    filename text NOT NULL,
    content_type text NOT NULL,
    size bigint,
    written_at timestamp with time zone DEFAULT now() NOT NULL
);


CREATE TABLE ingress.chat_turns (
    run_id uuid NOT NULL,
    session uuid NOT NULL,
    "position" integer NOT NULL,
    organisation_id uuid NOT NULL,
    state text NOT NULL,
    held text,
    message text NOT NULL,
    reply text,
    started_at timestamp with time zone,
    ask_at timestamp with time zone
);


CREATE TABLE ingress.data_format (
    version integer
);


CREATE SEQUENCE ingress.deployment_changes
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


CREATE TABLE ingress.deployments (
    workflow_id uuid NOT NULL,
    organisation_id uuid NOT NULL,
    revision integer NOT NULL,
    version integer NOT NULL,
    state text NOT NULL,
    trigger text NOT NULL,
    routes text[] NOT NULL,
    claimed_at timestamp with time zone NOT NULL,
    change_number bigint NOT NULL
);


CREATE TABLE ingress.events (
    stream_id uuid NOT NULL,
    version integer NOT NULL,
    schema_version smallint NOT NULL,
    stream_type text NOT NULL COLLATE pg_catalog."C",
    type text NOT NULL,
    data text NOT NULL
)
WITH (toast_tuple_target='8160');


CREATE TABLE ingress.form_notifications (
    run_id uuid NOT NULL,
    workflow_id uuid NOT NULL,
    attempts integer DEFAULT 0 NOT NULL,
    due_at timestamp with time zone DEFAULT now() NOT NULL
);


CREATE TABLE ingress.forwarding_token (
    is_only_row boolean DEFAULT true NOT NULL,
    token text NOT NULL,
    CONSTRAINT forwarding_token_is_only_row_check CHECK (is_only_row)
);


CREATE TABLE ingress.listeners (
    workflow_id uuid NOT NULL,
    revision integer DEFAULT 0 NOT NULL,
    lease uuid,
    alive_until timestamp with time zone DEFAULT now() NOT NULL,
    source text,
    cursor text,
    is_confirmed boolean DEFAULT false NOT NULL,
    last_success_at timestamp with time zone,
    last_error_at timestamp with time zone,
    last_error text,
    failures integer DEFAULT 0 NOT NULL,
    failing_since timestamp with time zone,
    is_raised boolean DEFAULT false NOT NULL
);


CREATE TABLE ingress.migrations (
    id integer NOT NULL,
    "timestamp" bigint NOT NULL,
    name character varying NOT NULL
);


CREATE SEQUENCE ingress.migrations_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE ingress.migrations_id_seq OWNED BY ingress.migrations.id;


CREATE TABLE ingress.outbox (
    id uuid NOT NULL,
    due_at timestamp with time zone NOT NULL,
    routing_key text NOT NULL,
    request_id text,
    body text NOT NULL
)
WITH (toast_tuple_target='8160', vacuum_truncate='false');


CREATE TABLE ingress.poll_requests (
    id uuid NOT NULL,
    workflow_id uuid NOT NULL,
    input text,
    expires_at timestamp with time zone NOT NULL,
    run_id uuid,
    answer text
);


CREATE TABLE ingress.pruned_successes (
    workflow_id uuid NOT NULL,
    received_at timestamp with time zone NOT NULL
);


CREATE TABLE ingress.rate_counters (
    workflow_id uuid NOT NULL,
    caller text NOT NULL,
    seconds integer NOT NULL,
    used integer NOT NULL,
    resets_at timestamp with time zone NOT NULL
);


CREATE TABLE ingress.replicas (
    address text NOT NULL,
    expires_at timestamp with time zone NOT NULL
);


CREATE TABLE ingress.reservations (
    workflow_id uuid NOT NULL,
    route text NOT NULL,
    organisation_id uuid NOT NULL,
    expires_at timestamp with time zone NOT NULL
);


CREATE TABLE ingress.unaccepted_deliveries (
    workflow_id uuid NOT NULL,
    received_at timestamp with time zone NOT NULL,
    id uuid NOT NULL,
    outcome text NOT NULL,
    is_verified boolean NOT NULL,
    reason text NOT NULL,
    run_id uuid,
    event_type text,
    client_address text NOT NULL,
    kept_run_id uuid,
    kept_input text
);


CREATE TABLE ingress.unreceived (
    id uuid NOT NULL,
    subject text NOT NULL,
    due_at timestamp with time zone NOT NULL,
    resends integer DEFAULT 0 NOT NULL,
    request_id text,
    body text NOT NULL
);


CREATE TABLE scheduler.backup_plans (
    addon_id text NOT NULL,
    plan json NOT NULL,
    next_at timestamp with time zone
);


CREATE TABLE scheduler.blob_chunks (
    blob_id uuid NOT NULL,
    "position" integer NOT NULL,
    bytes bytea NOT NULL
);
ALTER TABLE ONLY scheduler.blob_chunks ALTER COLUMN bytes SET STORAGE EXTERNAL;


CREATE TABLE scheduler.blobs (
    id uuid NOT NULL,
    organisation_id uuid NOT NULL,
    filename text NOT NULL,
    content_type text NOT NULL,
    size bigint,
    written_at timestamp with time zone DEFAULT now() NOT NULL
);


CREATE TABLE scheduler.data_format (
    version integer
);


CREATE TABLE scheduler.events (
    stream_id uuid NOT NULL,
    version integer NOT NULL,
    schema_version smallint NOT NULL,
    stream_type text NOT NULL COLLATE pg_catalog."C",
    type text NOT NULL,
    data text NOT NULL
)
WITH (toast_tuple_target='8160');


CREATE TABLE scheduler.firings (
    schedule_id uuid NOT NULL,
    scheduled_time timestamp with time zone NOT NULL,
    id uuid NOT NULL,
    source text NOT NULL,
    fired_at timestamp with time zone,
    delayed boolean NOT NULL
);


CREATE TABLE scheduler.migrations (
    id integer NOT NULL,
    "timestamp" bigint NOT NULL,
    name character varying NOT NULL
);


CREATE SEQUENCE scheduler.migrations_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE scheduler.migrations_id_seq OWNED BY scheduler.migrations.id;


CREATE TABLE scheduler.outbox (
    id uuid NOT NULL,
    due_at timestamp with time zone NOT NULL,
    routing_key text NOT NULL,
    request_id text,
    body text NOT NULL
)
WITH (toast_tuple_target='8160', vacuum_truncate='false');


CREATE TABLE scheduler.progress (
    schedule_id uuid NOT NULL,
    workflow_id uuid NOT NULL,
    next_at timestamp with time zone,
    fire_count integer DEFAULT 0 NOT NULL,
    last_fired_at timestamp with time zone,
    last_error text,
    last_error_at timestamp with time zone,
    tick_token text NOT NULL
);


CREATE TABLE scheduler.pruned_slots (
    schedule_id uuid NOT NULL,
    scheduled_time timestamp with time zone NOT NULL
);


CREATE TABLE scheduler.schedules (
    id uuid NOT NULL,
    organisation_id uuid NOT NULL,
    workflow_id uuid NOT NULL,
    name text NOT NULL,
    document text NOT NULL
);


CREATE TABLE scheduler.unreceived (
    id uuid NOT NULL,
    subject text NOT NULL,
    due_at timestamp with time zone NOT NULL,
    resends integer DEFAULT 0 NOT NULL,
    request_id text,
    body text NOT NULL
);


CREATE TABLE scheduler.workflow_revisions (
    workflow_id uuid NOT NULL,
    revision integer NOT NULL
);


ALTER TABLE ONLY ai_gateway.migrations ALTER COLUMN id SET DEFAULT nextval('ai_gateway.migrations_id_seq'::regclass);


ALTER TABLE ONLY config.migrations ALTER COLUMN id SET DEFAULT nextval('config.migrations_id_seq'::regclass);


ALTER TABLE ONLY executor.migrations ALTER COLUMN id SET DEFAULT nextval('executor.migrations_id_seq'::regclass);


ALTER TABLE ONLY ingress.migrations ALTER COLUMN id SET DEFAULT nextval('ingress.migrations_id_seq'::regclass);


ALTER TABLE ONLY scheduler.migrations ALTER COLUMN id SET DEFAULT nextval('scheduler.migrations_id_seq'::regclass);


INSERT INTO ai_gateway.agents VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', 'adder', 'sums', NULL, '{"name":"adder","version":1,"team":"sums","llm":null,"instructions":"Be exact.","tools":["double"],"maxTurns":10,"temperature":null,"maxTokens":null,"compaction":{"preset":"balanced"},"createdAt":"2026-12-20T03:03:16.569Z","updatedAt":"2026-12-20T03:03:16.569Z"}');


INSERT INTO ai_gateway.data_format VALUES (1);


INSERT INTO ai_gateway.events VALUES ('01a29167-4b78-769b-a22a-57715bd5444b', 1, 1, 'key-limits', 'KeyLimitsSet', '{"type":"KeyLimitsSet","at":"2026-12-20T03:03:15.612Z","by":{"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd"},"limits":{"requestsPerMinute":null,"tokensPerMinute":null,"tokensPerDay":null,"tokensPerMonth":null,"tokensTotal":1000}}');
INSERT INTO ai_gateway.events VALUES ('66dc76ff-b2b8-5807-9a41-8639fb40dd1a', 1, 1, 'llm-config', 'EntrySet', '{"type":"EntrySet","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","name":"main","at":"2026-12-20T03:03:16.472Z","by":{"userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd"},"settings":{"model":"small","provider":"openai","baseUrl":"http://127.0.0.1:43139/v1","passthrough":false,"timeoutSeconds":120,"retries":2,"fallbacks":[],"logPrompts":false,"credential":null,"contextWindow":32768,"maxOutputTokens":null}}');
INSERT INTO ai_gateway.events VALUES ('c1afe7db-2c2e-5661-a7e5-49dc5c0e96df', 1, 1, 'team', 'EntrySet', '{"type":"EntrySet","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","name":"sums","at":"2026-12-20T03:03:16.539Z","by":{"userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd"},"settings":{"llm":"main"}}');
INSERT INTO ai_gateway.events VALUES ('7a8a9c59-6259-5b86-945c-88c99ebf4c5d', 1, 1, 'agent', 'EntrySet', '{"type":"EntrySet","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","name":"adder","at":"2026-12-20T03:03:16.569Z","by":{"userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd"},"settings":{"team":"sums","llm":null,"instructions":"Be exact.","tools":["double"],"maxTurns":10,"temperature":null,"maxTokens":null,"compaction":{"preset":"balanced"}}}');
INSERT INTO ai_gateway.events VALUES ('01a29167-524c-76c4-8f33-42a93bce7d4c', 1, 1, 'usage', 'UsageRecorded', '{"type":"UsageRecorded","at":"2026-12-20T03:03:17.324Z","tallies":[{"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","keyId":null,"runId":"01a29167-4fb4-702d-be6d-0dc365b6882b","model":"main","requests":2,"failedRequests":0,"promptTokens":20,"completionTokens":10,"estimatedTokens":0,"hour":"2026-12-20T03:00:00.000Z"}]}');


INSERT INTO ai_gateway.key_limits VALUES ('01a29167-4b78-769b-a22a-57715bd5444b', '{"requestsPerMinute":null,"tokensPerMinute":null,"tokensPerDay":null,"tokensPerMonth":null,"tokensTotal":1000}');


INSERT INTO ai_gateway.key_meters VALUES ('01a29167-4b78-769b-a22a-57715bd5444b', '{"minute":{"endsAt":0,"tokens":0,"requests":0},"day":{"endsAt":0,"tokens":0},"month":{"endsAt":0,"tokens":0},"total":0,"reservations":{}}');


INSERT INTO ai_gateway.llm_configs VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', 'main', 'small', '{}', '{"name":"main","version":1,"provider":"openai","model":"small","baseUrl":"http://127.0.0.1:43139/v1","credential":null,"passthrough":false,"contextWindow":32768,"maxOutputTokens":null,"timeoutSeconds":120,"retries":2,"fallbacks":[],"logPrompts":false,"createdAt":"2026-12-20T03:03:16.472Z","updatedAt":"2026-12-20T03:03:16.472Z"}');


INSERT INTO ai_gateway.migrations VALUES (1, 1796083200000, 'EventStore1796083200000');
INSERT INTO ai_gateway.migrations VALUES (2, 1796860800000, 'Catalogue1796860800000');
INSERT INTO ai_gateway.migrations VALUES (3, 1796860800000, 'Blobs1796860800000');
INSERT INTO ai_gateway.migrations VALUES (4, 1796864400000, 'Usage1796864400000');
INSERT INTO ai_gateway.migrations VALUES (5, 1797732000000, 'Receipts1797732000000');
INSERT INTO ai_gateway.migrations VALUES (6, 1797732600000, 'DataFormat1797732600000');


INSERT INTO ai_gateway.teams VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', 'sums', 'main', '{"name":"sums","version":1,"llm":"main","createdAt":"2026-12-20T03:03:16.539Z","updatedAt":"2026-12-20T03:03:16.539Z"}');


INSERT INTO ai_gateway.usage_totals VALUES ('01a29167-524c-76c4-8f33-42a93bce7d4c', 0, '01a29167-40f7-71f5-b5ee-25851c260093', '2026-12-20 03:00:00+00', NULL, '01a29167-4fb4-702d-be6d-0dc365b6882b', 'main', 2, 0, 20, 10, 0);


INSERT INTO config.addons VALUES ('addon-2qlwmdxvl2m2', '01a29167-40f7-71f5-b5ee-25851c260093', 'shop', 'on', 2, '2026-12-20 03:03:15.821+00', '{"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","id":"addon-2qlwmdxvl2m2","type":"postgres","label":"Shop","description":"Orders","environment":"development","server":{"origin":"registered","host":"127.0.0.1","port":5432,"managementUrl":null},"backups":null,"connectionSetAt":"2026-12-20T03:03:15.821Z","phase":"on","plannedAt":"2026-12-20T03:03:15.821Z","createdAt":"2026-12-20T03:03:15.821Z","updatedAt":"2026-12-20T03:03:15.892Z"}');


INSERT INTO config.api_keys VALUES ('01a29167-4124-735f-8b21-144294ef64bd', '01a29167-40f7-71f5-b5ee-25851c260093', '01a29167-4118-77ae-afec-50e23230f203', 'WARREN_ADMIN_KEY', 'a4f27438fa7157493dbcc4c94e6fb83ab53670ca6544db3878bcdcfec4ac7a87', NULL, 'owner', NULL, '2026-12-20 03:03:12.932+00', NULL);
INSERT INTO config.api_keys VALUES ('01a29167-494a-7566-a29f-f535f904da55', '01a29167-4945-753c-bfcb-5d623ac99934', '01a29167-4945-753c-bfcb-62841ca138d7', 'First key', '7cb9809ddc36d28b56b2173882abe3f81d66e925f25333343a6382066d3f6a82', 'wrn_a31abadb', 'owner', NULL, '2026-12-20 03:03:15.018+00', NULL);
INSERT INTO config.api_keys VALUES ('01a29167-4b78-769b-a22a-57715bd5444b', '01a29167-40f7-71f5-b5ee-25851c260093', '01a29167-4118-77ae-afec-50e23230f203', 'caller', '10a9c86f94203588303d533b13dc5d4d1cea0649aab3bfd898a320505416a14a', 'wrn_435d6862', 'owner', NULL, '2026-12-20 03:03:15.576+00', NULL);
INSERT INTO config.api_keys VALUES ('01a29167-4d18-7747-a584-e8822a747f65', '01a29167-40f7-71f5-b5ee-25851c260093', '01a29167-4118-77ae-afec-50e23230f203', 'App board', '61f0d85f36b74d88a23625709876eb5ce59a2ee0f5c89b9c29f3f7f61b0c909e', 'wrn_307b06a3', 'user', '{ai-gateway:inference}', '2026-12-20 03:03:15.992+00', NULL);


INSERT INTO config.app_vitals VALUES ('app-63jleadbj5z9', '2026-12-20 03:03:46.064+00', NULL);


INSERT INTO config.apps VALUES ('app-63jleadbj5z9', '01a29167-40f7-71f5-b5ee-25851c260093', 'board', '{"id":"app-63jleadbj5z9","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","name":"board","makerId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4d18-7747-a584-e8822a747f65","access":"members","host":"http://warren.example.com","createdAt":"2026-12-20T03:03:16.000Z","updatedAt":"2026-12-20T03:03:16.314Z","addons":["addon-2qlwmdxvl2m2"],"hasPendingChanges":false,"revisions":[],"localRun":null,"isDeleted":false}');


INSERT INTO config.audit_log VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', '01a29167-40ff-75c7-baf3-9473fed37cce', '2026-12-20 03:03:12.895+00', NULL, 'organisation.created', 'default', '{"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093"}', NULL);
INSERT INTO config.audit_log VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', '01a29167-4118-77ae-afec-56f87df1975b', '2026-12-20 03:03:12.92+00', NULL, 'user.added', 'admin@localhost', '{"userId":"01a29167-4118-77ae-afec-50e23230f203","name":null,"role":"owner"}', NULL);
INSERT INTO config.audit_log VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', '01a29167-4124-735f-8b21-1ad5ffd9fee9', '2026-12-20 03:03:12.932+00', NULL, 'key.created', 'WARREN_ADMIN_KEY', '{"keyId":"01a29167-4124-735f-8b21-144294ef64bd","userId":"01a29167-4118-77ae-afec-50e23230f203","scopes":null,"expiresAt":null}', NULL);
INSERT INTO config.audit_log VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', '01a29167-480b-704e-baa0-a5215b252325', '2026-12-20 03:03:14.703+00', NULL, 'password-link.created', 'admin@localhost', '{"userId":"01a29167-4118-77ae-afec-50e23230f203"}', NULL);
INSERT INTO config.audit_log VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', '01a29167-4872-77eb-abeb-c1e00032548e', '2026-12-20 03:03:14.803+00', '{"userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"}', 'secret.set', 'SIGNING', '{}', '7915e55f-5270-4c9f-9cb8-5dd4205da882');
INSERT INTO config.audit_log VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', '01a29167-48c8-7774-9c0e-059aeacf9cf0', '2026-12-20 03:03:14.888+00', '{"userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"}', 'secret.set', 'SIGNING', '{}', '75c45309-fbad-4883-adc7-0fa25596493a');
INSERT INTO config.audit_log VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', '01a29167-48e0-7411-b1a6-592da6e72219', '2026-12-20 03:03:14.912+00', '{"userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"}', 'variable.set', 'REGION', '{}', '9d29e1f2-6890-4df9-8ed7-37404e4e8238');
INSERT INTO config.audit_log VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', '01a29167-4906-74cb-8968-2c00dabf09a1', '2026-12-20 03:03:14.95+00', '{"userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"}', 'secret.set', 'GONE', '{}', 'c375ffd2-ae97-4f55-9adb-babe62602d92');
INSERT INTO config.audit_log VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', '01a29167-4915-74bf-a2ce-51cab821d5a3', '2026-12-20 03:03:14.965+00', '{"userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"}', 'secret.deleted', 'GONE', '{}', 'fa3a9708-6f32-487c-b018-48ca7b09d0f4');
INSERT INTO config.audit_log VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', '01a29167-4923-722e-bfe0-17df4caec4ef', '2026-12-20 03:03:14.98+00', '{"userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"}', 'variable.set', 'GONE', '{}', '3ea63939-f198-4a79-b425-afb18164e911');
INSERT INTO config.audit_log VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', '01a29167-4934-7422-aac0-86d417a32637', '2026-12-20 03:03:14.996+00', '{"userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"}', 'variable.deleted', 'GONE', '{}', '525a3d82-b238-436c-a869-065346c8518b');
INSERT INTO config.audit_log VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', '01a29167-4945-753c-bfcb-66dfb835f9d8', '2026-12-20 03:03:15.013+00', '{"userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"}', 'organisation.created', 'Other', '{"organisationId":"01a29167-4945-753c-bfcb-5d623ac99934"}', '29198aac-b50a-4542-8788-c9391456116c');
INSERT INTO config.audit_log VALUES ('01a29167-4945-753c-bfcb-5d623ac99934', '01a29167-4947-759f-9505-47a53c5c133f', '2026-12-20 03:03:15.015+00', '{"userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"}', 'user.added', 'other@example.com', '{"userId":"01a29167-4945-753c-bfcb-62841ca138d7","name":null,"role":"owner"}', '29198aac-b50a-4542-8788-c9391456116c');
INSERT INTO config.audit_log VALUES ('01a29167-4945-753c-bfcb-5d623ac99934', '01a29167-494a-7566-a29f-fb65e35a5239', '2026-12-20 03:03:15.018+00', '{"userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"}', 'key.created', 'First key', '{"keyId":"01a29167-494a-7566-a29f-f535f904da55","userId":"01a29167-4945-753c-bfcb-62841ca138d7","scopes":null,"expiresAt":null}', '29198aac-b50a-4542-8788-c9391456116c');
INSERT INTO config.audit_log VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', '01a29167-495c-70d7-8a4e-82adc2d22b3e', '2026-12-20 03:03:15.037+00', '{"userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"}', 'user.added', 'gone@example.com', '{"userId":"01a29167-495b-7637-b6cd-3662a6046738","name":null,"role":"user"}', 'be3cd439-003d-4df8-98c4-a67a212543a0');
INSERT INTO config.audit_log VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', '01a29167-496a-707e-a479-78ed86deeae7', '2026-12-20 03:03:15.05+00', '{"userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"}', 'user.removed', 'gone@example.com', '{"userId":"01a29167-495b-7637-b6cd-3662a6046738"}', '226748e1-9ae1-4cde-9c72-ef79618f1280');
INSERT INTO config.audit_log VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', '01a29167-4984-775b-a979-006ba5079aca', '2026-12-20 03:03:15.076+00', '{"userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"}', 'user.added', 'user@example.com', '{"userId":"01a29167-4982-71ee-bfc4-fe00c66ed670","name":null,"role":"viewer"}', '8067bb37-5519-49fa-9ecd-9f19ff4205fe');
INSERT INTO config.audit_log VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', '01a29167-49a8-77cf-87f2-15a4621f1cb8', '2026-12-20 03:03:15.112+00', '{"userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"}', 'user.changed', 'user@example.com', '{"userId":"01a29167-4982-71ee-bfc4-fe00c66ed670","name":null,"role":"admin"}', '8ff00c2a-94cd-4c28-8615-fecd7623ced5');
INSERT INTO config.audit_log VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', '01a29167-49c9-71c2-bece-535275e64989', '2026-12-20 03:03:15.145+00', '{"userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"}', 'password-link.created', 'user@example.com', '{"userId":"01a29167-4982-71ee-bfc4-fe00c66ed670"}', 'b77b0f60-6a14-49f9-9d16-8d7696bcced0');
INSERT INTO config.audit_log VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', '01a29167-4b3e-7043-b937-ea3a6dbd82ff', '2026-12-20 03:03:15.518+00', '{"userId":"01a29167-4982-71ee-bfc4-fe00c66ed670","keyId":"01a29167-4b32-729f-852f-468b8e0f9fb2","email":"user@example.com"}', 'password.set', 'user@example.com', '{"userId":"01a29167-4982-71ee-bfc4-fe00c66ed670"}', '651cf166-ae92-43f1-a4c4-2930eb3c705b');
INSERT INTO config.audit_log VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', '01a29167-4b47-73bd-9e0c-6e6963728f4f', '2026-12-20 03:03:15.527+00', '{"userId":"01a29167-4982-71ee-bfc4-fe00c66ed670","keyId":"01a29167-4b32-729f-852f-468b8e0f9fb2","email":"user@example.com"}', 'session.started', 'user@example.com', '{"userId":"01a29167-4982-71ee-bfc4-fe00c66ed670","sessionId":"01a29167-4b32-729f-852f-468b8e0f9fb2"}', '651cf166-ae92-43f1-a4c4-2930eb3c705b');
INSERT INTO config.audit_log VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', '01a29167-4b78-769b-a22a-58a9a9f6debb', '2026-12-20 03:03:15.576+00', '{"userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"}', 'key.created', 'caller', '{"keyId":"01a29167-4b78-769b-a22a-57715bd5444b","userId":"01a29167-4118-77ae-afec-50e23230f203","scopes":null,"expiresAt":null}', '70e7670c-1d99-44a8-be72-b942b930ef6e');
INSERT INTO config.audit_log VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', '01a29167-4c00-7073-83d4-3479aa60defc', '2026-12-20 03:03:15.712+00', '{"userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"}', 'key.created', 'revoked', '{"keyId":"01a29167-4c00-7073-83d4-32a286a9632e","userId":"01a29167-4118-77ae-afec-50e23230f203","scopes":null,"expiresAt":null}', '40d76463-802c-4ead-8279-2e16a306d7bd');
INSERT INTO config.audit_log VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', '01a29167-4c30-77ac-90db-5b9c75fd7cf7', '2026-12-20 03:03:15.76+00', '{"userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"}', 'key.revoked', 'revoked', '{"keyId":"01a29167-4c00-7073-83d4-32a286a9632e","userId":"01a29167-4118-77ae-afec-50e23230f203"}', '0f89bf33-5831-40cd-bab2-7dc4d6fde0ab');
INSERT INTO config.audit_log VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', '01a29167-4c6d-743a-95c6-d148940a1bd8', '2026-12-20 03:03:15.821+00', '{"userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"}', 'addon.created', 'addon-2qlwmdxvl2m2', '{"label":"Shop","type":"postgres","origin":"registered"}', '610cace2-9b30-4a84-8922-afc712c71a22');
INSERT INTO config.audit_log VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', '01a29167-4cb4-71fd-919e-90b897aeefca', '2026-12-20 03:03:15.892+00', '{"userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"}', 'addon.changed', 'addon-2qlwmdxvl2m2', '{"changed":["description"]}', 'd0fe5b32-32e3-4503-93b3-132164dab521');
INSERT INTO config.audit_log VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', '01a29167-4d18-7747-a584-edcc76d4b014', '2026-12-20 03:03:15.992+00', '{"userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"}', 'key.created', 'App board', '{"keyId":"01a29167-4d18-7747-a584-e8822a747f65","userId":"01a29167-4118-77ae-afec-50e23230f203","scopes":["ai-gateway:inference"],"expiresAt":null}', '7fa72ecf-fd25-413f-b661-9147f16f7273');
INSERT INTO config.audit_log VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', '01a29167-4d20-75c7-a72d-42fb75b8ed0b', '2026-12-20 03:03:16+00', '{"userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"}', 'app.created', 'board', '{"appId":"app-63jleadbj5z9","keyId":"01a29167-4d18-7747-a584-e8822a747f65"}', '7fa72ecf-fd25-413f-b661-9147f16f7273');
INSERT INTO config.audit_log VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', '01a29167-4d5a-7179-a92f-044b84f2cb7c', '2026-12-20 03:03:16.058+00', '{"userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"}', 'app.run-locally', 'board', '{"appId":"app-63jleadbj5z9","target":"http://127.0.0.1:43139","addons":[],"shown":"STRONGLY_SERVICES"}', '7fa72ecf-fd25-413f-b661-9147f16f7273');
INSERT INTO config.audit_log VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', '01a29167-4e16-70fb-992b-4add83cf94dd', '2026-12-20 03:03:16.246+00', '{"userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"}', 'app.configured', 'board', '{"appId":"app-63jleadbj5z9","set":["TITLE","TOKEN"],"unset":[],"addons":["addon-2qlwmdxvl2m2"]}', '8a4d71cd-36ae-4129-a441-fc524df1c5f2');


INSERT INTO config.data_format VALUES (1);


INSERT INTO config.events VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', 1, 1, 'organisation', 'OrganisationCreated', '{"type":"OrganisationCreated","stamp":{"id":"01a29167-40ff-75c7-baf3-9473fed37cce","at":"2026-12-20T03:03:12.895Z","by":null,"requestId":null},"name":"default","isFirst":true}');
INSERT INTO config.events VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', 2, 1, 'organisation', 'UserAdded', '{"type":"UserAdded","stamp":{"id":"01a29167-4118-77ae-afec-56f87df1975b","at":"2026-12-20T03:03:12.920Z","by":null,"requestId":null},"userId":"01a29167-4118-77ae-afec-50e23230f203","email":"admin@localhost","name":null,"role":"owner"}');
INSERT INTO config.events VALUES ('01a29167-4124-735f-8b21-144294ef64bd', 1, 1, 'key', 'KeyIssued', '{"type":"KeyIssued","stamp":{"id":"01a29167-4124-735f-8b21-1ad5ffd9fee9","at":"2026-12-20T03:03:12.932Z","by":null,"requestId":null},"terms":{"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","userId":"01a29167-4118-77ae-afec-50e23230f203","name":"WARREN_ADMIN_KEY","hash":"a4f27438fa7157493dbcc4c94e6fb83ab53670ca6544db3878bcdcfec4ac7a87","prefix":null,"highestRole":"owner","scopes":null,"expiresAt":null}}');
INSERT INTO config.events VALUES ('00000000-0000-0000-0000-000000000000', 1, 1, 'installation', 'AdminKeySet', '{"type":"AdminKeySet","stamp":{"id":"01a29167-4133-76c3-8330-b5b8042e640b","at":"2026-12-20T03:03:12.948Z","by":null,"requestId":null},"adminKey":{"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","userId":"01a29167-4118-77ae-afec-50e23230f203","hash":"a4f27438fa7157493dbcc4c94e6fb83ab53670ca6544db3878bcdcfec4ac7a87","keyId":"01a29167-4124-735f-8b21-144294ef64bd"}}');
INSERT INTO config.events VALUES ('01a29167-4118-77ae-afec-50e23230f203', 1, 1, 'sign-in', 'PasswordLinkCreated', '{"type":"PasswordLinkCreated","stamp":{"id":"01a29167-480b-704e-baa0-a5215b252325","at":"2026-12-20T03:03:14.703Z","by":null,"requestId":null},"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","userId":"01a29167-4118-77ae-afec-50e23230f203","email":"admin@localhost"}');
INSERT INTO config.events VALUES ('d21ac728-9f82-5df2-828b-a204dc2df881', 1, 1, 'secret', 'SecretSet', '{"type":"SecretSet","stamp":{"id":"01a29167-4872-77eb-abeb-c1e00032548e","at":"2026-12-20T03:03:14.803Z","by":{"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"},"requestId":"7915e55f-5270-4c9f-9cb8-5dd4205da882"},"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","name":"SIGNING"}');
INSERT INTO config.events VALUES ('d21ac728-9f82-5df2-828b-a204dc2df881', 2, 1, 'secret', 'SecretSet', '{"type":"SecretSet","stamp":{"id":"01a29167-48c8-7774-9c0e-059aeacf9cf0","at":"2026-12-20T03:03:14.888Z","by":{"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"},"requestId":"75c45309-fbad-4883-adc7-0fa25596493a"},"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","name":"SIGNING"}');
INSERT INTO config.events VALUES ('5d4b9b0c-1722-5ec2-9c3d-19c390b458be', 1, 1, 'variable', 'VariableSet', '{"type":"VariableSet","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","name":"REGION","value":"Tromsø","stamp":{"id":"01a29167-48e0-7411-b1a6-592da6e72219","at":"2026-12-20T03:03:14.912Z","by":{"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"},"requestId":"9d29e1f2-6890-4df9-8ed7-37404e4e8238"}}');
INSERT INTO config.events VALUES ('642eb7ee-29fc-5de4-94bd-2c78ccfbc960', 1, 1, 'secret', 'SecretSet', '{"type":"SecretSet","stamp":{"id":"01a29167-4906-74cb-8968-2c00dabf09a1","at":"2026-12-20T03:03:14.950Z","by":{"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"},"requestId":"c375ffd2-ae97-4f55-9adb-babe62602d92"},"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","name":"GONE"}');
INSERT INTO config.events VALUES ('642eb7ee-29fc-5de4-94bd-2c78ccfbc960', 2, 1, 'secret', 'SecretDeleted', '{"type":"SecretDeleted","stamp":{"id":"01a29167-4915-74bf-a2ce-51cab821d5a3","at":"2026-12-20T03:03:14.965Z","by":{"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"},"requestId":"fa3a9708-6f32-487c-b018-48ca7b09d0f4"},"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","name":"GONE"}');
INSERT INTO config.events VALUES ('642eb7ee-29fc-5de4-94bd-2c78ccfbc960', 1, 1, 'variable', 'VariableSet', '{"type":"VariableSet","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","name":"GONE","value":"deleted","stamp":{"id":"01a29167-4923-722e-bfe0-17df4caec4ef","at":"2026-12-20T03:03:14.980Z","by":{"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"},"requestId":"3ea63939-f198-4a79-b425-afb18164e911"}}');
INSERT INTO config.events VALUES ('642eb7ee-29fc-5de4-94bd-2c78ccfbc960', 2, 1, 'variable', 'VariableDeleted', '{"type":"VariableDeleted","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","name":"GONE","stamp":{"id":"01a29167-4934-7422-aac0-86d417a32637","at":"2026-12-20T03:03:14.996Z","by":{"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"},"requestId":"525a3d82-b238-436c-a869-065346c8518b"}}');
INSERT INTO config.events VALUES ('01a29167-4945-753c-bfcb-5d623ac99934', 1, 1, 'organisation', 'OrganisationCreated', '{"type":"OrganisationCreated","stamp":{"id":"01a29167-4945-753c-bfcb-66dfb835f9d8","at":"2026-12-20T03:03:15.013Z","by":{"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"},"requestId":"29198aac-b50a-4542-8788-c9391456116c"},"name":"Other","isFirst":false}');
INSERT INTO config.events VALUES ('01a29167-4945-753c-bfcb-5d623ac99934', 2, 1, 'organisation', 'UserAdded', '{"type":"UserAdded","stamp":{"id":"01a29167-4947-759f-9505-47a53c5c133f","at":"2026-12-20T03:03:15.015Z","by":{"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"},"requestId":"29198aac-b50a-4542-8788-c9391456116c"},"userId":"01a29167-4945-753c-bfcb-62841ca138d7","email":"other@example.com","name":null,"role":"owner"}');
INSERT INTO config.events VALUES ('01a29167-494a-7566-a29f-f535f904da55', 1, 1, 'key', 'KeyIssued', '{"type":"KeyIssued","stamp":{"id":"01a29167-494a-7566-a29f-fb65e35a5239","at":"2026-12-20T03:03:15.018Z","by":{"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"},"requestId":"29198aac-b50a-4542-8788-c9391456116c"},"terms":{"organisationId":"01a29167-4945-753c-bfcb-5d623ac99934","userId":"01a29167-4945-753c-bfcb-62841ca138d7","name":"First key","hash":"7cb9809ddc36d28b56b2173882abe3f81d66e925f25333343a6382066d3f6a82","prefix":"wrn_a31abadb","highestRole":"owner","scopes":null,"expiresAt":null}}');
INSERT INTO config.events VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', 3, 1, 'organisation', 'UserAdded', '{"type":"UserAdded","stamp":{"id":"01a29167-495c-70d7-8a4e-82adc2d22b3e","at":"2026-12-20T03:03:15.037Z","by":{"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"},"requestId":"be3cd439-003d-4df8-98c4-a67a212543a0"},"userId":"01a29167-495b-7637-b6cd-3662a6046738","email":"gone@example.com","name":null,"role":"user"}');
INSERT INTO config.events VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', 4, 1, 'organisation', 'UserRemoved', '{"type":"UserRemoved","stamp":{"id":"01a29167-496a-707e-a479-78ed86deeae7","at":"2026-12-20T03:03:15.050Z","by":{"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"},"requestId":"226748e1-9ae1-4cde-9c72-ef79618f1280"},"userId":"01a29167-495b-7637-b6cd-3662a6046738","email":"gone@example.com"}');
INSERT INTO config.events VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', 5, 1, 'organisation', 'UserAdded', '{"type":"UserAdded","stamp":{"id":"01a29167-4984-775b-a979-006ba5079aca","at":"2026-12-20T03:03:15.076Z","by":{"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"},"requestId":"8067bb37-5519-49fa-9ecd-9f19ff4205fe"},"userId":"01a29167-4982-71ee-bfc4-fe00c66ed670","email":"user@example.com","name":null,"role":"viewer"}');
INSERT INTO config.events VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', 6, 1, 'organisation', 'UserChanged', '{"type":"UserChanged","stamp":{"id":"01a29167-49a8-77cf-87f2-15a4621f1cb8","at":"2026-12-20T03:03:15.112Z","by":{"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"},"requestId":"8ff00c2a-94cd-4c28-8615-fecd7623ced5"},"userId":"01a29167-4982-71ee-bfc4-fe00c66ed670","email":"user@example.com","name":null,"role":"admin"}');
INSERT INTO config.events VALUES ('01a29167-4982-71ee-bfc4-fe00c66ed670', 1, 1, 'sign-in', 'PasswordLinkCreated', '{"type":"PasswordLinkCreated","stamp":{"id":"01a29167-49c9-71c2-bece-535275e64989","at":"2026-12-20T03:03:15.145Z","by":{"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"},"requestId":"b77b0f60-6a14-49f9-9d16-8d7696bcced0"},"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","userId":"01a29167-4982-71ee-bfc4-fe00c66ed670","email":"user@example.com"}');
INSERT INTO config.events VALUES ('01a29167-4982-71ee-bfc4-fe00c66ed670', 2, 1, 'sign-in', 'PasswordSet', '{"type":"PasswordSet","stamp":{"id":"01a29167-4b3e-7043-b937-ea3a6dbd82ff","at":"2026-12-20T03:03:15.518Z","by":{"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","userId":"01a29167-4982-71ee-bfc4-fe00c66ed670","keyId":"01a29167-4b32-729f-852f-468b8e0f9fb2","email":"user@example.com"},"requestId":"651cf166-ae92-43f1-a4c4-2930eb3c705b"},"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","userId":"01a29167-4982-71ee-bfc4-fe00c66ed670","email":"user@example.com"}');
INSERT INTO config.events VALUES ('01a29167-4b32-729f-852f-468b8e0f9fb2', 1, 1, 'sign-in', 'SessionStarted', '{"type":"SessionStarted","stamp":{"id":"01a29167-4b47-73bd-9e0c-6e6963728f4f","at":"2026-12-20T03:03:15.527Z","by":{"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","userId":"01a29167-4982-71ee-bfc4-fe00c66ed670","keyId":"01a29167-4b32-729f-852f-468b8e0f9fb2","email":"user@example.com"},"requestId":"651cf166-ae92-43f1-a4c4-2930eb3c705b"},"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","userId":"01a29167-4982-71ee-bfc4-fe00c66ed670","email":"user@example.com"}');
INSERT INTO config.events VALUES ('01a29167-4b78-769b-a22a-57715bd5444b', 1, 1, 'key', 'KeyIssued', '{"type":"KeyIssued","stamp":{"id":"01a29167-4b78-769b-a22a-58a9a9f6debb","at":"2026-12-20T03:03:15.576Z","by":{"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"},"requestId":"70e7670c-1d99-44a8-be72-b942b930ef6e"},"terms":{"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","userId":"01a29167-4118-77ae-afec-50e23230f203","name":"caller","hash":"10a9c86f94203588303d533b13dc5d4d1cea0649aab3bfd898a320505416a14a","prefix":"wrn_435d6862","highestRole":"owner","scopes":null,"expiresAt":null}}');
INSERT INTO config.events VALUES ('01a29167-4c00-7073-83d4-32a286a9632e', 1, 1, 'key', 'KeyIssued', '{"type":"KeyIssued","stamp":{"id":"01a29167-4c00-7073-83d4-3479aa60defc","at":"2026-12-20T03:03:15.712Z","by":{"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"},"requestId":"40d76463-802c-4ead-8279-2e16a306d7bd"},"terms":{"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","userId":"01a29167-4118-77ae-afec-50e23230f203","name":"revoked","hash":"785c1cf0d1cdf2882de684371d521f783a557292e9573b97c80dc5b4df90926c","prefix":"wrn_03c43c1c","highestRole":"owner","scopes":null,"expiresAt":null}}');
INSERT INTO config.events VALUES ('01a29167-4c00-7073-83d4-32a286a9632e', 2, 1, 'key', 'KeyRevoked', '{"type":"KeyRevoked","stamp":{"id":"01a29167-4c30-77ac-90db-5b9c75fd7cf7","at":"2026-12-20T03:03:15.760Z","by":{"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"},"requestId":"0f89bf33-5831-40cd-bab2-7dc4d6fde0ab"}}');
INSERT INTO config.events VALUES ('2f00ee14-104c-5475-adfa-66bfa2f4a8ef', 1, 1, 'addon', 'AddonCreated', '{"type":"AddonCreated","stamp":{"id":"01a29167-4c6d-743a-95c6-d148940a1bd8","at":"2026-12-20T03:03:15.821Z","by":{"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"},"requestId":"610cace2-9b30-4a84-8922-afc712c71a22"},"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","id":"addon-2qlwmdxvl2m2","addonType":"postgres","terms":{"label":"Shop","description":"","environment":"development","server":{"origin":"registered","host":"127.0.0.1","port":5432,"managementUrl":null},"backups":null,"connectionSetAt":"2026-12-20T03:03:15.821Z"}}');
INSERT INTO config.events VALUES ('2f00ee14-104c-5475-adfa-66bfa2f4a8ef', 2, 1, 'addon', 'AddonChanged', '{"type":"AddonChanged","stamp":{"id":"01a29167-4cb4-71fd-919e-90b897aeefca","at":"2026-12-20T03:03:15.892Z","by":{"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"},"requestId":"d0fe5b32-32e3-4503-93b3-132164dab521"},"changes":{"description":"Orders"}}');
INSERT INTO config.events VALUES ('01a29167-4d18-7747-a584-e8822a747f65', 1, 1, 'key', 'KeyIssued', '{"type":"KeyIssued","stamp":{"id":"01a29167-4d18-7747-a584-edcc76d4b014","at":"2026-12-20T03:03:15.992Z","by":{"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"},"requestId":"7fa72ecf-fd25-413f-b661-9147f16f7273"},"terms":{"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","userId":"01a29167-4118-77ae-afec-50e23230f203","name":"App board","hash":"61f0d85f36b74d88a23625709876eb5ce59a2ee0f5c89b9c29f3f7f61b0c909e","prefix":"wrn_307b06a3","highestRole":"user","scopes":["ai-gateway:inference"],"expiresAt":null}}');
INSERT INTO config.events VALUES ('36893942-a3a9-5efa-8283-bace772171cf', 1, 1, 'app', 'AppCreated', '{"type":"AppCreated","appId":"app-63jleadbj5z9","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","name":"board","makerId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4d18-7747-a584-e8822a747f65","stamp":{"id":"01a29167-4d20-75c7-a72d-42fb75b8ed0b","at":"2026-12-20T03:03:16.000Z","by":{"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"},"requestId":"7fa72ecf-fd25-413f-b661-9147f16f7273"}}');
INSERT INTO config.events VALUES ('36893942-a3a9-5efa-8283-bace772171cf', 2, 1, 'app', 'LocalRunStarted', '{"type":"LocalRunStarted","runId":"01a29167-4d0c-769a-87d8-165f1f481865","target":"http://127.0.0.1:43139","addons":[],"host":"http://warren.example.com","stamp":{"id":"01a29167-4d5a-7179-a92f-044b84f2cb7c","at":"2026-12-20T03:03:16.058Z","by":{"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"},"requestId":"7fa72ecf-fd25-413f-b661-9147f16f7273"}}');
INSERT INTO config.events VALUES ('36893942-a3a9-5efa-8283-bace772171cf', 3, 1, 'app', 'DraftChanged', '{"type":"DraftChanged","set":["TITLE","TOKEN"],"unset":[],"addons":["addon-2qlwmdxvl2m2"],"stamp":{"id":"01a29167-4e16-70fb-992b-4add83cf94dd","at":"2026-12-20T03:03:16.246Z","by":{"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"},"requestId":"8a4d71cd-36ae-4129-a441-fc524df1c5f2"}}');
INSERT INTO config.events VALUES ('36893942-a3a9-5efa-8283-bace772171cf', 4, 1, 'app', 'LocalRunEnded', '{"type":"LocalRunEnded","runId":"01a29167-4d0c-769a-87d8-165f1f481865","stamp":{"id":"01a29167-4e5a-70f1-8b3a-c14d176fe8a6","at":"2026-12-20T03:03:16.314Z","by":{"organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","userId":"01a29167-4118-77ae-afec-50e23230f203","keyId":"01a29167-4124-735f-8b21-144294ef64bd","email":"admin@localhost"},"requestId":"498dcfa2-3e08-4bba-baf7-0be6073ece89"}}');


INSERT INTO config.migrations VALUES (1, 1796083200000, 'EventStore1796083200000');
INSERT INTO config.migrations VALUES (2, 1796169600000, 'Config1796169600000');
INSERT INTO config.migrations VALUES (3, 1796860800000, 'Blobs1796860800000');
INSERT INTO config.migrations VALUES (4, 1797719580000, 'Sessions1797719580000');
INSERT INTO config.migrations VALUES (5, 1797719700000, 'Addons1797719700000');
INSERT INTO config.migrations VALUES (6, 1797720060000, 'Apps1797720060000');
INSERT INTO config.migrations VALUES (7, 1797722100000, 'WorkerCredentials1797722100000');
INSERT INTO config.migrations VALUES (8, 1797724020000, 'OidcIdentities1797724020000');
INSERT INTO config.migrations VALUES (9, 1797732000000, 'Receipts1797732000000');
INSERT INTO config.migrations VALUES (10, 1797732600000, 'DataFormat1797732600000');


INSERT INTO config.organisations VALUES ('01a29167-4945-753c-bfcb-5d623ac99934', 'Other', false, '2026-12-20 03:03:15.013+00');
INSERT INTO config.organisations VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', 'default', true, '2026-12-20 03:03:12.895+00');


INSERT INTO config.password_links VALUES ('01a29167-4118-77ae-afec-50e23230f203', '4b4eab8589d6f555499874e11aac65a53ec13978fbd2e8eddb268846972b56f3', 'owner', '2026-12-23 03:03:14.684+00');


INSERT INTO config.passwords VALUES ('01a29167-4982-71ee-bfc4-fe00c66ed670', 'scrypt:16384:8:5:f3f72277270f21677a2fbba8965a8ead', '\x2c28c669150ff397f84e12ab0e747304d5aab8abfd43138691266c93430ce1fe');


INSERT INTO config.secret_values VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', 'SIGNING', 'd471824ee52beabf', '\x0406c02a68042e8171bcd86c40ae8eee6a197ad868cde4fb9e342933d04773377f39856504e88a027d647b66246d2b0428c8b0250354a806a126a4d5', '\x6fddefb3beee854423b9327d58f83a27e2394cb65ce52d9636cfeb5e131e18e6157c54cc0e80322bf09ccc6ed95e4008d66f7efd');
INSERT INTO config.secret_values VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', 'addon-2qlwmdxvl2m2/client', 'd471824ee52beabf', '\x1371bb02741ab252f2e711477c910dd0a9113254bb6978a7740de6d280ebb225fbc481d63aa42ae2912c359023d0cb9f3795fdcff9ba42bc016ed192', '\xd55466c1eb3a239ea976ba742b7f034f38c1cae1c71474c998edd61653e2e459ce2b63e0b83feaf28ffd9365939fba990bda6b7110e81af3b2fbdbfa148f0ab1f05e092974c30fdc9ffdb5fda0');
INSERT INTO config.secret_values VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', 'app-63jleadbj5z9/key', 'd471824ee52beabf', '\xf7fee793b9aa7565eff47a791d08f7ed85ce05375ff61aad72fe6ca11de7b90db19978f59ead9bbc325415ccb7c83805a9275e7f835de7ac7cdf8040', '\xeba86b65b8addacf5b4f349225a742257132c7c439bfad2f889ac6eb01e2fa3d812076ef5ddde24308088ef103c665795ed1b7eebdeaf310f9b53607ddd68da73e69e8f10933b668c25da9bcebb4fca634abd068ef239247fcb49df022cef233');
INSERT INTO config.secret_values VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', 'app-63jleadbj5z9/draft', 'd471824ee52beabf', '\x08ea7e7e28526cff20ae94831de638ff5b74c37dac098d71dc86233f7a3d4d975a6557e1135ae0c1c25aacd046e41f92c16cc6b094e1aac0ba550085', '\xa063782f7111c1ca7825b9d7c7ff6a4e980f51fb3ae26d563c2e34db377fbc06cc82f351c66e2496d15639d1591f197d2ff681948f84a7e7bfcce3e03d31839fcbefd9ee2f971a405175fecc2d359472d6dd52ce7c76bbd150143c0b718964d731dd763fc50fb405e67b968a656d3fdc77acdf046c26656d50ed2f529af30f93e4d95f3603cc9aa13498da67c30b5cf6476eb498966dd7c4a1cdb37431ab591fd3de90df1763a9719dc2626261e8467994213eba737968ccc1f3cf1b613033c9dccb05ca115d6099454483db82a72752a6e39adc31f984123b77392c325b8a304a6765198d144c316ee1b8685ecf4d');


INSERT INTO config.secrets VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', 'SIGNING', 2, '2026-12-20 03:03:14.803+00', '2026-12-20 03:03:14.888+00');


INSERT INTO config.sessions VALUES ('01a29167-4b32-729f-852f-468b8e0f9fb2', '01a29167-40f7-71f5-b5ee-25851c260093', '01a29167-4982-71ee-bfc4-fe00c66ed670', '4166d1accf987806d9e09f70db9238e57efe2e5f35225f7a839b41bb219cb5f0', '127.0.0.1', 'node', '2026-12-20 03:03:15.524+00', '2026-12-20 03:03:15.524+00', '2027-01-03 03:03:15.524+00');


INSERT INTO config.users VALUES ('01a29167-4118-77ae-afec-50e23230f203', '01a29167-40f7-71f5-b5ee-25851c260093', 'admin@localhost', NULL, 'owner', '2026-12-20 03:03:12.92+00');
INSERT INTO config.users VALUES ('01a29167-4945-753c-bfcb-62841ca138d7', '01a29167-4945-753c-bfcb-5d623ac99934', 'other@example.com', NULL, 'owner', '2026-12-20 03:03:15.015+00');
INSERT INTO config.users VALUES ('01a29167-4982-71ee-bfc4-fe00c66ed670', '01a29167-40f7-71f5-b5ee-25851c260093', 'user@example.com', NULL, 'admin', '2026-12-20 03:03:15.076+00');


INSERT INTO config.variables VALUES ('01a29167-40f7-71f5-b5ee-25851c260093', 'REGION', '"Tromsø"', 1, '2026-12-20 03:03:14.912+00', '2026-12-20 03:03:14.912+00');


INSERT INTO executor.blob_uses VALUES ('01a29167-549f-7353-855e-daebe9ed308c', '/api/v1/blobs/folder_01a29167-5490-7653-a14d-3bca88e03cfb', '01a29167-40f7-71f5-b5ee-25851c260093');


INSERT INTO executor.data_format VALUES (1);


INSERT INTO executor.events VALUES ('d883300e-c307-55fb-9599-54eadf571e55', 1, 1, 'workflow', 'WorkflowDeployed', '{"type":"WorkflowDeployed","at":"2026-12-20T03:03:16.391Z","by":"01a29167-4118-77ae-afec-50e23230f203","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","name":"double","version":1,"trigger":{"type":"manual","config":{}},"maxConcurrent":null,"schedules":[],"promptsForTask":false,"toolName":"double"}');
INSERT INTO executor.events VALUES ('e07f1e7d-17e1-5ff4-a331-2a9f204f85d4', 1, 1, 'workflow-version', 'FileStored', '{"type":"FileStored","source":"{\"name\":\"double\",\"trigger\":{\"type\":\"manual\"},\"nodes\":[{\"id\":\"twice\",\"type\":\"set\",\"config\":{\"values\":\"{{ trigger.n | times: 2 }}\"}}],\"tool\":true}","document":{"name":"double","trigger":{"type":"manual"},"nodes":[{"id":"twice","type":"set","config":{"values":"{{ trigger.n | times: 2 }}"}}],"tool":true}}');
INSERT INTO executor.events VALUES ('49a345d9-d773-5d92-907e-6c04c13f2393', 1, 1, 'workflow', 'WorkflowDeployed', '{"type":"WorkflowDeployed","at":"2026-12-20T03:03:16.607Z","by":"01a29167-4118-77ae-afec-50e23230f203","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","name":"ask","version":1,"trigger":{"type":"manual","config":{}},"maxConcurrent":null,"schedules":[],"promptsForTask":false}');
INSERT INTO executor.events VALUES ('14054acd-4461-50b5-9ca8-b7fbebe0af8d', 1, 1, 'workflow-version', 'FileStored', '{"type":"FileStored","source":"{\"name\":\"ask\",\"trigger\":{\"type\":\"manual\"},\"nodes\":[{\"id\":\"ai\",\"type\":\"agent\",\"config\":{\"agent\":\"adder\",\"prompt\":\"Twice 21?\"}}]}","document":{"name":"ask","trigger":{"type":"manual"},"nodes":[{"id":"ai","type":"agent","config":{"agent":"adder","prompt":"Twice 21?"}}]}}');
INSERT INTO executor.events VALUES ('01a29167-4fb4-702d-be6d-0dc365b6882b', 1, 1, 'run', 'RunCreated', '{"type":"RunCreated","at":"2026-12-20T03:03:16.660Z","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","workflowId":"49a345d9-d773-5d92-907e-6c04c13f2393","workflowVersion":1,"requestId":"2362f19b-8be7-4043-8ee3-c1cf96594356","trigger":{}}');
INSERT INTO executor.events VALUES ('01a29167-4fb4-702d-be6d-0dc365b6882b', 2, 1, 'run', 'RunStarted', '{"type":"RunStarted","at":"2026-12-20T03:03:16.663Z","holder":"afc48b63-1961-4b54-b6d0-a6272a26147a"}');
INSERT INTO executor.events VALUES ('01a29167-4fb4-702d-be6d-0dc365b6882b', 3, 1, 'run', 'StepStarted', '{"type":"StepStarted","at":"2026-12-20T03:03:16.665Z","step":"ai","attempt":1}');
INSERT INTO executor.events VALUES ('01a29167-4fb4-702d-be6d-0dc365b6882b', 4, 1, 'run', 'AgentResolved', '{"type":"AgentResolved","at":"2026-12-20T03:03:16.783Z","step":"ai","attempt":1,"entry":{"name":"adder","instructions":"Be exact.","tools":["double"],"maxTurns":10,"temperature":null,"maxTokens":null,"compaction":{"preset":"balanced","triggerTokens":22937,"triggerCount":30,"keepRecent":12},"llm":{"name":"main","version":1,"model":"small","provider":"openai","contextWindow":32768,"source":"team"}}}');
INSERT INTO executor.events VALUES ('01a29167-4fb4-702d-be6d-0dc365b6882b', 5, 1, 'run', 'AgentStarted', '{"type":"AgentStarted","at":"2026-12-20T03:03:16.783Z","step":"ai","attempt":1,"entry":{"agent":"adder","prompt":"Twice 21?","history":[],"tools":[{"name":"double","description":"Runs the workflow \"double\".","inputSchema":{"properties":{},"type":"object"},"workflowId":"d883300e-c307-55fb-9599-54eadf571e55"}],"maxTurns":10}}');
INSERT INTO executor.events VALUES ('01a29167-4fb4-702d-be6d-0dc365b6882b', 6, 1, 'run', 'StepStarted', '{"type":"StepStarted","at":"2026-12-20T03:03:16.784Z","step":"ai","attempt":1}');
INSERT INTO executor.events VALUES ('01a29167-4fb4-702d-be6d-0dc365b6882b', 7, 1, 'run', 'ModelTurnFinished', '{"type":"ModelTurnFinished","at":"2026-12-20T03:03:16.941Z","step":"ai","attempt":1,"entry":{"turn":1,"message":{"role":"assistant","content":null,"tool_calls":[{"id":"call_bbb6923bdb48a6407693d826","type":"function","function":{"name":"double","arguments":"{\"n\":21}"}}],"refusal":null},"finishReason":"tool_calls","usage":{"promptTokens":10,"completionTokens":5,"totalTokens":15},"model":"small"}}');
INSERT INTO executor.events VALUES ('01a29167-4fb4-702d-be6d-0dc365b6882b', 8, 1, 'run', 'StepStarted', '{"type":"StepStarted","at":"2026-12-20T03:03:16.941Z","step":"ai","attempt":1}');
INSERT INTO executor.events VALUES ('01a29167-4fb4-702d-be6d-0dc365b6882b', 9, 1, 'run', 'ToolCallStarted', '{"type":"ToolCallStarted","at":"2026-12-20T03:03:17.143Z","step":"ai","attempt":1,"entry":{"turn":1,"call":0,"tool":"double","run":{"id":"5c2a3584-02f5-5a44-92d9-acf1ec612a63","workflowId":"d883300e-c307-55fb-9599-54eadf571e55","input":{"n":21}}}}');
INSERT INTO executor.events VALUES ('01a29167-4fb4-702d-be6d-0dc365b6882b', 10, 1, 'run', 'StepStarted', '{"type":"StepStarted","at":"2026-12-20T03:03:17.143Z","step":"ai","attempt":1}');
INSERT INTO executor.events VALUES ('5c2a3584-02f5-5a44-92d9-acf1ec612a63', 1, 1, 'run', 'RunCreated', '{"type":"RunCreated","at":"2026-12-20T03:03:17.175Z","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","workflowId":"d883300e-c307-55fb-9599-54eadf571e55","workflowVersion":1,"requestId":"2362f19b-8be7-4043-8ee3-c1cf96594356","trigger":{"n":21},"parent":{"runId":"01a29167-4fb4-702d-be6d-0dc365b6882b","step":"ai","isWaiting":true,"ancestors":["49a345d9-d773-5d92-907e-6c04c13f2393"]}}');
INSERT INTO executor.events VALUES ('5c2a3584-02f5-5a44-92d9-acf1ec612a63', 2, 1, 'run', 'RunStarted', '{"type":"RunStarted","at":"2026-12-20T03:03:17.175Z","holder":"afc48b63-1961-4b54-b6d0-a6272a26147a"}');
INSERT INTO executor.events VALUES ('5c2a3584-02f5-5a44-92d9-acf1ec612a63', 3, 1, 'run', 'StepSucceeded', '{"type":"StepSucceeded","at":"2026-12-20T03:03:17.175Z","step":"twice","attempt":1,"output":42}');
INSERT INTO executor.events VALUES ('5c2a3584-02f5-5a44-92d9-acf1ec612a63', 4, 1, 'run', 'RunSucceeded', '{"type":"RunSucceeded","at":"2026-12-20T03:03:17.175Z"}');
INSERT INTO executor.events VALUES ('01a29167-4fb4-702d-be6d-0dc365b6882b', 11, 1, 'run', 'ToolCallFinished', '{"type":"ToolCallFinished","at":"2026-12-20T03:03:17.220Z","step":"ai","attempt":1,"entry":{"turn":1,"call":0,"tool":"double","content":"42","isError":false}}');
INSERT INTO executor.events VALUES ('01a29167-4fb4-702d-be6d-0dc365b6882b', 12, 1, 'run', 'StepStarted', '{"type":"StepStarted","at":"2026-12-20T03:03:17.220Z","step":"ai","attempt":1}');
INSERT INTO executor.events VALUES ('01a29167-4fb4-702d-be6d-0dc365b6882b', 13, 1, 'run', 'ModelTurnFinished', '{"type":"ModelTurnFinished","at":"2026-12-20T03:03:17.257Z","step":"ai","attempt":1,"entry":{"turn":2,"message":{"role":"assistant","content":"42","refusal":null},"finishReason":"stop","usage":{"promptTokens":10,"completionTokens":5,"totalTokens":15},"model":"small"}}');
INSERT INTO executor.events VALUES ('01a29167-4fb4-702d-be6d-0dc365b6882b', 14, 1, 'run', 'StepStarted', '{"type":"StepStarted","at":"2026-12-20T03:03:17.257Z","step":"ai","attempt":1}');
INSERT INTO executor.events VALUES ('01a29167-4fb4-702d-be6d-0dc365b6882b', 15, 1, 'run', 'StepSucceeded', '{"type":"StepSucceeded","at":"2026-12-20T03:03:17.302Z","step":"ai","attempt":1,"output":{"text":"42","turns":2,"toolCalls":[{"tool":"double","runId":"5c2a3584-02f5-5a44-92d9-acf1ec612a63","isError":false}],"finishReason":"stop","usage":{"promptTokens":20,"completionTokens":10,"totalTokens":30},"model":"small"}}');
INSERT INTO executor.events VALUES ('01a29167-4fb4-702d-be6d-0dc365b6882b', 16, 1, 'run', 'RunSucceeded', '{"type":"RunSucceeded","at":"2026-12-20T03:03:17.302Z"}');
INSERT INTO executor.events VALUES ('9458353a-e9e9-51aa-aa86-4abc510ec783', 1, 1, 'workflow', 'WorkflowDeployed', '{"type":"WorkflowDeployed","at":"2026-12-20T03:03:17.448Z","by":"01a29167-4118-77ae-afec-50e23230f203","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","name":"orders","version":1,"trigger":{"type":"webhook","config":{"secret":"{{ secrets.SIGNING }}"}},"maxConcurrent":null,"schedules":[],"promptsForTask":false}');
INSERT INTO executor.events VALUES ('51863758-65c2-50c0-8513-87ba504e4577', 1, 1, 'workflow-version', 'FileStored', '{"type":"FileStored","source":"{\"name\":\"orders\",\"trigger\":{\"type\":\"webhook\",\"config\":{\"secret\":\"{{ secrets.SIGNING }}\"}},\"nodes\":[{\"id\":\"first\",\"type\":\"set\",\"config\":{\"values\":1}}]}","document":{"name":"orders","trigger":{"type":"webhook","config":{"secret":"{{ secrets.SIGNING }}"}},"nodes":[{"id":"first","type":"set","config":{"values":1}}]}}');
INSERT INTO executor.events VALUES ('9458353a-e9e9-51aa-aa86-4abc510ec783', 2, 1, 'workflow', 'WorkflowDeployed', '{"type":"WorkflowDeployed","at":"2026-12-20T03:03:17.574Z","by":"01a29167-4118-77ae-afec-50e23230f203","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","name":"orders","version":2,"trigger":{"type":"webhook","config":{"secret":"{{ secrets.SIGNING }}"}},"maxConcurrent":null,"schedules":[],"promptsForTask":false}');
INSERT INTO executor.events VALUES ('96ee5854-1cef-545d-82d3-878bab4f2015', 1, 1, 'workflow-version', 'FileStored', '{"type":"FileStored","source":"{\"name\":\"orders\",\"trigger\":{\"type\":\"webhook\",\"config\":{\"secret\":\"{{ secrets.SIGNING }}\"}},\"nodes\":[{\"id\":\"large\",\"type\":\"conditional\",\"config\":{\"if\":\"{{ trigger.body.order > 100 }}\"}},{\"id\":\"small\",\"type\":\"set\",\"config\":{\"values\":null},\"after\":\"large.false\"},{\"id\":\"each\",\"type\":\"loop\",\"after\":\"large.true\",\"config\":{\"items\":[1,2]},\"nodes\":[{\"id\":\"line\",\"type\":\"set\",\"config\":{\"values\":\"{{ item }}\"}}]},{\"id\":\"order\",\"type\":\"set\",\"config\":{\"values\":{\"body\":\"{{ trigger.body }}\",\"region\":\"{{ vars.REGION }}\",\"masked\":\"{{ secrets.SIGNING }}\"}}}]}","document":{"name":"orders","trigger":{"type":"webhook","config":{"secret":"{{ secrets.SIGNING }}"}},"nodes":[{"id":"large","type":"conditional","config":{"if":"{{ trigger.body.order > 100 }}"}},{"id":"small","type":"set","config":{"values":null},"after":"large.false"},{"id":"each","type":"loop","after":"large.true","config":{"items":[1,2]},"nodes":[{"id":"line","type":"set","config":{"values":"{{ item }}"}}]},{"id":"order","type":"set","config":{"values":{"body":"{{ trigger.body }}","region":"{{ vars.REGION }}","masked":"{{ secrets.SIGNING }}"}}}]}}');
INSERT INTO executor.events VALUES ('f735e8a6-bfc2-5311-a149-aaf74d967d72', 1, 1, 'workflow', 'WorkflowDeployed', '{"type":"WorkflowDeployed","at":"2026-12-20T03:03:18.100Z","by":"01a29167-4118-77ae-afec-50e23230f203","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","name":"parrot","version":1,"trigger":{"type":"chat","config":{}},"maxConcurrent":null,"schedules":[],"promptsForTask":false}');
INSERT INTO executor.events VALUES ('0b646eee-ab72-565b-86dd-0e278cfd9d0f', 1, 1, 'workflow-version', 'FileStored', '{"type":"FileStored","source":"{\"name\":\"parrot\",\"trigger\":{\"type\":\"chat\"},\"nodes\":[{\"id\":\"reply\",\"type\":\"webhook-response\",\"config\":{\"body\":{\"heard\":\"{{ trigger.history | size }}\"}}}]}","document":{"name":"parrot","trigger":{"type":"chat"},"nodes":[{"id":"reply","type":"webhook-response","config":{"body":{"heard":"{{ trigger.history | size }}"}}}]}}');
INSERT INTO executor.events VALUES ('193cfefd-5045-5551-b481-f4378f6aabc9', 1, 1, 'workflow', 'WorkflowDeployed', '{"type":"WorkflowDeployed","at":"2026-12-20T03:03:18.702Z","by":"01a29167-4118-77ae-afec-50e23230f203","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","name":"disabled","version":1,"trigger":{"type":"manual","config":{}},"maxConcurrent":null,"schedules":[],"promptsForTask":false}');
INSERT INTO executor.events VALUES ('3f953d7f-69a2-5cb4-afcc-509c62ad9a45', 1, 1, 'workflow-version', 'FileStored', '{"type":"FileStored","source":"{\"name\":\"disabled\",\"trigger\":{\"type\":\"manual\"},\"nodes\":[]}","document":{"name":"disabled","trigger":{"type":"manual"},"nodes":[]}}');
INSERT INTO executor.events VALUES ('1675b8d6-4ff5-5f68-8a10-4287d5082322', 2, 1, 'run', 'RunStarted', '{"type":"RunStarted","at":"2026-12-20T03:03:19.729Z","holder":"afc48b63-1961-4b54-b6d0-a6272a26147a"}');
INSERT INTO executor.events VALUES ('fc5e60b7-91cf-573d-8f4d-d5485cfcf735', 1, 1, 'run', 'RunCreated', '{"type":"RunCreated","at":"2026-12-20T03:03:17.691Z","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","workflowId":"9458353a-e9e9-51aa-aa86-4abc510ec783","workflowVersion":2,"requestId":"784d4b02-19ce-47f7-b08b-c4cd8e032f58","trigger":{"provider":"generic","event_type":null,"method":"POST","headers":{"host":"127.0.0.1:27281","content-type":"application/json","idempotency-key":"delivered","accept":"*/*","accept-language":"*","sec-fetch-mode":"cors","user-agent":"node","accept-encoding":"gzip, deflate","content-length":"54"},"query":{},"body":{"order":9007199254740993,"note":"\u0000 \ud800 🐇"},"parsed_data":{"order":9007199254740993,"note":"\u0000 \ud800 🐇"},"clientIP":"127.0.0.1","signatureVerified":true,"request_s3_url":null}}');
INSERT INTO executor.events VALUES ('fc5e60b7-91cf-573d-8f4d-d5485cfcf735', 2, 1, 'run', 'RunStarted', '{"type":"RunStarted","at":"2026-12-20T03:03:17.764Z","holder":"afc48b63-1961-4b54-b6d0-a6272a26147a"}');
INSERT INTO executor.events VALUES ('fc5e60b7-91cf-573d-8f4d-d5485cfcf735', 3, 1, 'run', 'StepSucceeded', '{"type":"StepSucceeded","at":"2026-12-20T03:03:17.769Z","step":"large","attempt":1,"output":{"result":true},"port":"true"}');
INSERT INTO executor.events VALUES ('fc5e60b7-91cf-573d-8f4d-d5485cfcf735', 4, 1, 'run', 'StepSkipped', '{"type":"StepSkipped","at":"2026-12-20T03:03:17.769Z","step":"small"}');
INSERT INTO executor.events VALUES ('fc5e60b7-91cf-573d-8f4d-d5485cfcf735', 5, 1, 'run', 'StepLooping', '{"type":"StepLooping","at":"2026-12-20T03:03:17.769Z","step":"each","attempt":1,"items":[1,2],"concurrency":1}');
INSERT INTO executor.events VALUES ('fc5e60b7-91cf-573d-8f4d-d5485cfcf735', 6, 1, 'run', 'StepSucceeded', '{"type":"StepSucceeded","at":"2026-12-20T03:03:17.769Z","step":"each[0].line","attempt":1,"output":1}');
INSERT INTO executor.events VALUES ('fc5e60b7-91cf-573d-8f4d-d5485cfcf735', 7, 1, 'run', 'StepSucceeded', '{"type":"StepSucceeded","at":"2026-12-20T03:03:17.769Z","step":"each[1].line","attempt":1,"output":2}');
INSERT INTO executor.events VALUES ('fc5e60b7-91cf-573d-8f4d-d5485cfcf735', 8, 1, 'run', 'StepSucceeded', '{"type":"StepSucceeded","at":"2026-12-20T03:03:17.769Z","step":"each","attempt":1,"output":{"count":2,"results":[1,2]}}');
INSERT INTO executor.events VALUES ('fc5e60b7-91cf-573d-8f4d-d5485cfcf735', 9, 1, 'run', 'StepSucceeded', '{"type":"StepSucceeded","at":"2026-12-20T03:03:17.769Z","step":"order","attempt":1,"output":{"body":{"order":9007199254740993,"note":"\u0000 \ud800 🐇"},"region":"Tromsø","masked":"[secret SIGNING]"},"secrets":[{"path":["masked"],"parts":[{"secret":"SIGNING","form":"whole.plain"}]}]}');
INSERT INTO executor.events VALUES ('fc5e60b7-91cf-573d-8f4d-d5485cfcf735', 10, 1, 'run', 'RunSucceeded', '{"type":"RunSucceeded","at":"2026-12-20T03:03:17.769Z"}');
INSERT INTO executor.events VALUES ('01a29167-549f-7353-855e-daebe9ed308c', 1, 1, 'run', 'RunCreated', '{"type":"RunCreated","at":"2026-12-20T03:03:17.895Z","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","workflowId":"07bb31f3-1d6f-504a-ae19-63e93fccc82a","workflowVersion":1,"requestId":"80ea5c6d-f08f-4655-bc78-cabcdd614198","replyTo":"c303f2c7-5026-4ad1-b1b0-cddb14cdde17","trigger":{"formId":"form","form_data":{"file":{"field":"file","url":"http://warren.example.com/api/v1/blobs/folder_01a29167-5490-7653-a14d-3bca88e03cfb","size":22,"sha256":"1ba0eed9e0a632fa136c1c5f310a326cbe860829606f5ce142dccde3076b1f5a","filename":"note.txt","contentType":"application/octet-stream","s3_url":"http://warren.example.com/api/v1/blobs/folder_01a29167-5490-7653-a14d-3bca88e03cfb"}},"files":[{"field":"file","url":"http://warren.example.com/api/v1/blobs/folder_01a29167-5490-7653-a14d-3bca88e03cfb","size":22,"sha256":"1ba0eed9e0a632fa136c1c5f310a326cbe860829606f5ce142dccde3076b1f5a","filename":"note.txt","contentType":"application/octet-stream","s3_url":"http://warren.example.com/api/v1/blobs/folder_01a29167-5490-7653-a14d-3bca88e03cfb"}],"validation":{"is_valid":true,"errors":[],"warnings":[]},"submission_metadata":{"timestamp":"2026-12-20T03:03:17.895Z","ipAddress":"127.0.0.1","userAgent":"node","referrer":null,"captchaScore":null},"form_data_s3_url":null,"formData":{"file":{"field":"file","url":"http://warren.example.com/api/v1/blobs/folder_01a29167-5490-7653-a14d-3bca88e03cfb","size":22,"sha256":"1ba0eed9e0a632fa136c1c5f310a326cbe860829606f5ce142dccde3076b1f5a","filename":"note.txt","contentType":"application/octet-stream","s3_url":"http://warren.example.com/api/v1/blobs/folder_01a29167-5490-7653-a14d-3bca88e03cfb"}},"submittedAt":"2026-12-20T03:03:17.895Z","ipAddress":"127.0.0.1","userAgent":"node"}}');
INSERT INTO executor.events VALUES ('01a29167-549f-7353-855e-daebe9ed308c', 2, 1, 'run', 'RunStarted', '{"type":"RunStarted","at":"2026-12-20T03:03:17.974Z","holder":"afc48b63-1961-4b54-b6d0-a6272a26147a"}');
INSERT INTO executor.events VALUES ('01a29167-549f-7353-855e-daebe9ed308c', 3, 1, 'run', 'StepSucceeded', '{"type":"StepSucceeded","at":"2026-12-20T03:03:17.974Z","step":"reply","attempt":1,"output":{"status":200,"headers":{},"body":"Thanks"},"isReply":true}');
INSERT INTO executor.events VALUES ('01a29167-549f-7353-855e-daebe9ed308c', 4, 1, 'run', 'RunSucceeded', '{"type":"RunSucceeded","at":"2026-12-20T03:03:17.974Z"}');
INSERT INTO executor.events VALUES ('01a29167-5592-77e8-87d4-954f3fd83071', 1, 1, 'run', 'RunCreated', '{"type":"RunCreated","at":"2026-12-20T03:03:18.181Z","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","workflowId":"f735e8a6-bfc2-5311-a149-aaf74d967d72","workflowVersion":1,"requestId":"94759763-80ea-400d-8f13-94621e98d527","replyTo":"c303f2c7-5026-4ad1-b1b0-cddb14cdde17","trigger":{"message":"Hello","sessionId":"one","userId":"01a29167-4118-77ae-afec-50e23230f203","userName":null,"channel":"web","body":{"sessionId":"one","message":"Hello"},"_request":{"method":"POST","headers":{"host":"127.0.0.1:27281","content-type":"text/plain;charset=UTF-8","accept":"*/*","accept-language":"*","sec-fetch-mode":"cors","user-agent":"node","accept-encoding":"gzip, deflate","content-length":"37"},"query":{},"user":{"userId":"01a29167-4118-77ae-afec-50e23230f203","email":"admin@localhost","roles":["owner"]},"client_ip":"127.0.0.1","userAgent":"node"},"history":[],"currentMessage":{"role":"user","content":"Hello","timestamp":"2026-12-20T03:03:18.150Z"},"messageMetadata":{"timestamp":"2026-12-20T03:03:18.150Z","historyLength":0,"isFirstMessage":true}}}');
INSERT INTO executor.events VALUES ('01a29167-5592-77e8-87d4-954f3fd83071', 2, 1, 'run', 'RunStarted', '{"type":"RunStarted","at":"2026-12-20T03:03:18.203Z","holder":"afc48b63-1961-4b54-b6d0-a6272a26147a"}');
INSERT INTO executor.events VALUES ('01a29167-5592-77e8-87d4-954f3fd83071', 3, 1, 'run', 'StepSucceeded', '{"type":"StepSucceeded","at":"2026-12-20T03:03:18.203Z","step":"reply","attempt":1,"output":{"status":200,"headers":{},"body":{"heard":0}},"isReply":true}');
INSERT INTO executor.events VALUES ('01a29167-5592-77e8-87d4-954f3fd83071', 4, 1, 'run', 'RunSucceeded', '{"type":"RunSucceeded","at":"2026-12-20T03:03:18.203Z"}');
INSERT INTO executor.events VALUES ('9d693d77-9e56-5bd5-94b6-4def81bffa10', 2, 1, 'workflow', 'ScheduleSwitched', '{"type":"ScheduleSwitched","at":"2026-12-20T03:03:18.411Z","by":"01a29167-4118-77ae-afec-50e23230f203","name":"default","enabled":false}');
INSERT INTO executor.events VALUES ('9d693d77-9e56-5bd5-94b6-4def81bffa10', 3, 1, 'workflow', 'ScheduleSwitched', '{"type":"ScheduleSwitched","at":"2026-12-20T03:03:18.527Z","by":"01a29167-4118-77ae-afec-50e23230f203","name":"default","enabled":true}');
INSERT INTO executor.events VALUES ('c9ce8067-e2b4-5bd3-b84b-324bee5429c2', 1, 1, 'run', 'RunCreated', '{"type":"RunCreated","at":"2026-12-20T03:03:18.587Z","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","workflowId":"9d693d77-9e56-5bd5-94b6-4def81bffa10","workflowVersion":1,"trigger":{"input":{},"schedule_name":"default","trigger_time":"2026-01-05T08:00:00.000Z","local_time":"2026-01-05T09:00:00+01:00","cron_expression":"0 9 * * *","timezone":"Europe/Oslo","next_execution":"2999-01-01T08:00:00.000Z","execution_context":{"day_of_week":"Monday","date":"2026-01-05","time":"09:00:00"},"scheduledTime":"2026-01-05T08:00:00.000Z","actualTime":"2026-12-20T03:03:18.587Z","delayed":true}}');
INSERT INTO executor.events VALUES ('c9ce8067-e2b4-5bd3-b84b-324bee5429c2', 2, 1, 'run', 'RunStarted', '{"type":"RunStarted","at":"2026-12-20T03:03:18.609Z","holder":"afc48b63-1961-4b54-b6d0-a6272a26147a"}');
INSERT INTO executor.events VALUES ('c9ce8067-e2b4-5bd3-b84b-324bee5429c2', 3, 1, 'run', 'StepSucceeded', '{"type":"StepSucceeded","at":"2026-12-20T03:03:18.609Z","step":"day","attempt":1,"output":"2026-01-05T09:00:00+01:00"}');
INSERT INTO executor.events VALUES ('c9ce8067-e2b4-5bd3-b84b-324bee5429c2', 4, 1, 'run', 'RunSucceeded', '{"type":"RunSucceeded","at":"2026-12-20T03:03:18.609Z"}');
INSERT INTO executor.events VALUES ('07bb31f3-1d6f-504a-ae19-63e93fccc82a', 1, 1, 'workflow', 'WorkflowDeployed', '{"type":"WorkflowDeployed","at":"2026-12-20T03:03:17.849Z","by":"01a29167-4118-77ae-afec-50e23230f203","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","name":"upload","version":1,"trigger":{"type":"form","config":{"enableCaptcha":false,"formFields":[{"name":"file","type":"file"}]}},"maxConcurrent":null,"schedules":[],"promptsForTask":false}');
INSERT INTO executor.events VALUES ('59602d50-7fd4-5d34-a7c3-2b760acf6ef1', 1, 1, 'workflow-version', 'FileStored', '{"type":"FileStored","source":"{\"name\":\"upload\",\"trigger\":{\"type\":\"form\",\"config\":{\"enableCaptcha\":false,\"formFields\":[{\"name\":\"file\",\"type\":\"file\"}]}},\"nodes\":[{\"id\":\"reply\",\"type\":\"webhook-response\",\"config\":{\"body\":\"Thanks\"}}]}","document":{"name":"upload","trigger":{"type":"form","config":{"enableCaptcha":false,"formFields":[{"name":"file","type":"file"}]}},"nodes":[{"id":"reply","type":"webhook-response","config":{"body":"Thanks"}}]}}');
INSERT INTO executor.events VALUES ('9d693d77-9e56-5bd5-94b6-4def81bffa10', 1, 1, 'workflow', 'WorkflowDeployed', '{"type":"WorkflowDeployed","at":"2026-12-20T03:03:18.288Z","by":"01a29167-4118-77ae-afec-50e23230f203","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","name":"report","version":1,"trigger":{"type":"schedule","config":{"schedule":"every day at 9am","timezone":"Europe/Oslo","startDate":"2999-01-01"}},"maxConcurrent":null,"schedules":[{"name":"default","timing":{"rule":{"cron":"0 9 * * *"},"text":"every day at 9am","timezone":"Europe/Oslo","startAt":"2998-12-31T23:00:00.000Z","endAt":null},"enabled":true,"inputPayload":{},"maxConcurrent":null,"catchUp":"latest"}],"promptsForTask":false}');
INSERT INTO executor.events VALUES ('b0907a02-fb78-5a6d-b5ff-3404c738dfad', 1, 1, 'workflow-version', 'FileStored', '{"type":"FileStored","source":"{\"name\":\"report\",\"trigger\":{\"type\":\"schedule\",\"config\":{\"schedule\":\"every day at 9am\",\"timezone\":\"Europe/Oslo\",\"startDate\":\"2999-01-01\"}},\"nodes\":[{\"id\":\"day\",\"type\":\"set\",\"config\":{\"values\":\"{{ trigger.local_time }}\"}}]}","document":{"name":"report","trigger":{"type":"schedule","config":{"schedule":"every day at 9am","timezone":"Europe/Oslo","startDate":"2999-01-01"}},"nodes":[{"id":"day","type":"set","config":{"values":"{{ trigger.local_time }}"}}]}}');
INSERT INTO executor.events VALUES ('01a29167-589f-7495-91f8-44cb8c9e8905', 9, 1, 'run', 'RunStarted', '{"type":"RunStarted","at":"2026-12-20T03:03:19.010Z","holder":"afc48b63-1961-4b54-b6d0-a6272a26147a"}');
INSERT INTO executor.events VALUES ('01a29167-5915-779c-9291-bdafa386e9ca', 1, 1, 'run', 'RunCreated', '{"type":"RunCreated","at":"2026-12-20T03:03:19.060Z","requestId":"7aace7c0-ac33-4778-962d-964ed7010ed4","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","workflowId":"d4a90e0d-56bc-596c-9d5c-8f66fe1cd34d","workflowVersion":1,"trigger":{},"rerunOf":{"runId":"01a29167-589f-7495-91f8-44cb8c9e8905","from":null,"by":"01a29167-4118-77ae-afec-50e23230f203"}}');
INSERT INTO executor.events VALUES ('01a29167-5915-779c-9291-bdafa386e9ca', 2, 1, 'run', 'RunStarted', '{"type":"RunStarted","at":"2026-12-20T03:03:19.078Z","holder":"afc48b63-1961-4b54-b6d0-a6272a26147a"}');
INSERT INTO executor.events VALUES ('ebc37ac0-08db-542f-bec8-90d5d8fece7f', 2, 1, 'workflow', 'WorkflowDeployed', '{"type":"WorkflowDeployed","at":"2026-12-20T03:03:19.841Z","by":"01a29167-4118-77ae-afec-50e23230f203","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","name":"paused","version":2,"trigger":{"type":"manual","config":{}},"maxConcurrent":1,"schedules":[],"promptsForTask":false}');
INSERT INTO executor.events VALUES ('aef0a25c-0932-5de2-b8ce-de5c8a08f4fc', 1, 1, 'workflow-version', 'FileStored', '{"type":"FileStored","source":"{\"name\":\"paused\",\"trigger\":{\"type\":\"manual\"},\"nodes\":[{\"id\":\"end\",\"type\":\"set\",\"config\":{\"values\":\"{{ trigger.word }}\"}}],\"maxConcurrent\":1}","document":{"name":"paused","trigger":{"type":"manual"},"nodes":[{"id":"end","type":"set","config":{"values":"{{ trigger.word }}"}}],"maxConcurrent":1}}');
INSERT INTO executor.events VALUES ('193cfefd-5045-5551-b481-f4378f6aabc9', 2, 1, 'workflow', 'WorkflowDisabled', '{"type":"WorkflowDisabled","at":"2026-12-20T03:03:18.780Z","by":"01a29167-4118-77ae-afec-50e23230f203"}');
INSERT INTO executor.events VALUES ('d5894fc6-8c45-5403-8ba4-f7653a31da74', 2, 1, 'workflow', 'WorkflowDeleted', '{"type":"WorkflowDeleted","at":"2026-12-20T03:03:18.865Z","by":"01a29167-4118-77ae-afec-50e23230f203"}');
INSERT INTO executor.events VALUES ('01a29167-589f-7495-91f8-44cb8c9e8905', 1, 1, 'run', 'RunCreated', '{"type":"RunCreated","at":"2026-12-20T03:03:18.944Z","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","workflowId":"d4a90e0d-56bc-596c-9d5c-8f66fe1cd34d","workflowVersion":1,"requestId":"d9ca1987-04fa-4569-bd48-92c990087a49","trigger":{}}');
INSERT INTO executor.events VALUES ('01a29167-589f-7495-91f8-44cb8c9e8905', 2, 1, 'run', 'RunStarted', '{"type":"RunStarted","at":"2026-12-20T03:03:18.945Z","holder":"afc48b63-1961-4b54-b6d0-a6272a26147a"}');
INSERT INTO executor.events VALUES ('01a29167-589f-7495-91f8-44cb8c9e8905', 3, 1, 'run', 'StepRetrying', '{"type":"StepRetrying","at":"2026-12-20T03:03:18.945Z","step":"stop","attempt":1,"error":{"code":"OutOfStock","message":"The workflow reached a `fail` node."},"until":"2026-12-20T03:03:18.946Z"}');
INSERT INTO executor.events VALUES ('01a29167-589f-7495-91f8-44cb8c9e8905', 4, 1, 'run', 'RunWaiting', '{"type":"RunWaiting","at":"2026-12-20T03:03:18.945Z","until":"2026-12-20T03:03:18.946Z","holder":"afc48b63-1961-4b54-b6d0-a6272a26147a"}');
INSERT INTO executor.events VALUES ('01a29167-589f-7495-91f8-44cb8c9e8905', 5, 1, 'run', 'RunResumed', '{"type":"RunResumed","at":"2026-12-20T03:03:18.952Z","holder":"afc48b63-1961-4b54-b6d0-a6272a26147a"}');
INSERT INTO executor.events VALUES ('01a29167-589f-7495-91f8-44cb8c9e8905', 6, 1, 'run', 'StepFailed', '{"type":"StepFailed","at":"2026-12-20T03:03:18.952Z","step":"stop","attempt":2,"error":{"code":"OutOfStock","message":"The workflow reached a `fail` node."},"isHandled":false}');
INSERT INTO executor.events VALUES ('01a29167-589f-7495-91f8-44cb8c9e8905', 7, 1, 'run', 'RunFailed', '{"type":"RunFailed","at":"2026-12-20T03:03:18.952Z","error":{"code":"OutOfStock","message":"The workflow reached a `fail` node.","node":"stop"}}');
INSERT INTO executor.events VALUES ('01a29167-589f-7495-91f8-44cb8c9e8905', 8, 1, 'run', 'RunRetried', '{"type":"RunRetried","at":"2026-12-20T03:03:18.990Z","by":"01a29167-4118-77ae-afec-50e23230f203"}');
INSERT INTO executor.events VALUES ('01a29167-589f-7495-91f8-44cb8c9e8905', 10, 1, 'run', 'StepRetrying', '{"type":"StepRetrying","at":"2026-12-20T03:03:19.019Z","step":"stop","attempt":1,"error":{"code":"OutOfStock","message":"The workflow reached a `fail` node."},"until":"2026-12-20T03:03:19.020Z"}');
INSERT INTO executor.events VALUES ('01a29167-589f-7495-91f8-44cb8c9e8905', 11, 1, 'run', 'RunWaiting', '{"type":"RunWaiting","at":"2026-12-20T03:03:19.019Z","until":"2026-12-20T03:03:19.020Z","holder":"afc48b63-1961-4b54-b6d0-a6272a26147a"}');
INSERT INTO executor.events VALUES ('01a29167-589f-7495-91f8-44cb8c9e8905', 12, 1, 'run', 'RunResumed', '{"type":"RunResumed","at":"2026-12-20T03:03:19.025Z","holder":"afc48b63-1961-4b54-b6d0-a6272a26147a"}');
INSERT INTO executor.events VALUES ('01a29167-589f-7495-91f8-44cb8c9e8905', 13, 1, 'run', 'StepFailed', '{"type":"StepFailed","at":"2026-12-20T03:03:19.025Z","step":"stop","attempt":2,"error":{"code":"OutOfStock","message":"The workflow reached a `fail` node."},"isHandled":false}');
INSERT INTO executor.events VALUES ('01a29167-589f-7495-91f8-44cb8c9e8905', 14, 1, 'run', 'RunFailed', '{"type":"RunFailed","at":"2026-12-20T03:03:19.025Z","error":{"code":"OutOfStock","message":"The workflow reached a `fail` node.","node":"stop"}}');
INSERT INTO executor.events VALUES ('01a29167-5915-779c-9291-bdafa386e9ca', 3, 1, 'run', 'StepRetrying', '{"type":"StepRetrying","at":"2026-12-20T03:03:19.088Z","step":"stop","attempt":1,"error":{"code":"OutOfStock","message":"The workflow reached a `fail` node."},"until":"2026-12-20T03:03:19.089Z"}');
INSERT INTO executor.events VALUES ('01a29167-5915-779c-9291-bdafa386e9ca', 4, 1, 'run', 'RunWaiting', '{"type":"RunWaiting","at":"2026-12-20T03:03:19.088Z","until":"2026-12-20T03:03:19.089Z","holder":"afc48b63-1961-4b54-b6d0-a6272a26147a"}');
INSERT INTO executor.events VALUES ('01a29167-5915-779c-9291-bdafa386e9ca', 5, 1, 'run', 'RunResumed', '{"type":"RunResumed","at":"2026-12-20T03:03:19.092Z","holder":"afc48b63-1961-4b54-b6d0-a6272a26147a"}');
INSERT INTO executor.events VALUES ('01a29167-5915-779c-9291-bdafa386e9ca', 6, 1, 'run', 'StepFailed', '{"type":"StepFailed","at":"2026-12-20T03:03:19.092Z","step":"stop","attempt":2,"error":{"code":"OutOfStock","message":"The workflow reached a `fail` node."},"isHandled":false}');
INSERT INTO executor.events VALUES ('01a29167-5915-779c-9291-bdafa386e9ca', 7, 1, 'run', 'RunFailed', '{"type":"RunFailed","at":"2026-12-20T03:03:19.092Z","error":{"code":"OutOfStock","message":"The workflow reached a `fail` node.","node":"stop"}}');
INSERT INTO executor.events VALUES ('01a29167-599b-7552-a7c6-4ecadc3f5eb6', 1, 1, 'run', 'RunCreated', '{"type":"RunCreated","at":"2026-12-20T03:03:19.195Z","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","workflowId":"0ddde24c-7e72-5399-b65b-c8864490333e","workflowVersion":1,"requestId":"bd9b8159-6dd5-4166-8dff-c5a204864b23","trigger":{}}');
INSERT INTO executor.events VALUES ('01a29167-599b-7552-a7c6-4ecadc3f5eb6', 2, 1, 'run', 'RunStarted', '{"type":"RunStarted","at":"2026-12-20T03:03:19.196Z","holder":"afc48b63-1961-4b54-b6d0-a6272a26147a"}');
INSERT INTO executor.events VALUES ('01a29167-599b-7552-a7c6-4ecadc3f5eb6', 3, 1, 'run', 'StepStarted', '{"type":"StepStarted","at":"2026-12-20T03:03:19.197Z","step":"ask","attempt":1}');
INSERT INTO executor.events VALUES ('b1593797-f9cc-519a-b6fb-8ffd21c2e02c', 1, 1, 'approval', 'ApprovalRequested', '{"type":"ApprovalRequested","at":"2026-12-20T03:03:19.202Z","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","workflowId":"0ddde24c-7e72-5399-b65b-c8864490333e","runId":"01a29167-599b-7552-a7c6-4ecadc3f5eb6","step":"ask","message":"Approve this run?","expiresAt":"2027-12-20T03:03:19.202Z"}');
INSERT INTO executor.events VALUES ('01a29167-599b-7552-a7c6-4ecadc3f5eb6', 4, 1, 'run', 'StepPending', '{"type":"StepPending","at":"2026-12-20T03:03:19.220Z","step":"ask","attempt":1,"until":"2027-12-20T03:03:19.202Z"}');
INSERT INTO executor.events VALUES ('01a29167-599b-7552-a7c6-4ecadc3f5eb6', 5, 1, 'run', 'RunWaiting', '{"type":"RunWaiting","at":"2026-12-20T03:03:19.220Z","until":"2027-12-20T03:03:19.202Z","holder":null}');
INSERT INTO executor.events VALUES ('b1593797-f9cc-519a-b6fb-8ffd21c2e02c', 2, 1, 'approval', 'ApprovalSettled', '{"type":"ApprovalSettled","at":"2026-12-20T03:03:19.314Z","decision":"approved","comment":"Fine.","by":{"userId":"01a29167-4118-77ae-afec-50e23230f203","email":"admin@localhost"}}');
INSERT INTO executor.events VALUES ('01a29167-599b-7552-a7c6-4ecadc3f5eb6', 6, 1, 'run', 'RunResumed', '{"type":"RunResumed","at":"2026-12-20T03:03:19.338Z","holder":"afc48b63-1961-4b54-b6d0-a6272a26147a"}');
INSERT INTO executor.events VALUES ('01a29167-599b-7552-a7c6-4ecadc3f5eb6', 7, 1, 'run', 'StepStarted', '{"type":"StepStarted","at":"2026-12-20T03:03:19.339Z","step":"ask","attempt":1}');
INSERT INTO executor.events VALUES ('01a29167-599b-7552-a7c6-4ecadc3f5eb6', 8, 1, 'run', 'StepSucceeded', '{"type":"StepSucceeded","at":"2026-12-20T03:03:19.355Z","step":"ask","attempt":1,"output":{"decision":"approved","approved":true,"comment":"Fine.","by":{"userId":"01a29167-4118-77ae-afec-50e23230f203","email":"admin@localhost"},"decidedAt":"2026-12-20T03:03:19.314Z"},"port":"approved"}');
INSERT INTO executor.events VALUES ('01a29167-599b-7552-a7c6-4ecadc3f5eb6', 9, 1, 'run', 'StepSucceeded', '{"type":"StepSucceeded","at":"2026-12-20T03:03:19.355Z","step":"end","attempt":1,"output":"approved"}');
INSERT INTO executor.events VALUES ('01a29167-599b-7552-a7c6-4ecadc3f5eb6', 10, 1, 'run', 'RunSucceeded', '{"type":"RunSucceeded","at":"2026-12-20T03:03:19.355Z"}');
INSERT INTO executor.events VALUES ('01a29167-5a65-775c-95f2-1b82ad51e12b', 1, 1, 'run', 'RunCreated', '{"type":"RunCreated","at":"2026-12-20T03:03:19.397Z","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","workflowId":"0ddde24c-7e72-5399-b65b-c8864490333e","workflowVersion":1,"requestId":"8f562c32-8d97-4d63-a429-22856a1ba44a","trigger":{}}');
INSERT INTO executor.events VALUES ('01a29167-5a65-775c-95f2-1b82ad51e12b', 2, 1, 'run', 'RunStarted', '{"type":"RunStarted","at":"2026-12-20T03:03:19.397Z","holder":"afc48b63-1961-4b54-b6d0-a6272a26147a"}');
INSERT INTO executor.events VALUES ('01a29167-5a65-775c-95f2-1b82ad51e12b', 3, 1, 'run', 'StepStarted', '{"type":"StepStarted","at":"2026-12-20T03:03:19.397Z","step":"ask","attempt":1}');
INSERT INTO executor.events VALUES ('1d3c3795-f55b-56a5-b026-83c2e1f7c681', 1, 1, 'approval', 'ApprovalRequested', '{"type":"ApprovalRequested","at":"2026-12-20T03:03:19.400Z","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","workflowId":"0ddde24c-7e72-5399-b65b-c8864490333e","runId":"01a29167-5a65-775c-95f2-1b82ad51e12b","step":"ask","message":"Approve this run?","expiresAt":"2027-12-20T03:03:19.400Z"}');
INSERT INTO executor.events VALUES ('d5894fc6-8c45-5403-8ba4-f7653a31da74', 1, 1, 'workflow', 'WorkflowDeployed', '{"type":"WorkflowDeployed","at":"2026-12-20T03:03:18.821Z","by":"01a29167-4118-77ae-afec-50e23230f203","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","name":"deleted","version":1,"trigger":{"type":"manual","config":{}},"maxConcurrent":null,"schedules":[],"promptsForTask":false}');
INSERT INTO executor.events VALUES ('52b674e8-47f2-5273-8c0b-0e306a96ef24', 1, 1, 'workflow-version', 'FileStored', '{"type":"FileStored","source":"{\"name\":\"deleted\",\"trigger\":{\"type\":\"manual\"},\"nodes\":[]}","document":{"name":"deleted","trigger":{"type":"manual"},"nodes":[]}}');
INSERT INTO executor.events VALUES ('d4a90e0d-56bc-596c-9d5c-8f66fe1cd34d', 1, 1, 'workflow', 'WorkflowDeployed', '{"type":"WorkflowDeployed","at":"2026-12-20T03:03:18.894Z","by":"01a29167-4118-77ae-afec-50e23230f203","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","name":"failing","version":1,"trigger":{"type":"manual","config":{}},"maxConcurrent":null,"schedules":[],"promptsForTask":false}');
INSERT INTO executor.events VALUES ('bf04adbc-899b-5392-9382-5898dd7d5537', 1, 1, 'workflow-version', 'FileStored', '{"type":"FileStored","source":"{\"name\":\"failing\",\"trigger\":{\"type\":\"manual\"},\"nodes\":[{\"id\":\"stop\",\"type\":\"fail\",\"retry\":{\"attempts\":2,\"backoffMs\":1},\"config\":{\"code\":\"OutOfStock\"}}]}","document":{"name":"failing","trigger":{"type":"manual"},"nodes":[{"id":"stop","type":"fail","retry":{"attempts":2,"backoffMs":1},"config":{"code":"OutOfStock"}}]}}');
INSERT INTO executor.events VALUES ('0ddde24c-7e72-5399-b65b-c8864490333e', 1, 1, 'workflow', 'WorkflowDeployed', '{"type":"WorkflowDeployed","at":"2026-12-20T03:03:19.160Z","by":"01a29167-4118-77ae-afec-50e23230f203","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","name":"refund","version":1,"trigger":{"type":"manual","config":{}},"maxConcurrent":null,"schedules":[],"promptsForTask":false}');
INSERT INTO executor.events VALUES ('3ca7ea57-f187-5e21-9bd4-ffbcd775de88', 1, 1, 'workflow-version', 'FileStored', '{"type":"FileStored","source":"{\"name\":\"refund\",\"trigger\":{\"type\":\"manual\"},\"nodes\":[{\"id\":\"ask\",\"type\":\"approval\",\"config\":{\"expiresInSeconds\":31536000}},{\"id\":\"end\",\"type\":\"set\",\"config\":{\"values\":\"{{ ask.decision }}\"},\"after\":[\"ask.approved\",\"ask.expired\"]}]}","document":{"name":"refund","trigger":{"type":"manual"},"nodes":[{"id":"ask","type":"approval","config":{"expiresInSeconds":31536000}},{"id":"end","type":"set","config":{"values":"{{ ask.decision }}"},"after":["ask.approved","ask.expired"]}]}}');
INSERT INTO executor.events VALUES ('ebc37ac0-08db-542f-bec8-90d5d8fece7f', 1, 1, 'workflow', 'WorkflowDeployed', '{"type":"WorkflowDeployed","at":"2026-12-20T03:03:19.590Z","by":"01a29167-4118-77ae-afec-50e23230f203","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","name":"paused","version":1,"trigger":{"type":"manual","config":{}},"maxConcurrent":1,"schedules":[],"promptsForTask":false}');
INSERT INTO executor.events VALUES ('2f6a8012-0e96-51e2-bd37-f78d99d42cef', 1, 1, 'workflow-version', 'FileStored', '{"type":"FileStored","source":"{\"name\":\"paused\",\"trigger\":{\"type\":\"manual\"},\"nodes\":[{\"id\":\"pause\",\"type\":\"wait\",\"config\":{\"seconds\":30}},{\"id\":\"end\",\"type\":\"set\",\"config\":{\"values\":\"{{ trigger.word }}\"}}],\"maxConcurrent\":1}","document":{"name":"paused","trigger":{"type":"manual"},"nodes":[{"id":"pause","type":"wait","config":{"seconds":30}},{"id":"end","type":"set","config":{"values":"{{ trigger.word }}"}}],"maxConcurrent":1}}');
INSERT INTO executor.events VALUES ('5edb8f13-6948-55ec-b665-ff572a0579b2', 1, 1, 'workflow', 'WorkflowDeployed', '{"type":"WorkflowDeployed","at":"2026-12-20T03:03:19.637Z","by":"01a29167-4118-77ae-afec-50e23230f203","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","name":"parent","version":1,"trigger":{"type":"manual","config":{}},"maxConcurrent":null,"schedules":[],"promptsForTask":false}');
INSERT INTO executor.events VALUES ('1429d611-6a67-5d59-88c2-1a6d1a4527b0', 1, 1, 'workflow-version', 'FileStored', '{"type":"FileStored","source":"{\"name\":\"parent\",\"trigger\":{\"type\":\"manual\"},\"nodes\":[{\"id\":\"child\",\"type\":\"sub-workflow\",\"config\":{\"workflow\":\"paused\",\"input\":{\"word\":\"child\"}}},{\"id\":\"end\",\"type\":\"set\",\"config\":{\"values\":\"{{ child.output }}\"}}]}","document":{"name":"parent","trigger":{"type":"manual"},"nodes":[{"id":"child","type":"sub-workflow","config":{"workflow":"paused","input":{"word":"child"}}},{"id":"end","type":"set","config":{"values":"{{ child.output }}"}}]}}');
INSERT INTO executor.events VALUES ('0ac10962-95ec-5f8e-b769-e172abaf6cae', 1, 1, 'workflow', 'WorkflowDeployed', '{"type":"WorkflowDeployed","at":"2026-12-20T03:03:19.668Z","by":"01a29167-4118-77ae-afec-50e23230f203","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","name":"brief","version":1,"trigger":{"type":"manual","config":{}},"maxConcurrent":null,"schedules":[],"promptsForTask":false}');
INSERT INTO executor.events VALUES ('f827e7c3-077d-5951-b43c-a026c34ffd75', 1, 1, 'workflow-version', 'FileStored', '{"type":"FileStored","source":"{\"name\":\"brief\",\"trigger\":{\"type\":\"manual\"},\"nodes\":[{\"id\":\"ask\",\"type\":\"approval\",\"config\":{\"expiresInSeconds\":30}},{\"id\":\"end\",\"type\":\"set\",\"config\":{\"values\":\"{{ ask.decision }}\"},\"after\":[\"ask.approved\",\"ask.expired\"]}]}","document":{"name":"brief","trigger":{"type":"manual"},"nodes":[{"id":"ask","type":"approval","config":{"expiresInSeconds":30}},{"id":"end","type":"set","config":{"values":"{{ ask.decision }}"},"after":["ask.approved","ask.expired"]}]}}');
INSERT INTO executor.events VALUES ('01a29167-5a65-775c-95f2-1b82ad51e12b', 4, 1, 'run', 'StepPending', '{"type":"StepPending","at":"2026-12-20T03:03:19.416Z","step":"ask","attempt":1,"until":"2027-12-20T03:03:19.400Z"}');
INSERT INTO executor.events VALUES ('01a29167-5a65-775c-95f2-1b82ad51e12b', 5, 1, 'run', 'RunWaiting', '{"type":"RunWaiting","at":"2026-12-20T03:03:19.416Z","until":"2027-12-20T03:03:19.400Z","holder":null}');
INSERT INTO executor.events VALUES ('01a29167-5a65-775c-95f2-1b82ad51e12b', 6, 1, 'run', 'RunCancelled', '{"type":"RunCancelled","at":"2026-12-20T03:03:19.463Z","by":"01a29167-4118-77ae-afec-50e23230f203"}');
INSERT INTO executor.events VALUES ('01a29167-5ac9-737f-a1b4-fc6fad6a97ab', 1, 1, 'run', 'RunCreated', '{"type":"RunCreated","at":"2026-12-20T03:03:19.497Z","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","workflowId":"0ddde24c-7e72-5399-b65b-c8864490333e","workflowVersion":1,"requestId":"6cd727f2-4862-47ae-8d9e-744727c8f893","trigger":{}}');
INSERT INTO executor.events VALUES ('01a29167-5ac9-737f-a1b4-fc6fad6a97ab', 2, 1, 'run', 'RunStarted', '{"type":"RunStarted","at":"2026-12-20T03:03:19.497Z","holder":"afc48b63-1961-4b54-b6d0-a6272a26147a"}');
INSERT INTO executor.events VALUES ('01a29167-5ac9-737f-a1b4-fc6fad6a97ab', 3, 1, 'run', 'StepStarted', '{"type":"StepStarted","at":"2026-12-20T03:03:19.497Z","step":"ask","attempt":1}');
INSERT INTO executor.events VALUES ('c6878dbb-c0cf-52cd-bcc0-9151ea575a59', 1, 1, 'approval', 'ApprovalRequested', '{"type":"ApprovalRequested","at":"2026-12-20T03:03:19.499Z","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","workflowId":"0ddde24c-7e72-5399-b65b-c8864490333e","runId":"01a29167-5ac9-737f-a1b4-fc6fad6a97ab","step":"ask","message":"Approve this run?","expiresAt":"2027-12-20T03:03:19.499Z"}');
INSERT INTO executor.events VALUES ('01a29167-5ac9-737f-a1b4-fc6fad6a97ab', 4, 1, 'run', 'StepPending', '{"type":"StepPending","at":"2026-12-20T03:03:19.516Z","step":"ask","attempt":1,"until":"2027-12-20T03:03:19.499Z"}');
INSERT INTO executor.events VALUES ('01a29167-5ac9-737f-a1b4-fc6fad6a97ab', 5, 1, 'run', 'RunWaiting', '{"type":"RunWaiting","at":"2026-12-20T03:03:19.516Z","until":"2027-12-20T03:03:19.499Z","holder":null}');
INSERT INTO executor.events VALUES ('01a29167-5b8c-756b-8790-cff0d9750d65', 1, 1, 'run', 'RunCreated', '{"type":"RunCreated","at":"2026-12-20T03:03:19.692Z","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","workflowId":"5edb8f13-6948-55ec-b665-ff572a0579b2","workflowVersion":1,"requestId":"986a62db-afab-4fc8-9f77-a7c85dfd34c6","trigger":{}}');
INSERT INTO executor.events VALUES ('01a29167-5b8c-756b-8790-cff0d9750d65', 2, 1, 'run', 'RunStarted', '{"type":"RunStarted","at":"2026-12-20T03:03:19.694Z","holder":"afc48b63-1961-4b54-b6d0-a6272a26147a"}');
INSERT INTO executor.events VALUES ('01a29167-5b8c-756b-8790-cff0d9750d65', 3, 1, 'run', 'StepStarted', '{"type":"StepStarted","at":"2026-12-20T03:03:19.694Z","step":"child","attempt":1}');
INSERT INTO executor.events VALUES ('1675b8d6-4ff5-5f68-8a10-4287d5082322', 1, 1, 'run', 'RunCreated', '{"type":"RunCreated","at":"2026-12-20T03:03:19.704Z","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","workflowId":"ebc37ac0-08db-542f-bec8-90d5d8fece7f","workflowVersion":1,"requestId":"986a62db-afab-4fc8-9f77-a7c85dfd34c6","trigger":{"word":"child"},"parent":{"runId":"01a29167-5b8c-756b-8790-cff0d9750d65","step":"child","isWaiting":true,"ancestors":["5edb8f13-6948-55ec-b665-ff572a0579b2"]}}');
INSERT INTO executor.events VALUES ('01a29167-5b8c-756b-8790-cff0d9750d65', 4, 1, 'run', 'StepPending', '{"type":"StepPending","at":"2026-12-20T03:03:19.721Z","step":"child","attempt":1,"until":"2026-12-20T04:03:19.721Z"}');
INSERT INTO executor.events VALUES ('01a29167-5b8c-756b-8790-cff0d9750d65', 5, 1, 'run', 'RunWaiting', '{"type":"RunWaiting","at":"2026-12-20T03:03:19.721Z","until":"2026-12-20T04:03:19.721Z","holder":null}');
INSERT INTO executor.events VALUES ('1675b8d6-4ff5-5f68-8a10-4287d5082322', 3, 1, 'run', 'StepWaiting', '{"type":"StepWaiting","at":"2026-12-20T03:03:19.735Z","step":"pause","attempt":1,"until":"2026-12-20T03:03:49.735Z"}');
INSERT INTO executor.events VALUES ('1675b8d6-4ff5-5f68-8a10-4287d5082322', 4, 1, 'run', 'RunWaiting', '{"type":"RunWaiting","at":"2026-12-20T03:03:19.735Z","until":"2026-12-20T03:03:49.735Z","holder":null}');
INSERT INTO executor.events VALUES ('01a29167-5bd8-7792-9b92-090cee870a4c', 1, 1, 'run', 'RunCreated', '{"type":"RunCreated","at":"2026-12-20T03:03:19.768Z","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","workflowId":"0ac10962-95ec-5f8e-b769-e172abaf6cae","workflowVersion":1,"requestId":"5d8776c6-304a-4981-8d94-39c54da49c94","trigger":{}}');
INSERT INTO executor.events VALUES ('01a29167-5bd8-7792-9b92-090cee870a4c', 2, 1, 'run', 'RunStarted', '{"type":"RunStarted","at":"2026-12-20T03:03:19.770Z","holder":"afc48b63-1961-4b54-b6d0-a6272a26147a"}');
INSERT INTO executor.events VALUES ('01a29167-5bd8-7792-9b92-090cee870a4c', 3, 1, 'run', 'StepStarted', '{"type":"StepStarted","at":"2026-12-20T03:03:19.770Z","step":"ask","attempt":1}');
INSERT INTO executor.events VALUES ('8119db21-ee0e-5556-8a5b-724c8400081c', 1, 1, 'approval', 'ApprovalRequested', '{"type":"ApprovalRequested","at":"2026-12-20T03:03:19.779Z","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","workflowId":"0ac10962-95ec-5f8e-b769-e172abaf6cae","runId":"01a29167-5bd8-7792-9b92-090cee870a4c","step":"ask","message":"Approve this run?","expiresAt":"2026-12-20T03:03:49.779Z"}');
INSERT INTO executor.events VALUES ('01a29167-5bd8-7792-9b92-090cee870a4c', 4, 1, 'run', 'StepPending', '{"type":"StepPending","at":"2026-12-20T03:03:19.788Z","step":"ask","attempt":1,"until":"2026-12-20T03:03:49.779Z"}');
INSERT INTO executor.events VALUES ('01a29167-5bd8-7792-9b92-090cee870a4c', 5, 1, 'run', 'RunWaiting', '{"type":"RunWaiting","at":"2026-12-20T03:03:19.788Z","until":"2026-12-20T03:03:49.779Z","holder":null}');
INSERT INTO executor.events VALUES ('01a29167-5c4c-73aa-93a5-e61ba827727f', 1, 1, 'run', 'RunCreated', '{"type":"RunCreated","at":"2026-12-20T03:03:19.884Z","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","workflowId":"ebc37ac0-08db-542f-bec8-90d5d8fece7f","workflowVersion":2,"requestId":"de70b375-41ae-4666-8ba1-6b5f2e6baa02","trigger":{"word":"queued"}}');


INSERT INTO executor.leases VALUES ('afc48b63-1961-4b54-b6d0-a6272a26147a', '2026-12-20 03:03:25.578083+00');


INSERT INTO executor.migrations VALUES (1, 1796083200000, 'EventStore1796083200000');
INSERT INTO executor.migrations VALUES (2, 1796860800000, 'Blobs1796860800000');
INSERT INTO executor.migrations VALUES (3, 1797638400000, 'WorkflowsAndRuns1797638400000');
INSERT INTO executor.migrations VALUES (4, 1797681600000, 'Schedules1797681600000');
INSERT INTO executor.migrations VALUES (5, 1797703200000, 'PendingSteps1797703200000');
INSERT INTO executor.migrations VALUES (6, 1797714000000, 'Tools1797714000000');
INSERT INTO executor.migrations VALUES (7, 1797722400000, 'WorkerJobs1797722400000');
INSERT INTO executor.migrations VALUES (8, 1797732000000, 'Receipts1797732000000');
INSERT INTO executor.migrations VALUES (9, 1797732000000, 'BlobUses1797732000000');
INSERT INTO executor.migrations VALUES (10, 1797732060000, 'Retention1797732060000');
INSERT INTO executor.migrations VALUES (11, 1797732600000, 'DataFormat1797732600000');
INSERT INTO executor.migrations VALUES (12, 1797732600000, 'TestRuns1797732600000');


INSERT INTO executor.open_approvals VALUES ('1d3c3795-f55b-56a5-b026-83c2e1f7c681', '01a29167-40f7-71f5-b5ee-25851c260093', '01a29167-5a65-775c-95f2-1b82ad51e12b', '2026-12-20 03:03:19.4+00');
INSERT INTO executor.open_approvals VALUES ('c6878dbb-c0cf-52cd-bcc0-9151ea575a59', '01a29167-40f7-71f5-b5ee-25851c260093', '01a29167-5ac9-737f-a1b4-fc6fad6a97ab', '2026-12-20 03:03:19.499+00');
INSERT INTO executor.open_approvals VALUES ('8119db21-ee0e-5556-8a5b-724c8400081c', '01a29167-40f7-71f5-b5ee-25851c260093', '01a29167-5bd8-7792-9b92-090cee870a4c', '2026-12-20 03:03:19.779+00');


INSERT INTO executor.run_approvals VALUES ('01a29167-599b-7552-a7c6-4ecadc3f5eb6', 'b1593797-f9cc-519a-b6fb-8ffd21c2e02c');
INSERT INTO executor.run_approvals VALUES ('01a29167-5a65-775c-95f2-1b82ad51e12b', '1d3c3795-f55b-56a5-b026-83c2e1f7c681');
INSERT INTO executor.run_approvals VALUES ('01a29167-5ac9-737f-a1b4-fc6fad6a97ab', 'c6878dbb-c0cf-52cd-bcc0-9151ea575a59');
INSERT INTO executor.run_approvals VALUES ('01a29167-5bd8-7792-9b92-090cee870a4c', '8119db21-ee0e-5556-8a5b-724c8400081c');


INSERT INTO executor.runs VALUES ('5c2a3584-02f5-5a44-92d9-acf1ec612a63', '01a29167-40f7-71f5-b5ee-25851c260093', 'd883300e-c307-55fb-9599-54eadf571e55', 1, 'succeeded', '2026-12-20 03:03:17.175+00', '2026-12-20 03:03:17.175+00', NULL, NULL, NULL, NULL, '01a29167-4fb4-702d-be6d-0dc365b6882b');
INSERT INTO executor.runs VALUES ('01a29167-4fb4-702d-be6d-0dc365b6882b', '01a29167-40f7-71f5-b5ee-25851c260093', '49a345d9-d773-5d92-907e-6c04c13f2393', 1, 'succeeded', '2026-12-20 03:03:16.66+00', '2026-12-20 03:03:17.302+00', NULL, NULL, NULL, NULL, NULL);
INSERT INTO executor.runs VALUES ('fc5e60b7-91cf-573d-8f4d-d5485cfcf735', '01a29167-40f7-71f5-b5ee-25851c260093', '9458353a-e9e9-51aa-aa86-4abc510ec783', 2, 'succeeded', '2026-12-20 03:03:17.691+00', '2026-12-20 03:03:17.769+00', NULL, NULL, NULL, NULL, NULL);
INSERT INTO executor.runs VALUES ('01a29167-549f-7353-855e-daebe9ed308c', '01a29167-40f7-71f5-b5ee-25851c260093', '07bb31f3-1d6f-504a-ae19-63e93fccc82a', 1, 'succeeded', '2026-12-20 03:03:17.895+00', '2026-12-20 03:03:17.974+00', NULL, NULL, NULL, NULL, NULL);
INSERT INTO executor.runs VALUES ('01a29167-5592-77e8-87d4-954f3fd83071', '01a29167-40f7-71f5-b5ee-25851c260093', 'f735e8a6-bfc2-5311-a149-aaf74d967d72', 1, 'succeeded', '2026-12-20 03:03:18.181+00', '2026-12-20 03:03:18.203+00', NULL, NULL, NULL, NULL, NULL);
INSERT INTO executor.runs VALUES ('c9ce8067-e2b4-5bd3-b84b-324bee5429c2', '01a29167-40f7-71f5-b5ee-25851c260093', '9d693d77-9e56-5bd5-94b6-4def81bffa10', 1, 'succeeded', '2026-12-20 03:03:18.587+00', '2026-12-20 03:03:18.609+00', NULL, NULL, NULL, NULL, NULL);
INSERT INTO executor.runs VALUES ('01a29167-589f-7495-91f8-44cb8c9e8905', '01a29167-40f7-71f5-b5ee-25851c260093', 'd4a90e0d-56bc-596c-9d5c-8f66fe1cd34d', 1, 'failed', '2026-12-20 03:03:18.944+00', '2026-12-20 03:03:19.025+00', NULL, NULL, NULL, NULL, NULL);
INSERT INTO executor.runs VALUES ('01a29167-5915-779c-9291-bdafa386e9ca', '01a29167-40f7-71f5-b5ee-25851c260093', 'd4a90e0d-56bc-596c-9d5c-8f66fe1cd34d', 1, 'failed', '2026-12-20 03:03:19.06+00', '2026-12-20 03:03:19.092+00', NULL, NULL, NULL, NULL, NULL);
INSERT INTO executor.runs VALUES ('01a29167-599b-7552-a7c6-4ecadc3f5eb6', '01a29167-40f7-71f5-b5ee-25851c260093', '0ddde24c-7e72-5399-b65b-c8864490333e', 1, 'succeeded', '2026-12-20 03:03:19.195+00', '2026-12-20 03:03:19.355+00', NULL, NULL, NULL, NULL, NULL);
INSERT INTO executor.runs VALUES ('01a29167-5a65-775c-95f2-1b82ad51e12b', '01a29167-40f7-71f5-b5ee-25851c260093', '0ddde24c-7e72-5399-b65b-c8864490333e', 1, 'cancelled', '2026-12-20 03:03:19.397+00', '2026-12-20 03:03:19.463+00', NULL, NULL, NULL, NULL, NULL);
INSERT INTO executor.runs VALUES ('01a29167-5ac9-737f-a1b4-fc6fad6a97ab', '01a29167-40f7-71f5-b5ee-25851c260093', '0ddde24c-7e72-5399-b65b-c8864490333e', 1, 'waiting', '2026-12-20 03:03:19.497+00', NULL, NULL, '2027-12-20 03:03:19.499+00', NULL, NULL, NULL);
INSERT INTO executor.runs VALUES ('01a29167-5b8c-756b-8790-cff0d9750d65', '01a29167-40f7-71f5-b5ee-25851c260093', '5edb8f13-6948-55ec-b665-ff572a0579b2', 1, 'waiting', '2026-12-20 03:03:19.692+00', NULL, NULL, '2026-12-20 04:03:19.721+00', NULL, NULL, NULL);
INSERT INTO executor.runs VALUES ('1675b8d6-4ff5-5f68-8a10-4287d5082322', '01a29167-40f7-71f5-b5ee-25851c260093', 'ebc37ac0-08db-542f-bec8-90d5d8fece7f', 1, 'waiting', '2026-12-20 03:03:19.704+00', NULL, NULL, '2026-12-20 03:03:49.735+00', NULL, NULL, '01a29167-5b8c-756b-8790-cff0d9750d65');
INSERT INTO executor.runs VALUES ('01a29167-5bd8-7792-9b92-090cee870a4c', '01a29167-40f7-71f5-b5ee-25851c260093', '0ac10962-95ec-5f8e-b769-e172abaf6cae', 1, 'waiting', '2026-12-20 03:03:19.768+00', NULL, NULL, '2026-12-20 03:03:49.779+00', NULL, NULL, NULL);
INSERT INTO executor.runs VALUES ('01a29167-5c4c-73aa-93a5-e61ba827727f', '01a29167-40f7-71f5-b5ee-25851c260093', 'ebc37ac0-08db-542f-bec8-90d5d8fece7f', 2, 'queued', '2026-12-20 03:03:19.884+00', NULL, NULL, NULL, NULL, NULL, NULL);


INSERT INTO executor.signing_keys VALUES ('approval', '\xc76da8ded7869ad21e9f905a060ae2b42a3647766a59cb7de061c336e2b3bd05');


INSERT INTO executor.workflows VALUES ('d883300e-c307-55fb-9599-54eadf571e55', '01a29167-40f7-71f5-b5ee-25851c260093', 'double', 1, 1, 'enabled', '{"type":"manual","config":{}}', NULL, '2026-12-20 03:03:16.391+00', '2026-12-20 03:03:16.391+00', NULL, false, 'double');
INSERT INTO executor.workflows VALUES ('49a345d9-d773-5d92-907e-6c04c13f2393', '01a29167-40f7-71f5-b5ee-25851c260093', 'ask', 1, 1, 'enabled', '{"type":"manual","config":{}}', NULL, '2026-12-20 03:03:16.607+00', '2026-12-20 03:03:16.607+00', NULL, false, NULL);
INSERT INTO executor.workflows VALUES ('9458353a-e9e9-51aa-aa86-4abc510ec783', '01a29167-40f7-71f5-b5ee-25851c260093', 'orders', 2, 2, 'enabled', '{"type":"webhook","config":{"secret":"{{ secrets.SIGNING }}"}}', NULL, '2026-12-20 03:03:17.448+00', '2026-12-20 03:03:17.574+00', NULL, false, NULL);
INSERT INTO executor.workflows VALUES ('07bb31f3-1d6f-504a-ae19-63e93fccc82a', '01a29167-40f7-71f5-b5ee-25851c260093', 'upload', 1, 1, 'enabled', '{"type":"form","config":{"enableCaptcha":false,"formFields":[{"name":"file","type":"file"}]}}', NULL, '2026-12-20 03:03:17.849+00', '2026-12-20 03:03:17.849+00', NULL, false, NULL);
INSERT INTO executor.workflows VALUES ('f735e8a6-bfc2-5311-a149-aaf74d967d72', '01a29167-40f7-71f5-b5ee-25851c260093', 'parrot', 1, 1, 'enabled', '{"type":"chat","config":{}}', NULL, '2026-12-20 03:03:18.1+00', '2026-12-20 03:03:18.1+00', NULL, false, NULL);
INSERT INTO executor.workflows VALUES ('9d693d77-9e56-5bd5-94b6-4def81bffa10', '01a29167-40f7-71f5-b5ee-25851c260093', 'report', 3, 1, 'enabled', '{"type":"schedule","config":{"schedule":"every day at 9am","timezone":"Europe/Oslo","startDate":"2999-01-01"}}', NULL, '2026-12-20 03:03:18.288+00', '2026-12-20 03:03:18.527+00', '[{"name":"default","timing":{"rule":{"cron":"0 9 * * *"},"text":"every day at 9am","timezone":"Europe/Oslo","startAt":"2998-12-31T23:00:00.000Z","endAt":null},"enabled":true,"inputPayload":{},"maxConcurrent":null,"catchUp":"latest","anchor":"2026-12-20T03:03:18.288Z","isEnabledInFile":true,"since":"2026-12-20T03:03:18.527Z"}]', false, NULL);
INSERT INTO executor.workflows VALUES ('193cfefd-5045-5551-b481-f4378f6aabc9', '01a29167-40f7-71f5-b5ee-25851c260093', 'disabled', 2, 1, 'disabled', '{"type":"manual","config":{}}', NULL, '2026-12-20 03:03:18.702+00', '2026-12-20 03:03:18.78+00', NULL, false, NULL);
INSERT INTO executor.workflows VALUES ('d5894fc6-8c45-5403-8ba4-f7653a31da74', '01a29167-40f7-71f5-b5ee-25851c260093', 'deleted', 2, 1, 'deleted', '{"type":"manual","config":{}}', NULL, '2026-12-20 03:03:18.821+00', '2026-12-20 03:03:18.865+00', NULL, false, NULL);
INSERT INTO executor.workflows VALUES ('d4a90e0d-56bc-596c-9d5c-8f66fe1cd34d', '01a29167-40f7-71f5-b5ee-25851c260093', 'failing', 1, 1, 'enabled', '{"type":"manual","config":{}}', NULL, '2026-12-20 03:03:18.894+00', '2026-12-20 03:03:18.894+00', NULL, false, NULL);
INSERT INTO executor.workflows VALUES ('0ddde24c-7e72-5399-b65b-c8864490333e', '01a29167-40f7-71f5-b5ee-25851c260093', 'refund', 1, 1, 'enabled', '{"type":"manual","config":{}}', NULL, '2026-12-20 03:03:19.16+00', '2026-12-20 03:03:19.16+00', NULL, false, NULL);
INSERT INTO executor.workflows VALUES ('5edb8f13-6948-55ec-b665-ff572a0579b2', '01a29167-40f7-71f5-b5ee-25851c260093', 'parent', 1, 1, 'enabled', '{"type":"manual","config":{}}', NULL, '2026-12-20 03:03:19.637+00', '2026-12-20 03:03:19.637+00', NULL, false, NULL);
INSERT INTO executor.workflows VALUES ('0ac10962-95ec-5f8e-b769-e172abaf6cae', '01a29167-40f7-71f5-b5ee-25851c260093', 'brief', 1, 1, 'enabled', '{"type":"manual","config":{}}', NULL, '2026-12-20 03:03:19.668+00', '2026-12-20 03:03:19.668+00', NULL, false, NULL);
INSERT INTO executor.workflows VALUES ('ebc37ac0-08db-542f-bec8-90d5d8fece7f', '01a29167-40f7-71f5-b5ee-25851c260093', 'paused', 2, 2, 'enabled', '{"type":"manual","config":{}}', 1, '2026-12-20 03:03:19.59+00', '2026-12-20 03:03:19.841+00', NULL, false, NULL);


INSERT INTO ingress.accepted_deliveries VALUES ('9458353a-e9e9-51aa-aa86-4abc510ec783', '2026-12-20 03:03:17.691+00', 'fc5e60b7-91cf-573d-8f4d-d5485cfcf735', NULL, '127.0.0.1', NULL, NULL);
INSERT INTO ingress.accepted_deliveries VALUES ('07bb31f3-1d6f-504a-ae19-63e93fccc82a', '2026-12-20 03:03:17.895+00', '01a29167-549f-7353-855e-daebe9ed308c', NULL, '127.0.0.1', NULL, NULL);
INSERT INTO ingress.accepted_deliveries VALUES ('f735e8a6-bfc2-5311-a149-aaf74d967d72', '2026-12-20 03:03:18.181+00', '01a29167-5592-77e8-87d4-954f3fd83071', NULL, '127.0.0.1', NULL, NULL);
INSERT INTO ingress.accepted_deliveries VALUES ('9458353a-e9e9-51aa-aa86-4abc510ec783', '2026-12-20 03:03:20.519+00', '4bcaf101-7e34-5279-b53b-453210dcd249', NULL, '127.0.0.1', NULL, NULL);


INSERT INTO ingress.blob_uses VALUES ('01a29167-549f-7353-855e-daebe9ed308c', '/api/v1/blobs/folder_01a29167-5490-7653-a14d-3bca88e03cfb', '01a29167-40f7-71f5-b5ee-25851c260093');


INSERT INTO ingress.chat_turns VALUES ('01a29167-5592-77e8-87d4-954f3fd83071', 'ad3e88bf-e5ea-5b9d-81fa-424e18721274', 0, '01a29167-40f7-71f5-b5ee-25851c260093', 'over', NULL, '{"role":"user","content":"Hello","timestamp":"2026-12-20T03:03:18.150Z"}', '{"role":"assistant","content":"{\"heard\":0}","timestamp":"2026-12-20T03:03:18.218Z"}', '2026-12-20 03:03:18.167104+00', '2026-12-20 03:03:18.667104+00');


INSERT INTO ingress.data_format VALUES (1);


INSERT INTO ingress.deployments VALUES ('d883300e-c307-55fb-9599-54eadf571e55', '01a29167-40f7-71f5-b5ee-25851c260093', 1, 1, 'enabled', '{"type":"manual","config":{}}', '{}', '2026-12-20 03:03:16.434393+00', 1);
INSERT INTO ingress.deployments VALUES ('49a345d9-d773-5d92-907e-6c04c13f2393', '01a29167-40f7-71f5-b5ee-25851c260093', 1, 1, 'enabled', '{"type":"manual","config":{}}', '{}', '2026-12-20 03:03:16.625282+00', 2);
INSERT INTO ingress.deployments VALUES ('9458353a-e9e9-51aa-aa86-4abc510ec783', '01a29167-40f7-71f5-b5ee-25851c260093', 2, 2, 'enabled', '{"type":"webhook","config":{"secret":"{{ secrets.SIGNING }}"}}', '{}', '2026-12-20 03:03:17.466023+00', 4);
INSERT INTO ingress.deployments VALUES ('07bb31f3-1d6f-504a-ae19-63e93fccc82a', '01a29167-40f7-71f5-b5ee-25851c260093', 1, 1, 'enabled', '{"type":"form","config":{"enableCaptcha":false,"formFields":[{"name":"file","type":"file"}]}}', '{}', '2026-12-20 03:03:17.865277+00', 5);
INSERT INTO ingress.deployments VALUES ('f735e8a6-bfc2-5311-a149-aaf74d967d72', '01a29167-40f7-71f5-b5ee-25851c260093', 1, 1, 'enabled', '{"type":"chat","config":{}}', '{}', '2026-12-20 03:03:18.125568+00', 6);
INSERT INTO ingress.deployments VALUES ('9d693d77-9e56-5bd5-94b6-4def81bffa10', '01a29167-40f7-71f5-b5ee-25851c260093', 3, 1, 'enabled', '{"type":"schedule","config":{"schedule":"every day at 9am","timezone":"Europe/Oslo","startDate":"2999-01-01"}}', '{}', '2026-12-20 03:03:18.315271+00', 9);
INSERT INTO ingress.deployments VALUES ('193cfefd-5045-5551-b481-f4378f6aabc9', '01a29167-40f7-71f5-b5ee-25851c260093', 2, 1, 'disabled', '{"type":"manual","config":{}}', '{}', '2026-12-20 03:03:18.752799+00', 11);
INSERT INTO ingress.deployments VALUES ('d5894fc6-8c45-5403-8ba4-f7653a31da74', '01a29167-40f7-71f5-b5ee-25851c260093', 2, 1, 'deleted', '{"type":"manual","config":{}}', '{}', '2026-12-20 03:03:18.836971+00', 13);
INSERT INTO ingress.deployments VALUES ('d4a90e0d-56bc-596c-9d5c-8f66fe1cd34d', '01a29167-40f7-71f5-b5ee-25851c260093', 1, 1, 'enabled', '{"type":"manual","config":{}}', '{}', '2026-12-20 03:03:18.914291+00', 14);
INSERT INTO ingress.deployments VALUES ('0ddde24c-7e72-5399-b65b-c8864490333e', '01a29167-40f7-71f5-b5ee-25851c260093', 1, 1, 'enabled', '{"type":"manual","config":{}}', '{}', '2026-12-20 03:03:19.16935+00', 15);
INSERT INTO ingress.deployments VALUES ('5edb8f13-6948-55ec-b665-ff572a0579b2', '01a29167-40f7-71f5-b5ee-25851c260093', 1, 1, 'enabled', '{"type":"manual","config":{}}', '{}', '2026-12-20 03:03:19.644631+00', 17);
INSERT INTO ingress.deployments VALUES ('0ac10962-95ec-5f8e-b769-e172abaf6cae', '01a29167-40f7-71f5-b5ee-25851c260093', 1, 1, 'enabled', '{"type":"manual","config":{}}', '{}', '2026-12-20 03:03:19.675732+00', 18);
INSERT INTO ingress.deployments VALUES ('ebc37ac0-08db-542f-bec8-90d5d8fece7f', '01a29167-40f7-71f5-b5ee-25851c260093', 2, 2, 'enabled', '{"type":"manual","config":{}}', '{}', '2026-12-20 03:03:19.601594+00', 19);


INSERT INTO ingress.events VALUES ('fc5e60b7-91cf-573d-8f4d-d5485cfcf735', 1, 1, 'delivery', 'DeliveryAccepted', '{"type":"DeliveryAccepted","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","workflowId":"9458353a-e9e9-51aa-aa86-4abc510ec783","workflowVersion":2,"firedAt":"2026-12-20T03:03:17.691Z","requestId":"784d4b02-19ce-47f7-b08b-c4cd8e032f58","eventType":null,"clientAddress":"127.0.0.1","input":{"provider":"generic","event_type":null,"method":"POST","headers":{"host":"127.0.0.1:27281","content-type":"application/json","idempotency-key":"delivered","accept":"*/*","accept-language":"*","sec-fetch-mode":"cors","user-agent":"node","accept-encoding":"gzip, deflate","content-length":"54"},"query":{},"body":{"order":9007199254740993,"note":"\u0000 \ud800 🐇"},"parsed_data":{"order":9007199254740993,"note":"\u0000 \ud800 🐇"},"clientIP":"127.0.0.1","signatureVerified":true,"request_s3_url":null}}');
INSERT INTO ingress.events VALUES ('01a29167-549f-7353-855e-daebe9ed308c', 1, 1, 'delivery', 'DeliveryAccepted', '{"type":"DeliveryAccepted","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","workflowId":"07bb31f3-1d6f-504a-ae19-63e93fccc82a","workflowVersion":1,"firedAt":"2026-12-20T03:03:17.895Z","requestId":"80ea5c6d-f08f-4655-bc78-cabcdd614198","replyTo":"c303f2c7-5026-4ad1-b1b0-cddb14cdde17","eventType":null,"clientAddress":"127.0.0.1","input":{"formId":"form","form_data":{"file":{"field":"file","url":"http://warren.example.com/api/v1/blobs/folder_01a29167-5490-7653-a14d-3bca88e03cfb","size":22,"sha256":"1ba0eed9e0a632fa136c1c5f310a326cbe860829606f5ce142dccde3076b1f5a","filename":"note.txt","contentType":"application/octet-stream","s3_url":"http://warren.example.com/api/v1/blobs/folder_01a29167-5490-7653-a14d-3bca88e03cfb"}},"files":[{"field":"file","url":"http://warren.example.com/api/v1/blobs/folder_01a29167-5490-7653-a14d-3bca88e03cfb","size":22,"sha256":"1ba0eed9e0a632fa136c1c5f310a326cbe860829606f5ce142dccde3076b1f5a","filename":"note.txt","contentType":"application/octet-stream","s3_url":"http://warren.example.com/api/v1/blobs/folder_01a29167-5490-7653-a14d-3bca88e03cfb"}],"validation":{"is_valid":true,"errors":[],"warnings":[]},"submission_metadata":{"timestamp":"2026-12-20T03:03:17.895Z","ipAddress":"127.0.0.1","userAgent":"node","referrer":null,"captchaScore":null},"form_data_s3_url":null,"formData":{"file":{"field":"file","url":"http://warren.example.com/api/v1/blobs/folder_01a29167-5490-7653-a14d-3bca88e03cfb","size":22,"sha256":"1ba0eed9e0a632fa136c1c5f310a326cbe860829606f5ce142dccde3076b1f5a","filename":"note.txt","contentType":"application/octet-stream","s3_url":"http://warren.example.com/api/v1/blobs/folder_01a29167-5490-7653-a14d-3bca88e03cfb"}},"submittedAt":"2026-12-20T03:03:17.895Z","ipAddress":"127.0.0.1","userAgent":"node"}}');
INSERT INTO ingress.events VALUES ('01a29167-5592-77e8-87d4-954f3fd83071', 1, 1, 'delivery', 'DeliveryAccepted', '{"type":"DeliveryAccepted","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","workflowId":"f735e8a6-bfc2-5311-a149-aaf74d967d72","workflowVersion":1,"firedAt":"2026-12-20T03:03:18.181Z","requestId":"94759763-80ea-400d-8f13-94621e98d527","replyTo":"c303f2c7-5026-4ad1-b1b0-cddb14cdde17","eventType":null,"clientAddress":"127.0.0.1","input":{"message":"Hello","sessionId":"one","userId":"01a29167-4118-77ae-afec-50e23230f203","userName":null,"channel":"web","body":{"sessionId":"one","message":"Hello"},"_request":{"method":"POST","headers":{"host":"127.0.0.1:27281","content-type":"text/plain;charset=UTF-8","accept":"*/*","accept-language":"*","sec-fetch-mode":"cors","user-agent":"node","accept-encoding":"gzip, deflate","content-length":"37"},"query":{},"user":{"userId":"01a29167-4118-77ae-afec-50e23230f203","email":"admin@localhost","roles":["owner"]},"client_ip":"127.0.0.1","userAgent":"node"},"history":[],"currentMessage":{"role":"user","content":"Hello","timestamp":"2026-12-20T03:03:18.150Z"},"messageMetadata":{"timestamp":"2026-12-20T03:03:18.150Z","historyLength":0,"isFirstMessage":true}}}');
INSERT INTO ingress.events VALUES ('4bcaf101-7e34-5279-b53b-453210dcd249', 1, 1, 'delivery', 'DeliveryAccepted', '{"type":"DeliveryAccepted","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","workflowId":"9458353a-e9e9-51aa-aa86-4abc510ec783","workflowVersion":2,"firedAt":"2026-12-20T03:03:20.519Z","requestId":"8172bc22-94de-4063-9f7f-5044f9862294","eventType":null,"clientAddress":"127.0.0.1","input":{"provider":"generic","event_type":null,"method":"POST","headers":{"host":"127.0.0.1:27281","content-type":"application/json","idempotency-key":"in the outbox","accept":"*/*","accept-language":"*","sec-fetch-mode":"cors","user-agent":"node","accept-encoding":"gzip, deflate","content-length":"54"},"query":{},"body":{"order":9007199254740993,"note":"\u0000 \ud800 🐇"},"parsed_data":{"order":9007199254740993,"note":"\u0000 \ud800 🐇"},"clientIP":"127.0.0.1","signatureVerified":true,"request_s3_url":null}}');


INSERT INTO ingress.forwarding_token VALUES (true, 'KvaE3wuYdUtSf-PWNY-nIziAufxSJLu6L8ht-jqvIoM');


INSERT INTO ingress.migrations VALUES (1, 1796083200000, 'EventStore1796083200000');
INSERT INTO ingress.migrations VALUES (2, 1796169600000, 'Ingress1796169600000');
INSERT INTO ingress.migrations VALUES (3, 1796515200000, 'Listeners1796515200000');
INSERT INTO ingress.migrations VALUES (4, 1796558400000, 'FormNotifications1796558400000');
INSERT INTO ingress.migrations VALUES (5, 1796601600000, 'Chat1796601600000');
INSERT INTO ingress.migrations VALUES (6, 1796860800000, 'Blobs1796860800000');
INSERT INTO ingress.migrations VALUES (7, 1797723900000, 'Replays1797723900000');
INSERT INTO ingress.migrations VALUES (8, 1797732000000, 'Receipts1797732000000');
INSERT INTO ingress.migrations VALUES (9, 1797732000000, 'BlobUses1797732000000');
INSERT INTO ingress.migrations VALUES (10, 1797732060000, 'Retention1797732060000');
INSERT INTO ingress.migrations VALUES (11, 1797732600000, 'DataFormat1797732600000');


INSERT INTO ingress.outbox VALUES ('01a29167-5ec9-7017-8142-84eccce0a10a', '2026-12-20 03:03:24.520878+00', 'trigger.fired.v1', '8172bc22-94de-4063-9f7f-5044f9862294', '{"runId":"4bcaf101-7e34-5279-b53b-453210dcd249","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","workflowId":"9458353a-e9e9-51aa-aa86-4abc510ec783","workflowVersion":2,"firedAt":"2026-12-20T03:03:20.519Z","requestId":"8172bc22-94de-4063-9f7f-5044f9862294","input":{"provider":"generic","event_type":null,"method":"POST","headers":{"host":"127.0.0.1:27281","content-type":"application/json","idempotency-key":"in the outbox","accept":"*/*","accept-language":"*","sec-fetch-mode":"cors","user-agent":"node","accept-encoding":"gzip, deflate","content-length":"54"},"query":{},"body":{"order":9007199254740993,"note":"\u0000 \ud800 🐇"},"parsed_data":{"order":9007199254740993,"note":"\u0000 \ud800 🐇"},"clientIP":"127.0.0.1","signatureVerified":true,"request_s3_url":null}}');


INSERT INTO ingress.rate_counters VALUES ('07bb31f3-1d6f-504a-ae19-63e93fccc82a', 'address:127.0.0.1', 3600, 1, '2026-12-20 04:03:17.920182+00');
INSERT INTO ingress.rate_counters VALUES ('9458353a-e9e9-51aa-aa86-4abc510ec783', '', 60, 2, '2026-12-20 03:04:17.71284+00');
INSERT INTO ingress.rate_counters VALUES ('9458353a-e9e9-51aa-aa86-4abc510ec783', '', 3600, 2, '2026-12-20 04:03:17.71284+00');


INSERT INTO ingress.replicas VALUES ('c303f2c7-5026-4ad1-b1b0-cddb14cdde17', '2026-12-20 03:03:29.841357+00');


INSERT INTO ingress.unaccepted_deliveries VALUES ('9458353a-e9e9-51aa-aa86-4abc510ec783', '2026-12-20 03:03:17.797+00', '01a29167-5437-7547-ab23-35eac1bb0ebd', 'duplicate', true, 'The same delivery was accepted before.', 'fc5e60b7-91cf-573d-8f4d-d5485cfcf735', NULL, '127.0.0.1', NULL, NULL);


INSERT INTO scheduler.data_format VALUES (1);


INSERT INTO scheduler.events VALUES ('9d693d77-9e56-5bd5-94b6-4def81bffa10', 1, 1, 'schedules', 'SchedulesChanged', '{"type":"SchedulesChanged","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","revision":1,"workflowVersion":1,"isWorkflowEnabled":true,"promptsForTask":false,"schedules":[{"name":"default","timing":{"rule":{"cron":"0 9 * * *"},"text":"every day at 9am","timezone":"Europe/Oslo","startAt":"2998-12-31T23:00:00.000Z","endAt":null},"enabled":true,"inputPayload":{},"maxConcurrent":null,"catchUp":"latest","anchor":"2026-12-20T03:03:18.288Z","since":"2026-12-20T03:03:18.288Z"}]}');
INSERT INTO scheduler.events VALUES ('9d693d77-9e56-5bd5-94b6-4def81bffa10', 2, 1, 'schedules', 'SchedulesChanged', '{"type":"SchedulesChanged","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","revision":2,"workflowVersion":1,"isWorkflowEnabled":true,"promptsForTask":false,"schedules":[{"name":"default","timing":{"rule":{"cron":"0 9 * * *"},"text":"every day at 9am","timezone":"Europe/Oslo","startAt":"2998-12-31T23:00:00.000Z","endAt":null},"enabled":false,"inputPayload":{},"maxConcurrent":null,"catchUp":"latest","anchor":"2026-12-20T03:03:18.288Z","since":"2026-12-20T03:03:18.411Z"}]}');
INSERT INTO scheduler.events VALUES ('9d693d77-9e56-5bd5-94b6-4def81bffa10', 3, 1, 'schedules', 'SchedulesChanged', '{"type":"SchedulesChanged","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","revision":3,"workflowVersion":1,"isWorkflowEnabled":true,"promptsForTask":false,"schedules":[{"name":"default","timing":{"rule":{"cron":"0 9 * * *"},"text":"every day at 9am","timezone":"Europe/Oslo","startAt":"2998-12-31T23:00:00.000Z","endAt":null},"enabled":true,"inputPayload":{},"maxConcurrent":null,"catchUp":"latest","anchor":"2026-12-20T03:03:18.288Z","since":"2026-12-20T03:03:18.527Z"}]}');
INSERT INTO scheduler.events VALUES ('c9ce8067-e2b4-5bd3-b84b-324bee5429c2', 1, 1, 'firing', 'SlotFired', '{"type":"SlotFired","scheduleId":"9065474d-265d-58d6-b524-1eafd4542fad","scheduledTime":"2026-01-05T08:00:00.000Z","source":"backfill","delayed":true,"firing":{"runId":"c9ce8067-e2b4-5bd3-b84b-324bee5429c2","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","workflowId":"9d693d77-9e56-5bd5-94b6-4def81bffa10","workflowVersion":1,"firedAt":"2026-12-20T03:03:18.587Z","input":{"input":{},"schedule_name":"default","trigger_time":"2026-01-05T08:00:00.000Z","local_time":"2026-01-05T09:00:00+01:00","cron_expression":"0 9 * * *","timezone":"Europe/Oslo","next_execution":"2999-01-01T08:00:00.000Z","execution_context":{"day_of_week":"Monday","date":"2026-01-05","time":"09:00:00"},"scheduledTime":"2026-01-05T08:00:00.000Z","actualTime":"2026-12-20T03:03:18.587Z","delayed":true}}}');


INSERT INTO scheduler.firings VALUES ('9065474d-265d-58d6-b524-1eafd4542fad', '2026-01-05 08:00:00+00', 'c9ce8067-e2b4-5bd3-b84b-324bee5429c2', 'backfill', '2026-12-20 03:03:18.587+00', true);


INSERT INTO scheduler.migrations VALUES (1, 1796083200000, 'EventStore1796083200000');
INSERT INTO scheduler.migrations VALUES (2, 1796860800000, 'Blobs1796860800000');
INSERT INTO scheduler.migrations VALUES (3, 1797681600000, 'SchedulesAndFirings1797681600000');
INSERT INTO scheduler.migrations VALUES (4, 1797720000000, 'AddonBackups1797720000000');
INSERT INTO scheduler.migrations VALUES (5, 1797732000000, 'Receipts1797732000000');
INSERT INTO scheduler.migrations VALUES (6, 1797732060000, 'Retention1797732060000');
INSERT INTO scheduler.migrations VALUES (7, 1797732600000, 'DataFormat1797732600000');


INSERT INTO scheduler.progress VALUES ('9065474d-265d-58d6-b524-1eafd4542fad', '9d693d77-9e56-5bd5-94b6-4def81bffa10', '2999-01-01 08:00:00+00', 1, '2026-12-20 03:03:18.587+00', NULL, NULL, 'HRGfa63o5qW2Ak5EB0z7poNGiMq9phX9');


INSERT INTO scheduler.schedules VALUES ('9065474d-265d-58d6-b524-1eafd4542fad', '01a29167-40f7-71f5-b5ee-25851c260093', '9d693d77-9e56-5bd5-94b6-4def81bffa10', 'default', '{"name":"default","timing":{"rule":{"cron":"0 9 * * *"},"text":"every day at 9am","timezone":"Europe/Oslo","startAt":"2998-12-31T23:00:00.000Z","endAt":null},"enabled":true,"inputPayload":{},"maxConcurrent":null,"catchUp":"latest","anchor":"2026-12-20T03:03:18.288Z","since":"2026-12-20T03:03:18.527Z","organisationId":"01a29167-40f7-71f5-b5ee-25851c260093","workflowVersion":1,"isWorkflowEnabled":true,"promptsForTask":false,"id":"9065474d-265d-58d6-b524-1eafd4542fad","workflowId":"9d693d77-9e56-5bd5-94b6-4def81bffa10"}');


INSERT INTO scheduler.workflow_revisions VALUES ('9d693d77-9e56-5bd5-94b6-4def81bffa10', 3);


SELECT pg_catalog.setval('ai_gateway.migrations_id_seq', 6, true);


SELECT pg_catalog.setval('config.migrations_id_seq', 10, true);


SELECT pg_catalog.setval('executor.migrations_id_seq', 12, true);


SELECT pg_catalog.setval('executor.signals_id_seq', 2, true);


SELECT pg_catalog.setval('ingress.deployment_changes', 19, true);


SELECT pg_catalog.setval('ingress.migrations_id_seq', 11, true);


SELECT pg_catalog.setval('scheduler.migrations_id_seq', 7, true);


ALTER TABLE ONLY ai_gateway.migrations
    ADD CONSTRAINT "PK_8c82d7f526340ab734260ea46be" PRIMARY KEY (id);


ALTER TABLE ONLY ai_gateway.agents
    ADD CONSTRAINT agents_pkey PRIMARY KEY (organisation_id, name);


ALTER TABLE ONLY ai_gateway.blob_chunks
    ADD CONSTRAINT blob_chunks_pkey PRIMARY KEY (blob_id, "position");


ALTER TABLE ONLY ai_gateway.blobs
    ADD CONSTRAINT blobs_pkey PRIMARY KEY (id);


ALTER TABLE ONLY ai_gateway.events
    ADD CONSTRAINT events_pkey PRIMARY KEY (stream_type, stream_id, version);


ALTER TABLE ONLY ai_gateway.key_limits
    ADD CONSTRAINT key_limits_pkey PRIMARY KEY (key_id);


ALTER TABLE ONLY ai_gateway.key_meters
    ADD CONSTRAINT key_meters_pkey PRIMARY KEY (key_id);


ALTER TABLE ONLY ai_gateway.llm_configs
    ADD CONSTRAINT llm_configs_pkey PRIMARY KEY (organisation_id, name);


ALTER TABLE ONLY ai_gateway.outbox
    ADD CONSTRAINT outbox_pkey PRIMARY KEY (id);


ALTER TABLE ONLY ai_gateway.prompts
    ADD CONSTRAINT prompts_pkey PRIMARY KEY (id);


ALTER TABLE ONLY ai_gateway.teams
    ADD CONSTRAINT teams_pkey PRIMARY KEY (organisation_id, name);


ALTER TABLE ONLY ai_gateway.unreceived
    ADD CONSTRAINT unreceived_pkey PRIMARY KEY (id);


ALTER TABLE ONLY ai_gateway.usage_totals
    ADD CONSTRAINT usage_totals_pkey PRIMARY KEY (stream_id, line);


ALTER TABLE ONLY config.migrations
    ADD CONSTRAINT "PK_8c82d7f526340ab734260ea46be" PRIMARY KEY (id);


ALTER TABLE ONLY config.addon_backups
    ADD CONSTRAINT addon_backups_pkey PRIMARY KEY (id);


ALTER TABLE ONLY config.addons
    ADD CONSTRAINT addons_pkey PRIMARY KEY (id);


ALTER TABLE ONLY config.api_keys
    ADD CONSTRAINT api_keys_hash_key UNIQUE (hash);


ALTER TABLE ONLY config.api_keys
    ADD CONSTRAINT api_keys_pkey PRIMARY KEY (id);


ALTER TABLE ONLY config.app_grants
    ADD CONSTRAINT app_grants_pkey PRIMARY KEY (hash);


ALTER TABLE ONLY config.app_vitals
    ADD CONSTRAINT app_vitals_pkey PRIMARY KEY (app_id);


ALTER TABLE ONLY config.apps
    ADD CONSTRAINT apps_organisation_id_name_key_key UNIQUE (organisation_id, name_key);


ALTER TABLE ONLY config.apps
    ADD CONSTRAINT apps_pkey PRIMARY KEY (id);


ALTER TABLE ONLY config.audit_log
    ADD CONSTRAINT audit_log_pkey PRIMARY KEY (organisation_id, id);


ALTER TABLE ONLY config.blob_chunks
    ADD CONSTRAINT blob_chunks_pkey PRIMARY KEY (blob_id, "position");


ALTER TABLE ONLY config.blobs
    ADD CONSTRAINT blobs_pkey PRIMARY KEY (id);


ALTER TABLE ONLY config.events
    ADD CONSTRAINT events_pkey PRIMARY KEY (stream_type, stream_id, version);


ALTER TABLE ONLY config.oidc_identities
    ADD CONSTRAINT oidc_identities_pkey PRIMARY KEY (user_id, issuer);


ALTER TABLE ONLY config.organisations
    ADD CONSTRAINT organisations_name_key UNIQUE (name);


ALTER TABLE ONLY config.organisations
    ADD CONSTRAINT organisations_pkey PRIMARY KEY (id);


ALTER TABLE ONLY config.outbox
    ADD CONSTRAINT outbox_pkey PRIMARY KEY (id);


ALTER TABLE ONLY config.password_links
    ADD CONSTRAINT password_links_pkey PRIMARY KEY (user_id);


ALTER TABLE ONLY config.password_links
    ADD CONSTRAINT password_links_token_hash_key UNIQUE (token_hash);


ALTER TABLE ONLY config.passwords
    ADD CONSTRAINT passwords_pkey PRIMARY KEY (user_id);


ALTER TABLE ONLY config.secret_values
    ADD CONSTRAINT secret_values_pkey PRIMARY KEY (organisation_id, name);


ALTER TABLE ONLY config.secrets
    ADD CONSTRAINT secrets_pkey PRIMARY KEY (organisation_id, name);


ALTER TABLE ONLY config.sessions
    ADD CONSTRAINT sessions_pkey PRIMARY KEY (id);


ALTER TABLE ONLY config.sessions
    ADD CONSTRAINT sessions_token_hash_key UNIQUE (token_hash);


ALTER TABLE ONLY config.sign_in_attempts
    ADD CONSTRAINT sign_in_attempts_pkey PRIMARY KEY (subject);


ALTER TABLE ONLY config.unreceived
    ADD CONSTRAINT unreceived_pkey PRIMARY KEY (id);


ALTER TABLE ONLY config.users
    ADD CONSTRAINT users_pkey PRIMARY KEY (id);


ALTER TABLE ONLY config.variables
    ADD CONSTRAINT variables_pkey PRIMARY KEY (organisation_id, name);


ALTER TABLE ONLY config.worker_credentials
    ADD CONSTRAINT worker_credentials_pkey PRIMARY KEY (id);


ALTER TABLE ONLY executor.migrations
    ADD CONSTRAINT "PK_8c82d7f526340ab734260ea46be" PRIMARY KEY (id);


ALTER TABLE ONLY executor.blob_chunks
    ADD CONSTRAINT blob_chunks_pkey PRIMARY KEY (blob_id, "position");


ALTER TABLE ONLY executor.blob_uses
    ADD CONSTRAINT blob_uses_pkey PRIMARY KEY (stream_id, path);


ALTER TABLE ONLY executor.blobs
    ADD CONSTRAINT blobs_pkey PRIMARY KEY (id);


ALTER TABLE ONLY executor.events
    ADD CONSTRAINT events_pkey PRIMARY KEY (stream_type, stream_id, version);


ALTER TABLE ONLY executor.leases
    ADD CONSTRAINT leases_pkey PRIMARY KEY (holder);


ALTER TABLE ONLY executor.open_approvals
    ADD CONSTRAINT open_approvals_pkey PRIMARY KEY (id);


ALTER TABLE ONLY executor.outbox
    ADD CONSTRAINT outbox_pkey PRIMARY KEY (id);


ALTER TABLE ONLY executor.pruned_runs
    ADD CONSTRAINT pruned_runs_pkey PRIMARY KEY (id);


ALTER TABLE ONLY executor.pruned_through
    ADD CONSTRAINT pruned_through_pkey PRIMARY KEY (is_only_row);


ALTER TABLE ONLY executor.released_blobs
    ADD CONSTRAINT released_blobs_pkey PRIMARY KEY (path, organisation_id);


ALTER TABLE ONLY executor.run_approvals
    ADD CONSTRAINT run_approvals_pkey PRIMARY KEY (run_id, id);


ALTER TABLE ONLY executor.runs
    ADD CONSTRAINT runs_pkey PRIMARY KEY (id);


ALTER TABLE ONLY executor.signals
    ADD CONSTRAINT signals_pkey PRIMARY KEY (id);


ALTER TABLE ONLY executor.signing_keys
    ADD CONSTRAINT signing_keys_pkey PRIMARY KEY (purpose);


ALTER TABLE ONLY executor.unreceived
    ADD CONSTRAINT unreceived_pkey PRIMARY KEY (id);


ALTER TABLE ONLY executor.worker_jobs
    ADD CONSTRAINT worker_jobs_pkey PRIMARY KEY (id);


ALTER TABLE ONLY executor.worker_jobs
    ADD CONSTRAINT worker_jobs_token_key UNIQUE (token);


ALTER TABLE ONLY executor.workflows
    ADD CONSTRAINT workflows_pkey PRIMARY KEY (id);


ALTER TABLE ONLY ingress.migrations
    ADD CONSTRAINT "PK_8c82d7f526340ab734260ea46be" PRIMARY KEY (id);


ALTER TABLE ONLY ingress.accepted_deliveries
    ADD CONSTRAINT accepted_deliveries_pkey PRIMARY KEY (workflow_id, received_at, run_id);


ALTER TABLE ONLY ingress.blob_chunks
    ADD CONSTRAINT blob_chunks_pkey PRIMARY KEY (blob_id, "position");


ALTER TABLE ONLY ingress.blob_uses
    ADD CONSTRAINT blob_uses_pkey PRIMARY KEY (stream_id, path);


ALTER TABLE ONLY ingress.blobs
    ADD CONSTRAINT blobs_pkey PRIMARY KEY (id);


ALTER TABLE ONLY ingress.chat_turns
    ADD CONSTRAINT chat_turns_pkey PRIMARY KEY (run_id);


ALTER TABLE ONLY ingress.chat_turns
    ADD CONSTRAINT chat_turns_session_position_key UNIQUE (session, "position");


ALTER TABLE ONLY ingress.deployments
    ADD CONSTRAINT deployments_change_number_key UNIQUE (change_number);


ALTER TABLE ONLY ingress.deployments
    ADD CONSTRAINT deployments_pkey PRIMARY KEY (workflow_id);


ALTER TABLE ONLY ingress.events
    ADD CONSTRAINT events_pkey PRIMARY KEY (stream_type, stream_id, version);


ALTER TABLE ONLY ingress.form_notifications
    ADD CONSTRAINT form_notifications_pkey PRIMARY KEY (run_id);


ALTER TABLE ONLY ingress.forwarding_token
    ADD CONSTRAINT forwarding_token_pkey PRIMARY KEY (is_only_row);


ALTER TABLE ONLY ingress.listeners
    ADD CONSTRAINT listeners_pkey PRIMARY KEY (workflow_id);


ALTER TABLE ONLY ingress.outbox
    ADD CONSTRAINT outbox_pkey PRIMARY KEY (id);


ALTER TABLE ONLY ingress.poll_requests
    ADD CONSTRAINT poll_requests_pkey PRIMARY KEY (id);


ALTER TABLE ONLY ingress.pruned_successes
    ADD CONSTRAINT pruned_successes_pkey PRIMARY KEY (workflow_id);


ALTER TABLE ONLY ingress.rate_counters
    ADD CONSTRAINT rate_counters_pkey PRIMARY KEY (workflow_id, caller, seconds);


ALTER TABLE ONLY ingress.replicas
    ADD CONSTRAINT replicas_pkey PRIMARY KEY (address);


ALTER TABLE ONLY ingress.reservations
    ADD CONSTRAINT reservations_pkey PRIMARY KEY (workflow_id, route);


ALTER TABLE ONLY ingress.unaccepted_deliveries
    ADD CONSTRAINT unaccepted_deliveries_pkey PRIMARY KEY (workflow_id, received_at, id);


ALTER TABLE ONLY ingress.unreceived
    ADD CONSTRAINT unreceived_pkey PRIMARY KEY (id);


ALTER TABLE ONLY scheduler.migrations
    ADD CONSTRAINT "PK_8c82d7f526340ab734260ea46be" PRIMARY KEY (id);


ALTER TABLE ONLY scheduler.backup_plans
    ADD CONSTRAINT backup_plans_pkey PRIMARY KEY (addon_id);


ALTER TABLE ONLY scheduler.blob_chunks
    ADD CONSTRAINT blob_chunks_pkey PRIMARY KEY (blob_id, "position");


ALTER TABLE ONLY scheduler.blobs
    ADD CONSTRAINT blobs_pkey PRIMARY KEY (id);


ALTER TABLE ONLY scheduler.events
    ADD CONSTRAINT events_pkey PRIMARY KEY (stream_type, stream_id, version);


ALTER TABLE ONLY scheduler.firings
    ADD CONSTRAINT firings_pkey PRIMARY KEY (schedule_id, scheduled_time, id);


ALTER TABLE ONLY scheduler.outbox
    ADD CONSTRAINT outbox_pkey PRIMARY KEY (id);


ALTER TABLE ONLY scheduler.progress
    ADD CONSTRAINT progress_pkey PRIMARY KEY (schedule_id);


ALTER TABLE ONLY scheduler.pruned_slots
    ADD CONSTRAINT pruned_slots_pkey PRIMARY KEY (schedule_id);


ALTER TABLE ONLY scheduler.schedules
    ADD CONSTRAINT schedules_pkey PRIMARY KEY (id);


ALTER TABLE ONLY scheduler.unreceived
    ADD CONSTRAINT unreceived_pkey PRIMARY KEY (id);


ALTER TABLE ONLY scheduler.workflow_revisions
    ADD CONSTRAINT workflow_revisions_pkey PRIMARY KEY (workflow_id);


CREATE INDEX agents_organisation_id_team_idx ON ai_gateway.agents USING btree (organisation_id, team);


CREATE INDEX outbox_by_due_time ON ai_gateway.outbox USING btree (due_at);


CREATE INDEX prompts_by_age ON ai_gateway.prompts USING btree (at);


CREATE INDEX prompts_by_organisation ON ai_gateway.prompts USING btree (organisation_id, id);


CREATE INDEX unfinished_blobs ON ai_gateway.blobs USING btree (written_at) WHERE (size IS NULL);


CREATE INDEX unreceived_by_due_time ON ai_gateway.unreceived USING btree (due_at);


CREATE INDEX usage_totals_by_hour ON ai_gateway.usage_totals USING btree (organisation_id, hour);


CREATE INDEX usage_totals_by_run ON ai_gateway.usage_totals USING btree (run_id) WHERE (run_id IS NOT NULL);


CREATE INDEX addon_backups_addon_id_name_idx ON config.addon_backups USING btree (addon_id, name);


CREATE INDEX addons_organisation_id_label_key_idx ON config.addons USING btree (organisation_id, label_key);


CREATE INDEX api_keys_organisation_id_id_idx ON config.api_keys USING btree (organisation_id, id);


CREATE INDEX app_grants_session_id_idx ON config.app_grants USING btree (session_id);


CREATE INDEX oidc_identities_issuer_subject_idx ON config.oidc_identities USING btree (issuer, subject);


CREATE INDEX outbox_by_due_time ON config.outbox USING btree (due_at);


CREATE INDEX secret_values_master_key_id_idx ON config.secret_values USING btree (master_key_id);


CREATE INDEX sessions_organisation_id_id_idx ON config.sessions USING btree (organisation_id, id);


CREATE INDEX sessions_user_id_idx ON config.sessions USING btree (user_id);


CREATE INDEX unfinished_blobs ON config.blobs USING btree (written_at) WHERE (size IS NULL);


CREATE INDEX unreceived_by_due_time ON config.unreceived USING btree (due_at);


CREATE INDEX users_email_idx ON config.users USING btree (email);


CREATE INDEX users_organisation_id_id_idx ON config.users USING btree (organisation_id, id);


CREATE INDEX worker_credentials_organisation_id_id_idx ON config.worker_credentials USING btree (organisation_id, id);


CREATE INDEX blob_uses_by_blob ON executor.blob_uses USING btree (path, organisation_id);


CREATE INDEX open_approvals_by_organisation ON executor.open_approvals USING btree (organisation_id, requested_at, id);


CREATE INDEX outbox_by_due_time ON executor.outbox USING btree (due_at);


CREATE INDEX runs_asleep ON executor.runs USING btree (wake_at) WHERE ((holder IS NULL) AND (wake_at IS NOT NULL));


CREATE INDEX runs_by_any_parent ON executor.runs USING btree (parent_id) WHERE (parent_id IS NOT NULL);


CREATE INDEX runs_by_organisation ON executor.runs USING btree (organisation_id, created_at, id);


CREATE INDEX runs_by_organisation_status ON executor.runs USING btree (organisation_id, status, created_at, id) WHERE (status <> 'succeeded'::text);


CREATE INDEX runs_by_parent ON executor.runs USING btree (parent_id) WHERE ((parent_id IS NOT NULL) AND (finished_at IS NULL));


CREATE INDEX runs_by_status ON executor.runs USING btree (status, workflow_id, created_at, id) WHERE (status <> 'succeeded'::text);


CREATE INDEX runs_by_workflow ON executor.runs USING btree (workflow_id, created_at, id);


CREATE INDEX runs_held ON executor.runs USING btree (holder) WHERE (holder IS NOT NULL);


CREATE INDEX runs_of_drafts ON executor.runs USING btree (organisation_id, created_at, id) WHERE (workflow_version = 0);


CREATE INDEX unfinished_blobs ON executor.blobs USING btree (written_at) WHERE (size IS NULL);


CREATE INDEX unreceived_by_due_time ON executor.unreceived USING btree (due_at);


CREATE INDEX worker_jobs_by_run ON executor.worker_jobs USING btree (run_id);


CREATE INDEX worker_jobs_open ON executor.worker_jobs USING btree (organisation_id, addon) WHERE (status = ANY (ARRAY['ordered'::text, 'sent'::text]));


CREATE INDEX workflows_by_name ON executor.workflows USING btree (organisation_id, name);


CREATE INDEX workflows_by_tool_name ON executor.workflows USING btree (organisation_id, tool_name) WHERE (tool_name IS NOT NULL);


CREATE INDEX blob_uses_by_blob ON ingress.blob_uses USING btree (path, organisation_id);


CREATE INDEX chat_turns_to_ask_about ON ingress.chat_turns USING btree (ask_at) WHERE (state = 'running'::text);


CREATE INDEX form_notifications_by_due_time ON ingress.form_notifications USING btree (due_at);


CREATE INDEX outbox_by_due_time ON ingress.outbox USING btree (due_at);


CREATE INDEX unaccepted_deliveries_with_input ON ingress.unaccepted_deliveries USING btree (received_at) WHERE (kept_input IS NOT NULL);


CREATE INDEX unfinished_blobs ON ingress.blobs USING btree (written_at) WHERE (size IS NULL);


CREATE INDEX unreceived_by_due_time ON ingress.unreceived USING btree (due_at);


CREATE INDEX backup_plans_by_next_slot ON scheduler.backup_plans USING btree (next_at);


CREATE INDEX missed_slots ON scheduler.firings USING btree (scheduled_time) WHERE (fired_at IS NULL);


CREATE INDEX outbox_by_due_time ON scheduler.outbox USING btree (due_at);


CREATE INDEX progress_by_next_slot ON scheduler.progress USING btree (next_at);


CREATE INDEX schedules_by_workflow ON scheduler.schedules USING btree (organisation_id, workflow_id, name);


CREATE INDEX unfinished_blobs ON scheduler.blobs USING btree (written_at) WHERE (size IS NULL);


CREATE INDEX unreceived_by_due_time ON scheduler.unreceived USING btree (due_at);


ALTER TABLE ONLY ai_gateway.blob_chunks
    ADD CONSTRAINT blob_chunks_blob_id_fkey FOREIGN KEY (blob_id) REFERENCES ai_gateway.blobs(id) ON DELETE CASCADE;


ALTER TABLE ONLY config.app_grants
    ADD CONSTRAINT app_grants_session_id_fkey FOREIGN KEY (session_id) REFERENCES config.sessions(id) ON DELETE CASCADE;


ALTER TABLE ONLY config.blob_chunks
    ADD CONSTRAINT blob_chunks_blob_id_fkey FOREIGN KEY (blob_id) REFERENCES config.blobs(id) ON DELETE CASCADE;


ALTER TABLE ONLY executor.blob_chunks
    ADD CONSTRAINT blob_chunks_blob_id_fkey FOREIGN KEY (blob_id) REFERENCES executor.blobs(id) ON DELETE CASCADE;


ALTER TABLE ONLY ingress.blob_chunks
    ADD CONSTRAINT blob_chunks_blob_id_fkey FOREIGN KEY (blob_id) REFERENCES ingress.blobs(id) ON DELETE CASCADE;


ALTER TABLE ONLY scheduler.blob_chunks
    ADD CONSTRAINT blob_chunks_blob_id_fkey FOREIGN KEY (blob_id) REFERENCES scheduler.blobs(id) ON DELETE CASCADE;


