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


INSERT INTO ai_gateway.agents VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 'adder', 'sums', NULL, '{"name":"adder","version":1,"team":"sums","llm":null,"instructions":"Be exact.","tools":["double"],"maxTurns":10,"temperature":null,"maxTokens":null,"compaction":{"preset":"balanced"},"createdAt":"2026-12-20T02:20:05.143Z","updatedAt":"2026-12-20T02:20:05.143Z"}');


INSERT INTO ai_gateway.data_format VALUES (1);


INSERT INTO ai_gateway.events VALUES ('01a2913f-b710-7515-a934-452061b4aaab', 1, 1, 'key-limits', 'KeyLimitsSet', '{"type":"KeyLimitsSet","at":"2026-12-20T02:20:01.829Z","by":{"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba"},"limits":{"requestsPerMinute":null,"tokensPerMinute":null,"tokensPerDay":null,"tokensPerMonth":null,"tokensTotal":1000}}');
INSERT INTO ai_gateway.events VALUES ('894df07f-be90-5f7e-bc5f-3dc16b2be377', 1, 1, 'llm-config', 'EntrySet', '{"type":"EntrySet","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","name":"main","at":"2026-12-20T02:20:04.642Z","by":{"userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba"},"settings":{"model":"small","provider":"openai","baseUrl":"http://127.0.0.1:41841/v1","passthrough":false,"timeoutSeconds":120,"retries":2,"fallbacks":[],"logPrompts":false,"credential":null,"contextWindow":32768,"maxOutputTokens":null}}');
INSERT INTO ai_gateway.events VALUES ('5b143bd1-104d-5b8c-af18-9ed5a22ff50f', 1, 1, 'team', 'EntrySet', '{"type":"EntrySet","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","name":"sums","at":"2026-12-20T02:20:04.975Z","by":{"userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba"},"settings":{"llm":"main"}}');
INSERT INTO ai_gateway.events VALUES ('eb415190-3c49-58fd-871c-2d7ff3ac078d', 1, 1, 'agent', 'EntrySet', '{"type":"EntrySet","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","name":"adder","at":"2026-12-20T02:20:05.143Z","by":{"userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba"},"settings":{"team":"sums","llm":null,"instructions":"Be exact.","tools":["double"],"maxTurns":10,"temperature":null,"maxTokens":null,"compaction":{"preset":"balanced"}}}');
INSERT INTO ai_gateway.events VALUES ('01a2913f-cdc0-7350-988d-1b1c2eec5589', 1, 1, 'usage', 'UsageRecorded', '{"type":"UsageRecorded","at":"2026-12-20T02:20:07.488Z","tallies":[{"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","keyId":null,"runId":"01a2913f-c7d4-7341-99e2-56e8f5fcbf38","model":"main","requests":1,"failedRequests":0,"promptTokens":10,"completionTokens":5,"estimatedTokens":0,"hour":"2026-12-20T02:00:00.000Z"}]}');
INSERT INTO ai_gateway.events VALUES ('01a2913f-cdc0-7350-988d-1b1c2eec5589', 2, 1, 'usage', 'UsageRecorded', '{"type":"UsageRecorded","at":"2026-12-20T02:20:08.970Z","tallies":[{"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","keyId":null,"runId":"01a2913f-c7d4-7341-99e2-56e8f5fcbf38","model":"main","requests":1,"failedRequests":0,"promptTokens":10,"completionTokens":5,"estimatedTokens":0,"hour":"2026-12-20T02:00:00.000Z"}]}');


INSERT INTO ai_gateway.key_limits VALUES ('01a2913f-b710-7515-a934-452061b4aaab', '{"requestsPerMinute":null,"tokensPerMinute":null,"tokensPerDay":null,"tokensPerMonth":null,"tokensTotal":1000}');


INSERT INTO ai_gateway.key_meters VALUES ('01a2913f-b710-7515-a934-452061b4aaab', '{"minute":{"endsAt":0,"tokens":0,"requests":0},"day":{"endsAt":0,"tokens":0},"month":{"endsAt":0,"tokens":0},"total":0,"reservations":{}}');


INSERT INTO ai_gateway.llm_configs VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 'main', 'small', '{}', '{"name":"main","version":1,"model":"small","provider":"openai","baseUrl":"http://127.0.0.1:41841/v1","passthrough":false,"timeoutSeconds":120,"retries":2,"fallbacks":[],"logPrompts":false,"credential":null,"contextWindow":32768,"maxOutputTokens":null,"createdAt":"2026-12-20T02:20:04.642Z","updatedAt":"2026-12-20T02:20:04.642Z"}');


INSERT INTO ai_gateway.migrations VALUES (1, 1796083200000, 'EventStore1796083200000');
INSERT INTO ai_gateway.migrations VALUES (2, 1796860800000, 'Catalogue1796860800000');
INSERT INTO ai_gateway.migrations VALUES (3, 1796860800000, 'Blobs1796860800000');
INSERT INTO ai_gateway.migrations VALUES (4, 1796864400000, 'Usage1796864400000');
INSERT INTO ai_gateway.migrations VALUES (5, 1797732000000, 'Receipts1797732000000');
INSERT INTO ai_gateway.migrations VALUES (6, 1797732600000, 'DataFormat1797732600000');


INSERT INTO ai_gateway.teams VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 'sums', 'main', '{"name":"sums","version":1,"llm":"main","createdAt":"2026-12-20T02:20:04.975Z","updatedAt":"2026-12-20T02:20:04.975Z"}');


INSERT INTO ai_gateway.usage_totals VALUES ('01a2913f-cdc0-7350-988d-1b1c2eec5589', 0, '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '2026-12-20 02:00:00+00', NULL, '01a2913f-c7d4-7341-99e2-56e8f5fcbf38', 'main', 2, 0, 20, 10, 0);


INSERT INTO config.addons VALUES ('addon-qou0byd1qa77', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 'shop', 'on', 2, '2026-12-20 02:20:02.261+00', '{"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","id":"addon-qou0byd1qa77","type":"postgres","label":"Shop","description":"Orders","environment":"development","server":{"origin":"registered","host":"127.0.0.1","port":5432,"managementUrl":null},"backups":null,"connectionSetAt":"2026-12-20T02:20:02.261Z","phase":"on","plannedAt":"2026-12-20T02:20:02.261Z","createdAt":"2026-12-20T02:20:02.261Z","updatedAt":"2026-12-20T02:20:02.524Z"}');


INSERT INTO config.api_keys VALUES ('01a2913f-9552-7612-8247-f3aba6d121ba', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '01a2913f-9533-7753-ac28-7d604c7da364', 'WARREN_ADMIN_KEY', '16fb25eed69ec9e95f4cd1a1413a92606d7999714d207584aabcf6bedddb0818', NULL, 'owner', NULL, '2026-12-20 02:19:53.042+00', NULL);
INSERT INTO config.api_keys VALUES ('01a2913f-abe9-703d-81e1-560c56701fa6', '01a2913f-abe3-75ce-8c4f-7681b6827164', '01a2913f-abe3-75ce-8c4f-7a5f7ac06b72', 'First key', 'cbc39b57a9efcaf57f0efbec2a046cd32cef0cbee8b53f4a74ba03a5876b6b6d', 'wrn_eb883f2a', 'owner', NULL, '2026-12-20 02:19:58.825+00', NULL);
INSERT INTO config.api_keys VALUES ('01a2913f-b710-7515-a934-452061b4aaab', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '01a2913f-9533-7753-ac28-7d604c7da364', 'caller', '0ab682c74a2d065537b70a778f798172af575cb0e662e36e5d28591544e4c28c', 'wrn_3b813dd0', 'owner', NULL, '2026-12-20 02:20:01.68+00', NULL);
INSERT INTO config.api_keys VALUES ('01a2913f-bbdf-71f1-b6b4-b20efc8a1321', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '01a2913f-9533-7753-ac28-7d604c7da364', 'App board', '6d16adcfbdab885bed764295a427d2411e70e14627316ad3b464e8f403c902d9', 'wrn_5ae94614', 'user', '{ai-gateway:inference}', '2026-12-20 02:20:02.911+00', NULL);


INSERT INTO config.app_vitals VALUES ('app-jv049v9ngf8v', '2026-12-20 02:20:33.123+00', NULL);


INSERT INTO config.apps VALUES ('app-jv049v9ngf8v', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 'board', '{"id":"app-jv049v9ngf8v","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","name":"board","makerId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-bbdf-71f1-b6b4-b20efc8a1321","access":"members","host":"http://warren.example.com","createdAt":"2026-12-20T02:20:02.929Z","updatedAt":"2026-12-20T02:20:03.801Z","addons":["addon-qou0byd1qa77"],"hasPendingChanges":false,"revisions":[],"localRun":null,"isDeleted":false}');


INSERT INTO config.audit_log VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '01a2913f-94e8-708a-b20d-65e9620031de', '2026-12-20 02:19:52.936+00', NULL, 'organisation.created', 'default', '{"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5"}', NULL);
INSERT INTO config.audit_log VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '01a2913f-9533-7753-ac28-8254f88f5fdb', '2026-12-20 02:19:53.011+00', NULL, 'user.added', 'admin@localhost', '{"userId":"01a2913f-9533-7753-ac28-7d604c7da364","name":null,"role":"owner"}', NULL);
INSERT INTO config.audit_log VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '01a2913f-9552-7612-8247-f67e18fbed36', '2026-12-20 02:19:53.042+00', NULL, 'key.created', 'WARREN_ADMIN_KEY', '{"keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","userId":"01a2913f-9533-7753-ac28-7d604c7da364","scopes":null,"expiresAt":null}', NULL);
INSERT INTO config.audit_log VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '01a2913f-a818-7541-8034-df2ba21c64c7', '2026-12-20 02:19:57.849+00', NULL, 'password-link.created', 'admin@localhost', '{"userId":"01a2913f-9533-7753-ac28-7d604c7da364"}', NULL);
INSERT INTO config.audit_log VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '01a2913f-a985-74b6-9578-97c4cedcf52a', '2026-12-20 02:19:58.213+00', '{"userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"}', 'secret.set', 'SIGNING', '{}', 'a0438b43-1926-4e4e-8774-e1eedb5be35f');
INSERT INTO config.audit_log VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '01a2913f-aaa4-77c4-a858-bfd2b4ceb99a', '2026-12-20 02:19:58.5+00', '{"userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"}', 'secret.set', 'SIGNING', '{}', 'd9fe517c-ea29-46c0-a3a3-303aac5d98b4');
INSERT INTO config.audit_log VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '01a2913f-ab2d-7123-9bfd-5886574793e3', '2026-12-20 02:19:58.637+00', '{"userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"}', 'variable.set', 'REGION', '{}', '4c5d2b34-1c7a-489c-b894-62cebb64ec19');
INSERT INTO config.audit_log VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '01a2913f-ab78-7721-b56c-9b77b2d6b4be', '2026-12-20 02:19:58.712+00', '{"userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"}', 'secret.set', 'GONE', '{}', '01e80270-31b7-48a3-aacb-156557d0e381');
INSERT INTO config.audit_log VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '01a2913f-ab90-73de-a26b-72c81f36902c', '2026-12-20 02:19:58.736+00', '{"userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"}', 'secret.deleted', 'GONE', '{}', 'a35fb8a2-49f4-4949-bab4-d822f28382bd');
INSERT INTO config.audit_log VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '01a2913f-abad-737e-8526-67507f21de82', '2026-12-20 02:19:58.765+00', '{"userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"}', 'variable.set', 'GONE', '{}', '1b8d8c49-426d-4acb-9a10-3302522f3732');
INSERT INTO config.audit_log VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '01a2913f-abcd-76f8-92db-d1619a0c98a9', '2026-12-20 02:19:58.797+00', '{"userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"}', 'variable.deleted', 'GONE', '{}', 'ae7420fe-c316-4bb9-9466-c343a2625cae');
INSERT INTO config.audit_log VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '01a2913f-abe3-75ce-8c4f-7cd1a8edcb4d', '2026-12-20 02:19:58.819+00', '{"userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"}', 'organisation.created', 'Other', '{"organisationId":"01a2913f-abe3-75ce-8c4f-7681b6827164"}', '0f966c2b-3fb7-430e-bf0c-e693d80e23d9');
INSERT INTO config.audit_log VALUES ('01a2913f-abe3-75ce-8c4f-7681b6827164', '01a2913f-abe5-7574-a378-740938797e2b', '2026-12-20 02:19:58.821+00', '{"userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"}', 'user.added', 'other@example.com', '{"userId":"01a2913f-abe3-75ce-8c4f-7a5f7ac06b72","name":null,"role":"owner"}', '0f966c2b-3fb7-430e-bf0c-e693d80e23d9');
INSERT INTO config.audit_log VALUES ('01a2913f-abe3-75ce-8c4f-7681b6827164', '01a2913f-abe9-703d-81e1-5b77d9c8139c', '2026-12-20 02:19:58.825+00', '{"userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"}', 'key.created', 'First key', '{"keyId":"01a2913f-abe9-703d-81e1-560c56701fa6","userId":"01a2913f-abe3-75ce-8c4f-7a5f7ac06b72","scopes":null,"expiresAt":null}', '0f966c2b-3fb7-430e-bf0c-e693d80e23d9');
INSERT INTO config.audit_log VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '01a2913f-ac20-77a4-8f38-4051cf7e3216', '2026-12-20 02:19:58.88+00', '{"userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"}', 'user.added', 'gone@example.com', '{"userId":"01a2913f-ac1c-70ff-b725-c8c253bb34c4","name":null,"role":"user"}', 'f3a50d09-c0b0-4593-84cc-429791743910');
INSERT INTO config.audit_log VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '01a2913f-ac53-74c8-be7a-e18a970846ee', '2026-12-20 02:19:58.931+00', '{"userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"}', 'user.removed', 'gone@example.com', '{"userId":"01a2913f-ac1c-70ff-b725-c8c253bb34c4"}', '3843d071-5db7-4f97-be1c-cd2c818a6f66');
INSERT INTO config.audit_log VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '01a2913f-ad11-7274-90af-a2f378e4ceee', '2026-12-20 02:19:59.121+00', '{"userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"}', 'user.added', 'user@example.com', '{"userId":"01a2913f-ad0a-754b-984a-8c5871a0e17d","name":null,"role":"viewer"}', '78c50f77-1037-470a-9743-b5f148b4e4fa');
INSERT INTO config.audit_log VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '01a2913f-ad5f-76a4-9adb-e9c0a1a2a860', '2026-12-20 02:19:59.199+00', '{"userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"}', 'user.changed', 'user@example.com', '{"userId":"01a2913f-ad0a-754b-984a-8c5871a0e17d","name":null,"role":"admin"}', '8dfcdc7c-6276-45a8-bd02-75a803aa9c37');
INSERT INTO config.audit_log VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '01a2913f-adcf-760a-bcb4-362bc331df8b', '2026-12-20 02:19:59.311+00', '{"userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"}', 'password-link.created', 'user@example.com', '{"userId":"01a2913f-ad0a-754b-984a-8c5871a0e17d"}', '4059bac4-8976-4218-abec-46f72b1752a1');
INSERT INTO config.audit_log VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '01a2913f-b53f-7541-a962-17ca9c99ec0b', '2026-12-20 02:20:01.215+00', '{"userId":"01a2913f-ad0a-754b-984a-8c5871a0e17d","keyId":"01a2913f-b4d0-7598-a87e-828c9e4a7f7e","email":"user@example.com"}', 'password.set', 'user@example.com', '{"userId":"01a2913f-ad0a-754b-984a-8c5871a0e17d"}', 'd8522162-ac41-45be-ad70-89471abe48c5');
INSERT INTO config.audit_log VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '01a2913f-b56a-733e-ab6b-f019f7fb4bea', '2026-12-20 02:20:01.258+00', '{"userId":"01a2913f-ad0a-754b-984a-8c5871a0e17d","keyId":"01a2913f-b4d0-7598-a87e-828c9e4a7f7e","email":"user@example.com"}', 'session.started', 'user@example.com', '{"userId":"01a2913f-ad0a-754b-984a-8c5871a0e17d","sessionId":"01a2913f-b4d0-7598-a87e-828c9e4a7f7e"}', 'd8522162-ac41-45be-ad70-89471abe48c5');
INSERT INTO config.audit_log VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '01a2913f-b710-7515-a934-4ae08f36e35c', '2026-12-20 02:20:01.68+00', '{"userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"}', 'key.created', 'caller', '{"keyId":"01a2913f-b710-7515-a934-452061b4aaab","userId":"01a2913f-9533-7753-ac28-7d604c7da364","scopes":null,"expiresAt":null}', '045e114b-fd42-4ab2-b9bf-0d837fa7c78d');
INSERT INTO config.audit_log VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '01a2913f-b89d-741f-9d5e-f80d4cfe4752', '2026-12-20 02:20:02.077+00', '{"userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"}', 'key.created', 'revoked', '{"keyId":"01a2913f-b89d-741f-9d5e-f493667fa4d3","userId":"01a2913f-9533-7753-ac28-7d604c7da364","scopes":null,"expiresAt":null}', '52e321ae-950b-4b89-91fa-6e64e870e29c');
INSERT INTO config.audit_log VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '01a2913f-b8cd-73dd-9817-623c287dcad0', '2026-12-20 02:20:02.125+00', '{"userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"}', 'key.revoked', 'revoked', '{"keyId":"01a2913f-b89d-741f-9d5e-f493667fa4d3","userId":"01a2913f-9533-7753-ac28-7d604c7da364"}', '337f7b29-4e01-4cad-aecc-5ec5904f7477');
INSERT INTO config.audit_log VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '01a2913f-b955-7430-9273-c5763bd9703f', '2026-12-20 02:20:02.261+00', '{"userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"}', 'addon.created', 'addon-qou0byd1qa77', '{"label":"Shop","type":"postgres","origin":"registered"}', 'a296926f-da57-4008-9945-8362f94f3912');
INSERT INTO config.audit_log VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '01a2913f-ba5c-73fe-aac1-d2ab43fa7756', '2026-12-20 02:20:02.524+00', '{"userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"}', 'addon.changed', 'addon-qou0byd1qa77', '{"changed":["description"]}', 'c96326f8-7196-4572-be64-2b6464af1015');
INSERT INTO config.audit_log VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '01a2913f-bbdf-71f1-b6b4-b467d9faa839', '2026-12-20 02:20:02.911+00', '{"userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"}', 'key.created', 'App board', '{"keyId":"01a2913f-bbdf-71f1-b6b4-b20efc8a1321","userId":"01a2913f-9533-7753-ac28-7d604c7da364","scopes":["ai-gateway:inference"],"expiresAt":null}', '4b1119c9-956e-4c9b-83c0-a2d9e28437a2');
INSERT INTO config.audit_log VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '01a2913f-bbf1-747d-8415-5457f5be81c6', '2026-12-20 02:20:02.929+00', '{"userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"}', 'app.created', 'board', '{"appId":"app-jv049v9ngf8v","keyId":"01a2913f-bbdf-71f1-b6b4-b20efc8a1321"}', '4b1119c9-956e-4c9b-83c0-a2d9e28437a2');
INSERT INTO config.audit_log VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '01a2913f-bca1-77b9-8f34-f7f74a015417', '2026-12-20 02:20:03.105+00', '{"userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"}', 'app.run-locally', 'board', '{"appId":"app-jv049v9ngf8v","target":"http://127.0.0.1:41841","addons":[],"shown":"STRONGLY_SERVICES"}', '4b1119c9-956e-4c9b-83c0-a2d9e28437a2');
INSERT INTO config.audit_log VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '01a2913f-bdfc-7419-8d8b-becf5eac26bb', '2026-12-20 02:20:03.453+00', '{"userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"}', 'app.configured', 'board', '{"appId":"app-jv049v9ngf8v","set":["TITLE","TOKEN"],"unset":[],"addons":["addon-qou0byd1qa77"]}', '70b79680-92c7-4de7-945c-5aa736d491a2');


INSERT INTO config.data_format VALUES (1);


INSERT INTO config.events VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 1, 1, 'organisation', 'OrganisationCreated', '{"type":"OrganisationCreated","stamp":{"id":"01a2913f-94e8-708a-b20d-65e9620031de","at":"2026-12-20T02:19:52.936Z","by":null,"requestId":null},"name":"default","isFirst":true}');
INSERT INTO config.events VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 2, 1, 'organisation', 'UserAdded', '{"type":"UserAdded","stamp":{"id":"01a2913f-9533-7753-ac28-8254f88f5fdb","at":"2026-12-20T02:19:53.011Z","by":null,"requestId":null},"userId":"01a2913f-9533-7753-ac28-7d604c7da364","email":"admin@localhost","name":null,"role":"owner"}');
INSERT INTO config.events VALUES ('01a2913f-9552-7612-8247-f3aba6d121ba', 1, 1, 'key', 'KeyIssued', '{"type":"KeyIssued","stamp":{"id":"01a2913f-9552-7612-8247-f67e18fbed36","at":"2026-12-20T02:19:53.042Z","by":null,"requestId":null},"terms":{"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","userId":"01a2913f-9533-7753-ac28-7d604c7da364","name":"WARREN_ADMIN_KEY","hash":"16fb25eed69ec9e95f4cd1a1413a92606d7999714d207584aabcf6bedddb0818","prefix":null,"highestRole":"owner","scopes":null,"expiresAt":null}}');
INSERT INTO config.events VALUES ('00000000-0000-0000-0000-000000000000', 1, 1, 'installation', 'AdminKeySet', '{"type":"AdminKeySet","stamp":{"id":"01a2913f-95b0-72b7-a117-f8a88727c1e1","at":"2026-12-20T02:19:53.136Z","by":null,"requestId":null},"adminKey":{"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","userId":"01a2913f-9533-7753-ac28-7d604c7da364","hash":"16fb25eed69ec9e95f4cd1a1413a92606d7999714d207584aabcf6bedddb0818","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba"}}');
INSERT INTO config.events VALUES ('01a2913f-9533-7753-ac28-7d604c7da364', 1, 1, 'sign-in', 'PasswordLinkCreated', '{"type":"PasswordLinkCreated","stamp":{"id":"01a2913f-a818-7541-8034-df2ba21c64c7","at":"2026-12-20T02:19:57.849Z","by":null,"requestId":null},"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","userId":"01a2913f-9533-7753-ac28-7d604c7da364","email":"admin@localhost"}');
INSERT INTO config.events VALUES ('f97b716f-9533-5546-bd50-cf2927e5b8ae', 1, 1, 'secret', 'SecretSet', '{"type":"SecretSet","stamp":{"id":"01a2913f-a985-74b6-9578-97c4cedcf52a","at":"2026-12-20T02:19:58.213Z","by":{"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"},"requestId":"a0438b43-1926-4e4e-8774-e1eedb5be35f"},"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","name":"SIGNING"}');
INSERT INTO config.events VALUES ('f97b716f-9533-5546-bd50-cf2927e5b8ae', 2, 1, 'secret', 'SecretSet', '{"type":"SecretSet","stamp":{"id":"01a2913f-aaa4-77c4-a858-bfd2b4ceb99a","at":"2026-12-20T02:19:58.500Z","by":{"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"},"requestId":"d9fe517c-ea29-46c0-a3a3-303aac5d98b4"},"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","name":"SIGNING"}');
INSERT INTO config.events VALUES ('172496ea-08b6-5892-a553-d9fd0b4a4c58', 1, 1, 'variable', 'VariableSet', '{"type":"VariableSet","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","name":"REGION","value":"Tromsø","stamp":{"id":"01a2913f-ab2d-7123-9bfd-5886574793e3","at":"2026-12-20T02:19:58.637Z","by":{"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"},"requestId":"4c5d2b34-1c7a-489c-b894-62cebb64ec19"}}');
INSERT INTO config.events VALUES ('d0ddfb30-2975-51c5-a04f-a28212e2c1fc', 1, 1, 'secret', 'SecretSet', '{"type":"SecretSet","stamp":{"id":"01a2913f-ab78-7721-b56c-9b77b2d6b4be","at":"2026-12-20T02:19:58.712Z","by":{"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"},"requestId":"01e80270-31b7-48a3-aacb-156557d0e381"},"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","name":"GONE"}');
INSERT INTO config.events VALUES ('d0ddfb30-2975-51c5-a04f-a28212e2c1fc', 2, 1, 'secret', 'SecretDeleted', '{"type":"SecretDeleted","stamp":{"id":"01a2913f-ab90-73de-a26b-72c81f36902c","at":"2026-12-20T02:19:58.736Z","by":{"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"},"requestId":"a35fb8a2-49f4-4949-bab4-d822f28382bd"},"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","name":"GONE"}');
INSERT INTO config.events VALUES ('d0ddfb30-2975-51c5-a04f-a28212e2c1fc', 1, 1, 'variable', 'VariableSet', '{"type":"VariableSet","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","name":"GONE","value":"deleted","stamp":{"id":"01a2913f-abad-737e-8526-67507f21de82","at":"2026-12-20T02:19:58.765Z","by":{"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"},"requestId":"1b8d8c49-426d-4acb-9a10-3302522f3732"}}');
INSERT INTO config.events VALUES ('d0ddfb30-2975-51c5-a04f-a28212e2c1fc', 2, 1, 'variable', 'VariableDeleted', '{"type":"VariableDeleted","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","name":"GONE","stamp":{"id":"01a2913f-abcd-76f8-92db-d1619a0c98a9","at":"2026-12-20T02:19:58.797Z","by":{"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"},"requestId":"ae7420fe-c316-4bb9-9466-c343a2625cae"}}');
INSERT INTO config.events VALUES ('01a2913f-abe3-75ce-8c4f-7681b6827164', 1, 1, 'organisation', 'OrganisationCreated', '{"type":"OrganisationCreated","stamp":{"id":"01a2913f-abe3-75ce-8c4f-7cd1a8edcb4d","at":"2026-12-20T02:19:58.819Z","by":{"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"},"requestId":"0f966c2b-3fb7-430e-bf0c-e693d80e23d9"},"name":"Other","isFirst":false}');
INSERT INTO config.events VALUES ('01a2913f-abe3-75ce-8c4f-7681b6827164', 2, 1, 'organisation', 'UserAdded', '{"type":"UserAdded","stamp":{"id":"01a2913f-abe5-7574-a378-740938797e2b","at":"2026-12-20T02:19:58.821Z","by":{"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"},"requestId":"0f966c2b-3fb7-430e-bf0c-e693d80e23d9"},"userId":"01a2913f-abe3-75ce-8c4f-7a5f7ac06b72","email":"other@example.com","name":null,"role":"owner"}');
INSERT INTO config.events VALUES ('01a2913f-abe9-703d-81e1-560c56701fa6', 1, 1, 'key', 'KeyIssued', '{"type":"KeyIssued","stamp":{"id":"01a2913f-abe9-703d-81e1-5b77d9c8139c","at":"2026-12-20T02:19:58.825Z","by":{"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"},"requestId":"0f966c2b-3fb7-430e-bf0c-e693d80e23d9"},"terms":{"organisationId":"01a2913f-abe3-75ce-8c4f-7681b6827164","userId":"01a2913f-abe3-75ce-8c4f-7a5f7ac06b72","name":"First key","hash":"cbc39b57a9efcaf57f0efbec2a046cd32cef0cbee8b53f4a74ba03a5876b6b6d","prefix":"wrn_eb883f2a","highestRole":"owner","scopes":null,"expiresAt":null}}');
INSERT INTO config.events VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 3, 1, 'organisation', 'UserAdded', '{"type":"UserAdded","stamp":{"id":"01a2913f-ac20-77a4-8f38-4051cf7e3216","at":"2026-12-20T02:19:58.880Z","by":{"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"},"requestId":"f3a50d09-c0b0-4593-84cc-429791743910"},"userId":"01a2913f-ac1c-70ff-b725-c8c253bb34c4","email":"gone@example.com","name":null,"role":"user"}');
INSERT INTO config.events VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 4, 1, 'organisation', 'UserRemoved', '{"type":"UserRemoved","stamp":{"id":"01a2913f-ac53-74c8-be7a-e18a970846ee","at":"2026-12-20T02:19:58.931Z","by":{"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"},"requestId":"3843d071-5db7-4f97-be1c-cd2c818a6f66"},"userId":"01a2913f-ac1c-70ff-b725-c8c253bb34c4","email":"gone@example.com"}');
INSERT INTO config.events VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 5, 1, 'organisation', 'UserAdded', '{"type":"UserAdded","stamp":{"id":"01a2913f-ad11-7274-90af-a2f378e4ceee","at":"2026-12-20T02:19:59.121Z","by":{"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"},"requestId":"78c50f77-1037-470a-9743-b5f148b4e4fa"},"userId":"01a2913f-ad0a-754b-984a-8c5871a0e17d","email":"user@example.com","name":null,"role":"viewer"}');
INSERT INTO config.events VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 6, 1, 'organisation', 'UserChanged', '{"type":"UserChanged","stamp":{"id":"01a2913f-ad5f-76a4-9adb-e9c0a1a2a860","at":"2026-12-20T02:19:59.199Z","by":{"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"},"requestId":"8dfcdc7c-6276-45a8-bd02-75a803aa9c37"},"userId":"01a2913f-ad0a-754b-984a-8c5871a0e17d","email":"user@example.com","name":null,"role":"admin"}');
INSERT INTO config.events VALUES ('01a2913f-ad0a-754b-984a-8c5871a0e17d', 1, 1, 'sign-in', 'PasswordLinkCreated', '{"type":"PasswordLinkCreated","stamp":{"id":"01a2913f-adcf-760a-bcb4-362bc331df8b","at":"2026-12-20T02:19:59.311Z","by":{"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"},"requestId":"4059bac4-8976-4218-abec-46f72b1752a1"},"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","userId":"01a2913f-ad0a-754b-984a-8c5871a0e17d","email":"user@example.com"}');
INSERT INTO config.events VALUES ('01a2913f-ad0a-754b-984a-8c5871a0e17d', 2, 1, 'sign-in', 'PasswordSet', '{"type":"PasswordSet","stamp":{"id":"01a2913f-b53f-7541-a962-17ca9c99ec0b","at":"2026-12-20T02:20:01.215Z","by":{"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","userId":"01a2913f-ad0a-754b-984a-8c5871a0e17d","keyId":"01a2913f-b4d0-7598-a87e-828c9e4a7f7e","email":"user@example.com"},"requestId":"d8522162-ac41-45be-ad70-89471abe48c5"},"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","userId":"01a2913f-ad0a-754b-984a-8c5871a0e17d","email":"user@example.com"}');
INSERT INTO config.events VALUES ('01a2913f-b4d0-7598-a87e-828c9e4a7f7e', 1, 1, 'sign-in', 'SessionStarted', '{"type":"SessionStarted","stamp":{"id":"01a2913f-b56a-733e-ab6b-f019f7fb4bea","at":"2026-12-20T02:20:01.258Z","by":{"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","userId":"01a2913f-ad0a-754b-984a-8c5871a0e17d","keyId":"01a2913f-b4d0-7598-a87e-828c9e4a7f7e","email":"user@example.com"},"requestId":"d8522162-ac41-45be-ad70-89471abe48c5"},"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","userId":"01a2913f-ad0a-754b-984a-8c5871a0e17d","email":"user@example.com"}');
INSERT INTO config.events VALUES ('01a2913f-b710-7515-a934-452061b4aaab', 1, 1, 'key', 'KeyIssued', '{"type":"KeyIssued","stamp":{"id":"01a2913f-b710-7515-a934-4ae08f36e35c","at":"2026-12-20T02:20:01.680Z","by":{"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"},"requestId":"045e114b-fd42-4ab2-b9bf-0d837fa7c78d"},"terms":{"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","userId":"01a2913f-9533-7753-ac28-7d604c7da364","name":"caller","hash":"0ab682c74a2d065537b70a778f798172af575cb0e662e36e5d28591544e4c28c","prefix":"wrn_3b813dd0","highestRole":"owner","scopes":null,"expiresAt":null}}');
INSERT INTO config.events VALUES ('01a2913f-b89d-741f-9d5e-f493667fa4d3', 1, 1, 'key', 'KeyIssued', '{"type":"KeyIssued","stamp":{"id":"01a2913f-b89d-741f-9d5e-f80d4cfe4752","at":"2026-12-20T02:20:02.077Z","by":{"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"},"requestId":"52e321ae-950b-4b89-91fa-6e64e870e29c"},"terms":{"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","userId":"01a2913f-9533-7753-ac28-7d604c7da364","name":"revoked","hash":"cd6676a139287c05e6a72766574a6214c6c3d56b2fa2338c4e583f6be9f6021e","prefix":"wrn_a626b011","highestRole":"owner","scopes":null,"expiresAt":null}}');
INSERT INTO config.events VALUES ('01a2913f-b89d-741f-9d5e-f493667fa4d3', 2, 1, 'key', 'KeyRevoked', '{"type":"KeyRevoked","stamp":{"id":"01a2913f-b8cd-73dd-9817-623c287dcad0","at":"2026-12-20T02:20:02.125Z","by":{"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"},"requestId":"337f7b29-4e01-4cad-aecc-5ec5904f7477"}}');
INSERT INTO config.events VALUES ('c7ab82b8-c083-5afa-b3c1-5bd5206dfc76', 1, 1, 'addon', 'AddonCreated', '{"type":"AddonCreated","stamp":{"id":"01a2913f-b955-7430-9273-c5763bd9703f","at":"2026-12-20T02:20:02.261Z","by":{"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"},"requestId":"a296926f-da57-4008-9945-8362f94f3912"},"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","id":"addon-qou0byd1qa77","addonType":"postgres","terms":{"label":"Shop","description":"","environment":"development","server":{"origin":"registered","host":"127.0.0.1","port":5432,"managementUrl":null},"backups":null,"connectionSetAt":"2026-12-20T02:20:02.261Z"}}');
INSERT INTO config.events VALUES ('c7ab82b8-c083-5afa-b3c1-5bd5206dfc76', 2, 1, 'addon', 'AddonChanged', '{"type":"AddonChanged","stamp":{"id":"01a2913f-ba5c-73fe-aac1-d2ab43fa7756","at":"2026-12-20T02:20:02.524Z","by":{"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"},"requestId":"c96326f8-7196-4572-be64-2b6464af1015"},"changes":{"description":"Orders"}}');
INSERT INTO config.events VALUES ('01a2913f-bbdf-71f1-b6b4-b20efc8a1321', 1, 1, 'key', 'KeyIssued', '{"type":"KeyIssued","stamp":{"id":"01a2913f-bbdf-71f1-b6b4-b467d9faa839","at":"2026-12-20T02:20:02.911Z","by":{"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"},"requestId":"4b1119c9-956e-4c9b-83c0-a2d9e28437a2"},"terms":{"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","userId":"01a2913f-9533-7753-ac28-7d604c7da364","name":"App board","hash":"6d16adcfbdab885bed764295a427d2411e70e14627316ad3b464e8f403c902d9","prefix":"wrn_5ae94614","highestRole":"user","scopes":["ai-gateway:inference"],"expiresAt":null}}');
INSERT INTO config.events VALUES ('c0fbe01c-bd60-56dd-9f84-ffb47b3f4731', 1, 1, 'app', 'AppCreated', '{"type":"AppCreated","appId":"app-jv049v9ngf8v","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","name":"board","makerId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-bbdf-71f1-b6b4-b20efc8a1321","stamp":{"id":"01a2913f-bbf1-747d-8415-5457f5be81c6","at":"2026-12-20T02:20:02.929Z","by":{"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"},"requestId":"4b1119c9-956e-4c9b-83c0-a2d9e28437a2"}}');
INSERT INTO config.events VALUES ('c0fbe01c-bd60-56dd-9f84-ffb47b3f4731', 2, 1, 'app', 'LocalRunStarted', '{"type":"LocalRunStarted","runId":"01a2913f-bbcd-7494-b07c-06b6df81927f","target":"http://127.0.0.1:41841","addons":[],"host":"http://warren.example.com","stamp":{"id":"01a2913f-bca1-77b9-8f34-f7f74a015417","at":"2026-12-20T02:20:03.105Z","by":{"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"},"requestId":"4b1119c9-956e-4c9b-83c0-a2d9e28437a2"}}');
INSERT INTO config.events VALUES ('c0fbe01c-bd60-56dd-9f84-ffb47b3f4731', 3, 1, 'app', 'DraftChanged', '{"type":"DraftChanged","set":["TITLE","TOKEN"],"unset":[],"addons":["addon-qou0byd1qa77"],"stamp":{"id":"01a2913f-bdfc-7419-8d8b-becf5eac26bb","at":"2026-12-20T02:20:03.453Z","by":{"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"},"requestId":"70b79680-92c7-4de7-945c-5aa736d491a2"}}');
INSERT INTO config.events VALUES ('c0fbe01c-bd60-56dd-9f84-ffb47b3f4731', 4, 1, 'app', 'LocalRunEnded', '{"type":"LocalRunEnded","runId":"01a2913f-bbcd-7494-b07c-06b6df81927f","stamp":{"id":"01a2913f-bf59-7628-af5a-e40e8a25e689","at":"2026-12-20T02:20:03.801Z","by":{"organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","userId":"01a2913f-9533-7753-ac28-7d604c7da364","keyId":"01a2913f-9552-7612-8247-f3aba6d121ba","email":"admin@localhost"},"requestId":"1bf44d5b-6b70-40d3-8ddc-d92f04fc812b"}}');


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


INSERT INTO config.organisations VALUES ('01a2913f-abe3-75ce-8c4f-7681b6827164', 'Other', false, '2026-12-20 02:19:58.819+00');
INSERT INTO config.organisations VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 'default', true, '2026-12-20 02:19:52.936+00');


INSERT INTO config.password_links VALUES ('01a2913f-9533-7753-ac28-7d604c7da364', '0ac6b9dbd6149fc5e358812d4924660e5fa197b82c45b05fc9ee9a7f4b335024', 'owner', '2026-12-23 02:19:57.805+00');


INSERT INTO config.passwords VALUES ('01a2913f-ad0a-754b-984a-8c5871a0e17d', 'scrypt:16384:8:5:8b2e0c8ccb8e9286dd7a9dcf4852b1c0', '\x4ec3e76d2cd6bd3c005bd33494a822a7ac2cb2009f7e1e36d74d3187ae701f5a');


INSERT INTO config.secret_values VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 'SIGNING', '80f8d283ccc4c414', '\x53eb120776b6a9a4772fcddc6fb87a7fd0a1ffdf6162524a2665a233adbbea37f51b741eaa20492480df0226da8f3a8699bad4332e11b895be850058', '\xfe48f70ac4f4f16f4c7d24220000d64b42a524bf66c87481215596c2ffca800369f104e8d0b93d91db196e050e7acf5bf945d157');
INSERT INTO config.secret_values VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 'addon-qou0byd1qa77/client', '80f8d283ccc4c414', '\x1b75c646ff5b35362123c462bccb71826c79937b46a100dcb89afb7dd1b136f3814702ecc014e679a942d4aa9be99e482574ad42f4b8aa47795a608a', '\xd7469f6d21868f3a21f24166f68f3d0a7989d9ce777523aec6d0518bc00b2ee8943d799d18809766af36c39b07c825e11bb4174593800fe43c6aae6171dfd115b0af2b3ccfccee0a78b4f9c1f5');
INSERT INTO config.secret_values VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 'app-jv049v9ngf8v/key', '80f8d283ccc4c414', '\xe1b99668dbadf07426c0656b5fa63b9081db7e047db9ea9ca1835c5b5c868c4f106e6c4eaf647119ceea10aaf94140bcf0c9f57129817338bf35e041', '\x82ec3baccde6620cebece868d04565d31f70b61d37bbc85547578ceb50f2a13977b5139044a4c91a9b26cc8c6c179cd2da334d161f7892f23826db9568aaa475aa850b3734e11f970cfbab19e380a6cd85a3648d8acb62100cedfbaff4f4d044');
INSERT INTO config.secret_values VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 'app-jv049v9ngf8v/draft', '80f8d283ccc4c414', '\x040d785f553474187c017f01d07ed33fa72733f969fbf6791c21be4053f9e2e6651fac65fca604aba4e09398f7c27d71837e53a3a204a94b5035a1b1', '\x989e95d30f6cb98cfd45371e169fc458ae9f8a491b7730d323807394da8f3b26119c836e57bc23f6aac213f2ff2f3ef577162784810fec6eef812f805587512c5f4a283d6f10cce428caa81bf2344db27eeca7f792cba3620055175c8ea7dbbf2454af01b98f741b652bdd04911680eca62b986c7e1f57a85a81bb9737e49795d5a74744b44a8a1c5e69625471cbb63bc4c4df79caa5082fb4e605dc67d45cde2538928e090bd468ad6ee76decef48a10baac9f4442e800f226ab8e461bd88f5470bbf4a2cadfa288794fc0a74da8076cbe21b4387e4961a50da79b7a4ef9289c97c39b1a808d55e71790a39e82fb8');


INSERT INTO config.secrets VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 'SIGNING', 2, '2026-12-20 02:19:58.213+00', '2026-12-20 02:19:58.5+00');


INSERT INTO config.sessions VALUES ('01a2913f-b4d0-7598-a87e-828c9e4a7f7e', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '01a2913f-ad0a-754b-984a-8c5871a0e17d', '36b48fc4cadc0a289117bd907027c2128cfb77e18312fcf2a8926f6bbdeea640', '127.0.0.1', 'node', '2026-12-20 02:20:01.245+00', '2026-12-20 02:20:01.245+00', '2027-01-03 02:20:01.245+00');


INSERT INTO config.users VALUES ('01a2913f-9533-7753-ac28-7d604c7da364', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 'admin@localhost', NULL, 'owner', '2026-12-20 02:19:53.011+00');
INSERT INTO config.users VALUES ('01a2913f-abe3-75ce-8c4f-7a5f7ac06b72', '01a2913f-abe3-75ce-8c4f-7681b6827164', 'other@example.com', NULL, 'owner', '2026-12-20 02:19:58.821+00');
INSERT INTO config.users VALUES ('01a2913f-ad0a-754b-984a-8c5871a0e17d', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 'user@example.com', NULL, 'admin', '2026-12-20 02:19:59.121+00');


INSERT INTO config.variables VALUES ('01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 'REGION', '"Tromsø"', 1, '2026-12-20 02:19:58.637+00', '2026-12-20 02:19:58.637+00');


INSERT INTO executor.blob_uses VALUES ('01a2913f-e33c-7746-90b5-e3638401d168', '/api/v1/blobs/folder_01a2913f-e315-71dc-8e19-42614f0fb987', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5');


INSERT INTO executor.data_format VALUES (1);


INSERT INTO executor.events VALUES ('9e8f53e6-6319-512e-8516-26acfd4684ab', 1, 1, 'workflow', 'WorkflowDeployed', '{"type":"WorkflowDeployed","at":"2026-12-20T02:20:04.245Z","by":"01a2913f-9533-7753-ac28-7d604c7da364","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","name":"double","version":1,"trigger":{"type":"manual","config":{}},"maxConcurrent":null,"schedules":[],"promptsForTask":false,"toolName":"double"}');
INSERT INTO executor.events VALUES ('0961dc17-b8f8-56b2-97b9-d452e2ecf04a', 1, 1, 'workflow-version', 'FileStored', '{"type":"FileStored","source":"{\"name\":\"double\",\"trigger\":{\"type\":\"manual\"},\"nodes\":[{\"id\":\"twice\",\"type\":\"set\",\"config\":{\"values\":\"{{ trigger.n | times: 2 }}\"}}],\"tool\":true}","document":{"name":"double","trigger":{"type":"manual"},"nodes":[{"id":"twice","type":"set","config":{"values":"{{ trigger.n | times: 2 }}"}}],"tool":true}}');
INSERT INTO executor.events VALUES ('2b0ac7d6-d096-520e-8896-10716a0630d6', 1, 1, 'workflow', 'WorkflowDeployed', '{"type":"WorkflowDeployed","at":"2026-12-20T02:20:05.554Z","by":"01a2913f-9533-7753-ac28-7d604c7da364","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","name":"ask","version":1,"trigger":{"type":"manual","config":{}},"maxConcurrent":null,"schedules":[],"promptsForTask":false}');
INSERT INTO executor.events VALUES ('eca8e91a-3672-51c5-902f-5d8eaf3bf496', 1, 1, 'workflow-version', 'FileStored', '{"type":"FileStored","source":"{\"name\":\"ask\",\"trigger\":{\"type\":\"manual\"},\"nodes\":[{\"id\":\"ai\",\"type\":\"agent\",\"config\":{\"agent\":\"adder\",\"prompt\":\"Twice 21?\"}}]}","document":{"name":"ask","trigger":{"type":"manual"},"nodes":[{"id":"ai","type":"agent","config":{"agent":"adder","prompt":"Twice 21?"}}]}}');
INSERT INTO executor.events VALUES ('01a2913f-c7d4-7341-99e2-56e8f5fcbf38', 1, 1, 'run', 'RunCreated', '{"type":"RunCreated","at":"2026-12-20T02:20:05.972Z","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","workflowId":"2b0ac7d6-d096-520e-8896-10716a0630d6","workflowVersion":1,"requestId":"4a308d3a-59ff-464e-aa2c-5f327a20fc50","trigger":{}}');
INSERT INTO executor.events VALUES ('01a2913f-c7d4-7341-99e2-56e8f5fcbf38', 2, 1, 'run', 'RunStarted', '{"type":"RunStarted","at":"2026-12-20T02:20:06.167Z","holder":"cab355cb-a8a7-4a96-af5c-d207f40e97e0"}');
INSERT INTO executor.events VALUES ('01a2913f-c7d4-7341-99e2-56e8f5fcbf38', 3, 1, 'run', 'StepStarted', '{"type":"StepStarted","at":"2026-12-20T02:20:06.168Z","step":"ai","attempt":1}');
INSERT INTO executor.events VALUES ('01a2913f-c7d4-7341-99e2-56e8f5fcbf38', 4, 1, 'run', 'AgentResolved', '{"type":"AgentResolved","at":"2026-12-20T02:20:06.707Z","step":"ai","attempt":1,"entry":{"name":"adder","instructions":"Be exact.","tools":["double"],"maxTurns":10,"temperature":null,"maxTokens":null,"compaction":{"preset":"balanced","triggerTokens":22937,"triggerCount":30,"keepRecent":12},"llm":{"name":"main","version":1,"model":"small","provider":"openai","contextWindow":32768,"source":"team"}}}');
INSERT INTO executor.events VALUES ('01a2913f-c7d4-7341-99e2-56e8f5fcbf38', 5, 1, 'run', 'AgentStarted', '{"type":"AgentStarted","at":"2026-12-20T02:20:06.707Z","step":"ai","attempt":1,"entry":{"agent":"adder","prompt":"Twice 21?","history":[],"tools":[{"name":"double","description":"Runs the workflow \"double\".","inputSchema":{"properties":{},"type":"object"},"workflowId":"9e8f53e6-6319-512e-8516-26acfd4684ab"}],"maxTurns":10}}');
INSERT INTO executor.events VALUES ('01a2913f-c7d4-7341-99e2-56e8f5fcbf38', 6, 1, 'run', 'StepStarted', '{"type":"StepStarted","at":"2026-12-20T02:20:06.713Z","step":"ai","attempt":1}');
INSERT INTO executor.events VALUES ('01a2913f-c7d4-7341-99e2-56e8f5fcbf38', 7, 1, 'run', 'ModelTurnFinished', '{"type":"ModelTurnFinished","at":"2026-12-20T02:20:07.445Z","step":"ai","attempt":1,"entry":{"turn":1,"message":{"role":"assistant","content":null,"tool_calls":[{"id":"call_fc0ea6f1ec849bff2bfb1f42","type":"function","function":{"name":"double","arguments":"{\"n\":21}"}}],"refusal":null},"finishReason":"tool_calls","usage":{"promptTokens":10,"completionTokens":5,"totalTokens":15},"model":"small"}}');
INSERT INTO executor.events VALUES ('01a2913f-c7d4-7341-99e2-56e8f5fcbf38', 8, 1, 'run', 'StepStarted', '{"type":"StepStarted","at":"2026-12-20T02:20:07.445Z","step":"ai","attempt":1}');
INSERT INTO executor.events VALUES ('01a2913f-c7d4-7341-99e2-56e8f5fcbf38', 9, 1, 'run', 'ToolCallStarted', '{"type":"ToolCallStarted","at":"2026-12-20T02:20:08.174Z","step":"ai","attempt":1,"entry":{"turn":1,"call":0,"tool":"double","run":{"id":"9cc1cc1f-a17b-5906-851c-ff920547362d","workflowId":"9e8f53e6-6319-512e-8516-26acfd4684ab","input":{"n":21}}}}');
INSERT INTO executor.events VALUES ('01a2913f-c7d4-7341-99e2-56e8f5fcbf38', 10, 1, 'run', 'StepStarted', '{"type":"StepStarted","at":"2026-12-20T02:20:08.174Z","step":"ai","attempt":1}');
INSERT INTO executor.events VALUES ('9cc1cc1f-a17b-5906-851c-ff920547362d', 1, 1, 'run', 'RunCreated', '{"type":"RunCreated","at":"2026-12-20T02:20:08.404Z","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","workflowId":"9e8f53e6-6319-512e-8516-26acfd4684ab","workflowVersion":1,"requestId":"4a308d3a-59ff-464e-aa2c-5f327a20fc50","trigger":{"n":21},"parent":{"runId":"01a2913f-c7d4-7341-99e2-56e8f5fcbf38","step":"ai","isWaiting":true,"ancestors":["2b0ac7d6-d096-520e-8896-10716a0630d6"]}}');
INSERT INTO executor.events VALUES ('9cc1cc1f-a17b-5906-851c-ff920547362d', 2, 1, 'run', 'RunStarted', '{"type":"RunStarted","at":"2026-12-20T02:20:08.404Z","holder":"cab355cb-a8a7-4a96-af5c-d207f40e97e0"}');
INSERT INTO executor.events VALUES ('9cc1cc1f-a17b-5906-851c-ff920547362d', 3, 1, 'run', 'StepSucceeded', '{"type":"StepSucceeded","at":"2026-12-20T02:20:08.404Z","step":"twice","attempt":1,"output":42}');
INSERT INTO executor.events VALUES ('9cc1cc1f-a17b-5906-851c-ff920547362d', 4, 1, 'run', 'RunSucceeded', '{"type":"RunSucceeded","at":"2026-12-20T02:20:08.404Z"}');
INSERT INTO executor.events VALUES ('01a2913f-c7d4-7341-99e2-56e8f5fcbf38', 11, 1, 'run', 'ToolCallFinished', '{"type":"ToolCallFinished","at":"2026-12-20T02:20:08.569Z","step":"ai","attempt":1,"entry":{"turn":1,"call":0,"tool":"double","content":"42","isError":false}}');
INSERT INTO executor.events VALUES ('01a2913f-c7d4-7341-99e2-56e8f5fcbf38', 12, 1, 'run', 'StepStarted', '{"type":"StepStarted","at":"2026-12-20T02:20:08.569Z","step":"ai","attempt":1}');
INSERT INTO executor.events VALUES ('01a2913f-c7d4-7341-99e2-56e8f5fcbf38', 13, 1, 'run', 'ModelTurnFinished', '{"type":"ModelTurnFinished","at":"2026-12-20T02:20:08.620Z","step":"ai","attempt":1,"entry":{"turn":2,"message":{"role":"assistant","content":"42","refusal":null},"finishReason":"stop","usage":{"promptTokens":10,"completionTokens":5,"totalTokens":15},"model":"small"}}');
INSERT INTO executor.events VALUES ('01a2913f-c7d4-7341-99e2-56e8f5fcbf38', 14, 1, 'run', 'StepStarted', '{"type":"StepStarted","at":"2026-12-20T02:20:08.620Z","step":"ai","attempt":1}');
INSERT INTO executor.events VALUES ('01a2913f-c7d4-7341-99e2-56e8f5fcbf38', 15, 1, 'run', 'StepSucceeded', '{"type":"StepSucceeded","at":"2026-12-20T02:20:08.642Z","step":"ai","attempt":1,"output":{"text":"42","turns":2,"toolCalls":[{"tool":"double","runId":"9cc1cc1f-a17b-5906-851c-ff920547362d","isError":false}],"finishReason":"stop","usage":{"promptTokens":20,"completionTokens":10,"totalTokens":30},"model":"small"}}');
INSERT INTO executor.events VALUES ('01a2913f-c7d4-7341-99e2-56e8f5fcbf38', 16, 1, 'run', 'RunSucceeded', '{"type":"RunSucceeded","at":"2026-12-20T02:20:08.642Z"}');
INSERT INTO executor.events VALUES ('326edce8-771b-5653-8593-4fdd0672b963', 1, 1, 'workflow', 'WorkflowDeployed', '{"type":"WorkflowDeployed","at":"2026-12-20T02:20:10.247Z","by":"01a2913f-9533-7753-ac28-7d604c7da364","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","name":"orders","version":1,"trigger":{"type":"webhook","config":{"secret":"{{ secrets.SIGNING }}"}},"maxConcurrent":null,"schedules":[],"promptsForTask":false}');
INSERT INTO executor.events VALUES ('0d637437-5a12-5604-8e7f-caf51a8dc78e', 1, 1, 'workflow-version', 'FileStored', '{"type":"FileStored","source":"{\"name\":\"orders\",\"trigger\":{\"type\":\"webhook\",\"config\":{\"secret\":\"{{ secrets.SIGNING }}\"}},\"nodes\":[{\"id\":\"first\",\"type\":\"set\",\"config\":{\"values\":1}}]}","document":{"name":"orders","trigger":{"type":"webhook","config":{"secret":"{{ secrets.SIGNING }}"}},"nodes":[{"id":"first","type":"set","config":{"values":1}}]}}');
INSERT INTO executor.events VALUES ('326edce8-771b-5653-8593-4fdd0672b963', 2, 1, 'workflow', 'WorkflowDeployed', '{"type":"WorkflowDeployed","at":"2026-12-20T02:20:10.944Z","by":"01a2913f-9533-7753-ac28-7d604c7da364","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","name":"orders","version":2,"trigger":{"type":"webhook","config":{"secret":"{{ secrets.SIGNING }}"}},"maxConcurrent":null,"schedules":[],"promptsForTask":false}');
INSERT INTO executor.events VALUES ('01a2913f-fa86-760d-bcb5-03c406bf2618', 9, 1, 'run', 'RunStarted', '{"type":"RunStarted","at":"2026-12-20T02:20:19.162Z","holder":"cab355cb-a8a7-4a96-af5c-d207f40e97e0"}');
INSERT INTO executor.events VALUES ('8d90b031-7277-5e81-882f-2d3bcadc174b', 1, 1, 'workflow-version', 'FileStored', '{"type":"FileStored","source":"{\"name\":\"orders\",\"trigger\":{\"type\":\"webhook\",\"config\":{\"secret\":\"{{ secrets.SIGNING }}\"}},\"nodes\":[{\"id\":\"large\",\"type\":\"conditional\",\"config\":{\"if\":\"{{ trigger.body.order > 100 }}\"}},{\"id\":\"small\",\"type\":\"set\",\"config\":{\"values\":null},\"after\":\"large.false\"},{\"id\":\"each\",\"type\":\"loop\",\"after\":\"large.true\",\"config\":{\"items\":[1,2]},\"nodes\":[{\"id\":\"line\",\"type\":\"set\",\"config\":{\"values\":\"{{ item }}\"}}]},{\"id\":\"order\",\"type\":\"set\",\"config\":{\"values\":{\"body\":\"{{ trigger.body }}\",\"region\":\"{{ vars.REGION }}\",\"masked\":\"{{ secrets.SIGNING }}\"}}}]}","document":{"name":"orders","trigger":{"type":"webhook","config":{"secret":"{{ secrets.SIGNING }}"}},"nodes":[{"id":"large","type":"conditional","config":{"if":"{{ trigger.body.order > 100 }}"}},{"id":"small","type":"set","config":{"values":null},"after":"large.false"},{"id":"each","type":"loop","after":"large.true","config":{"items":[1,2]},"nodes":[{"id":"line","type":"set","config":{"values":"{{ item }}"}}]},{"id":"order","type":"set","config":{"values":{"body":"{{ trigger.body }}","region":"{{ vars.REGION }}","masked":"{{ secrets.SIGNING }}"}}}]}}');
INSERT INTO executor.events VALUES ('248aaebb-2c4c-5495-9d0f-fac455db9c3d', 1, 1, 'workflow', 'WorkflowDeployed', '{"type":"WorkflowDeployed","at":"2026-12-20T02:20:12.103Z","by":"01a2913f-9533-7753-ac28-7d604c7da364","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","name":"upload","version":1,"trigger":{"type":"form","config":{"enableCaptcha":false,"formFields":[{"name":"file","type":"file"}]}},"maxConcurrent":null,"schedules":[],"promptsForTask":false}');
INSERT INTO executor.events VALUES ('6ac1957f-adf8-5ca7-8b57-259c348b0b22', 1, 1, 'workflow-version', 'FileStored', '{"type":"FileStored","source":"{\"name\":\"upload\",\"trigger\":{\"type\":\"form\",\"config\":{\"enableCaptcha\":false,\"formFields\":[{\"name\":\"file\",\"type\":\"file\"}]}},\"nodes\":[{\"id\":\"reply\",\"type\":\"webhook-response\",\"config\":{\"body\":\"Thanks\"}}]}","document":{"name":"upload","trigger":{"type":"form","config":{"enableCaptcha":false,"formFields":[{"name":"file","type":"file"}]}},"nodes":[{"id":"reply","type":"webhook-response","config":{"body":"Thanks"}}]}}');
INSERT INTO executor.events VALUES ('75f7ac3b-9aa7-51f7-bee6-239b49990f02', 1, 1, 'run', 'RunCreated', '{"type":"RunCreated","at":"2026-12-20T02:20:11.126Z","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","workflowId":"326edce8-771b-5653-8593-4fdd0672b963","workflowVersion":2,"requestId":"81bc5459-f66d-490e-b419-8179d17def46","trigger":{"provider":"generic","event_type":null,"method":"POST","headers":{"host":"127.0.0.1:26397","content-type":"application/json","idempotency-key":"delivered","accept":"*/*","accept-language":"*","sec-fetch-mode":"cors","user-agent":"node","accept-encoding":"gzip, deflate","content-length":"54"},"query":{},"body":{"order":9007199254740993,"note":"\u0000 \ud800 🐇"},"parsed_data":{"order":9007199254740993,"note":"\u0000 \ud800 🐇"},"clientIP":"127.0.0.1","signatureVerified":true,"request_s3_url":null}}');
INSERT INTO executor.events VALUES ('75f7ac3b-9aa7-51f7-bee6-239b49990f02', 2, 1, 'run', 'RunStarted', '{"type":"RunStarted","at":"2026-12-20T02:20:11.330Z","holder":"cab355cb-a8a7-4a96-af5c-d207f40e97e0"}');
INSERT INTO executor.events VALUES ('75f7ac3b-9aa7-51f7-bee6-239b49990f02', 3, 1, 'run', 'StepSucceeded', '{"type":"StepSucceeded","at":"2026-12-20T02:20:11.355Z","step":"large","attempt":1,"output":{"result":true},"port":"true"}');
INSERT INTO executor.events VALUES ('75f7ac3b-9aa7-51f7-bee6-239b49990f02', 4, 1, 'run', 'StepSkipped', '{"type":"StepSkipped","at":"2026-12-20T02:20:11.355Z","step":"small"}');
INSERT INTO executor.events VALUES ('75f7ac3b-9aa7-51f7-bee6-239b49990f02', 5, 1, 'run', 'StepLooping', '{"type":"StepLooping","at":"2026-12-20T02:20:11.596Z","step":"each","attempt":1,"items":[1,2],"concurrency":1}');
INSERT INTO executor.events VALUES ('75f7ac3b-9aa7-51f7-bee6-239b49990f02', 6, 1, 'run', 'StepSucceeded', '{"type":"StepSucceeded","at":"2026-12-20T02:20:11.596Z","step":"each[0].line","attempt":1,"output":1}');
INSERT INTO executor.events VALUES ('75f7ac3b-9aa7-51f7-bee6-239b49990f02', 7, 1, 'run', 'StepSucceeded', '{"type":"StepSucceeded","at":"2026-12-20T02:20:11.596Z","step":"each[1].line","attempt":1,"output":2}');
INSERT INTO executor.events VALUES ('75f7ac3b-9aa7-51f7-bee6-239b49990f02', 8, 1, 'run', 'StepSucceeded', '{"type":"StepSucceeded","at":"2026-12-20T02:20:11.596Z","step":"each","attempt":1,"output":{"count":2,"results":[1,2]}}');
INSERT INTO executor.events VALUES ('75f7ac3b-9aa7-51f7-bee6-239b49990f02', 9, 1, 'run', 'StepSucceeded', '{"type":"StepSucceeded","at":"2026-12-20T02:20:11.596Z","step":"order","attempt":1,"output":{"body":{"order":9007199254740993,"note":"\u0000 \ud800 🐇"},"region":"Tromsø","masked":"[secret SIGNING]"},"secrets":[{"path":["masked"],"parts":[{"secret":"SIGNING","form":"whole.plain"}]}]}');
INSERT INTO executor.events VALUES ('75f7ac3b-9aa7-51f7-bee6-239b49990f02', 10, 1, 'run', 'RunSucceeded', '{"type":"RunSucceeded","at":"2026-12-20T02:20:11.596Z"}');
INSERT INTO executor.events VALUES ('01a2913f-e33c-7746-90b5-e3638401d168', 1, 1, 'run', 'RunCreated', '{"type":"RunCreated","at":"2026-12-20T02:20:12.637Z","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","workflowId":"248aaebb-2c4c-5495-9d0f-fac455db9c3d","workflowVersion":1,"requestId":"fa48cb12-9e79-4d82-977a-f10aabe9dd0f","replyTo":"190b3830-5548-4df5-8f1b-101eaa01af2f","trigger":{"formId":"form","form_data":{"file":{"field":"file","url":"http://warren.example.com/api/v1/blobs/folder_01a2913f-e315-71dc-8e19-42614f0fb987","size":22,"sha256":"1ba0eed9e0a632fa136c1c5f310a326cbe860829606f5ce142dccde3076b1f5a","filename":"note.txt","contentType":"application/octet-stream","s3_url":"http://warren.example.com/api/v1/blobs/folder_01a2913f-e315-71dc-8e19-42614f0fb987"}},"files":[{"field":"file","url":"http://warren.example.com/api/v1/blobs/folder_01a2913f-e315-71dc-8e19-42614f0fb987","size":22,"sha256":"1ba0eed9e0a632fa136c1c5f310a326cbe860829606f5ce142dccde3076b1f5a","filename":"note.txt","contentType":"application/octet-stream","s3_url":"http://warren.example.com/api/v1/blobs/folder_01a2913f-e315-71dc-8e19-42614f0fb987"}],"validation":{"is_valid":true,"errors":[],"warnings":[]},"submission_metadata":{"timestamp":"2026-12-20T02:20:12.637Z","ipAddress":"127.0.0.1","userAgent":"node","referrer":null,"captchaScore":null},"form_data_s3_url":null,"formData":{"file":{"field":"file","url":"http://warren.example.com/api/v1/blobs/folder_01a2913f-e315-71dc-8e19-42614f0fb987","size":22,"sha256":"1ba0eed9e0a632fa136c1c5f310a326cbe860829606f5ce142dccde3076b1f5a","filename":"note.txt","contentType":"application/octet-stream","s3_url":"http://warren.example.com/api/v1/blobs/folder_01a2913f-e315-71dc-8e19-42614f0fb987"}},"submittedAt":"2026-12-20T02:20:12.637Z","ipAddress":"127.0.0.1","userAgent":"node"}}');
INSERT INTO executor.events VALUES ('01a2913f-e33c-7746-90b5-e3638401d168', 2, 1, 'run', 'RunStarted', '{"type":"RunStarted","at":"2026-12-20T02:20:13.089Z","holder":"cab355cb-a8a7-4a96-af5c-d207f40e97e0"}');
INSERT INTO executor.events VALUES ('01a2913f-e33c-7746-90b5-e3638401d168', 3, 1, 'run', 'StepSucceeded', '{"type":"StepSucceeded","at":"2026-12-20T02:20:13.089Z","step":"reply","attempt":1,"output":{"status":200,"headers":{},"body":"Thanks"},"isReply":true}');
INSERT INTO executor.events VALUES ('01a2913f-e33c-7746-90b5-e3638401d168', 4, 1, 'run', 'RunSucceeded', '{"type":"RunSucceeded","at":"2026-12-20T02:20:13.089Z"}');
INSERT INTO executor.events VALUES ('01a2913f-e6e1-71ab-8d2f-d2120e7d09c8', 1, 1, 'run', 'RunCreated', '{"type":"RunCreated","at":"2026-12-20T02:20:13.955Z","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","workflowId":"db31496d-9105-5796-9a60-8244dc4d0272","workflowVersion":1,"requestId":"9aa2cb89-dbeb-4042-9d27-4cbea1d785aa","replyTo":"190b3830-5548-4df5-8f1b-101eaa01af2f","trigger":{"message":"Hello","sessionId":"one","userId":"01a2913f-9533-7753-ac28-7d604c7da364","userName":null,"channel":"web","body":{"sessionId":"one","message":"Hello"},"_request":{"method":"POST","headers":{"host":"127.0.0.1:26397","content-type":"text/plain;charset=UTF-8","accept":"*/*","accept-language":"*","sec-fetch-mode":"cors","user-agent":"node","accept-encoding":"gzip, deflate","content-length":"37"},"query":{},"user":{"userId":"01a2913f-9533-7753-ac28-7d604c7da364","email":"admin@localhost","roles":["owner"]},"client_ip":"127.0.0.1","userAgent":"node"},"history":[],"currentMessage":{"role":"user","content":"Hello","timestamp":"2026-12-20T02:20:13.899Z"},"messageMetadata":{"timestamp":"2026-12-20T02:20:13.899Z","historyLength":0,"isFirstMessage":true}}}');
INSERT INTO executor.events VALUES ('01a2913f-e6e1-71ab-8d2f-d2120e7d09c8', 2, 1, 'run', 'RunStarted', '{"type":"RunStarted","at":"2026-12-20T02:20:14.053Z","holder":"cab355cb-a8a7-4a96-af5c-d207f40e97e0"}');
INSERT INTO executor.events VALUES ('01a2913f-e6e1-71ab-8d2f-d2120e7d09c8', 3, 1, 'run', 'StepSucceeded', '{"type":"StepSucceeded","at":"2026-12-20T02:20:14.053Z","step":"reply","attempt":1,"output":{"status":200,"headers":{},"body":{"heard":0}},"isReply":true}');
INSERT INTO executor.events VALUES ('01a2913f-e6e1-71ab-8d2f-d2120e7d09c8', 4, 1, 'run', 'RunSucceeded', '{"type":"RunSucceeded","at":"2026-12-20T02:20:14.053Z"}');
INSERT INTO executor.events VALUES ('b636d4e9-973c-550d-8e66-1e8597bfbb65', 2, 1, 'workflow', 'ScheduleSwitched', '{"type":"ScheduleSwitched","at":"2026-12-20T02:20:15.519Z","by":"01a2913f-9533-7753-ac28-7d604c7da364","name":"default","enabled":false}');
INSERT INTO executor.events VALUES ('b636d4e9-973c-550d-8e66-1e8597bfbb65', 3, 1, 'workflow', 'ScheduleSwitched', '{"type":"ScheduleSwitched","at":"2026-12-20T02:20:16.132Z","by":"01a2913f-9533-7753-ac28-7d604c7da364","name":"default","enabled":true}');
INSERT INTO executor.events VALUES ('98ab5454-bf3a-573c-bcca-577c2bbb4f3f', 1, 1, 'run', 'RunCreated', '{"type":"RunCreated","at":"2026-12-20T02:20:16.920Z","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","workflowId":"b636d4e9-973c-550d-8e66-1e8597bfbb65","workflowVersion":1,"trigger":{"input":{},"schedule_name":"default","trigger_time":"2026-01-05T08:00:00.000Z","local_time":"2026-01-05T09:00:00+01:00","cron_expression":"0 9 * * *","timezone":"Europe/Oslo","next_execution":"2999-01-01T08:00:00.000Z","execution_context":{"day_of_week":"Monday","date":"2026-01-05","time":"09:00:00"},"scheduledTime":"2026-01-05T08:00:00.000Z","actualTime":"2026-12-20T02:20:16.920Z","delayed":true}}');
INSERT INTO executor.events VALUES ('98ab5454-bf3a-573c-bcca-577c2bbb4f3f', 2, 1, 'run', 'RunStarted', '{"type":"RunStarted","at":"2026-12-20T02:20:17.174Z","holder":"cab355cb-a8a7-4a96-af5c-d207f40e97e0"}');
INSERT INTO executor.events VALUES ('98ab5454-bf3a-573c-bcca-577c2bbb4f3f', 3, 1, 'run', 'StepSucceeded', '{"type":"StepSucceeded","at":"2026-12-20T02:20:17.181Z","step":"day","attempt":1,"output":"2026-01-05T09:00:00+01:00"}');
INSERT INTO executor.events VALUES ('98ab5454-bf3a-573c-bcca-577c2bbb4f3f', 4, 1, 'run', 'RunSucceeded', '{"type":"RunSucceeded","at":"2026-12-20T02:20:17.181Z"}');
INSERT INTO executor.events VALUES ('db31496d-9105-5796-9a60-8244dc4d0272', 1, 1, 'workflow', 'WorkflowDeployed', '{"type":"WorkflowDeployed","at":"2026-12-20T02:20:13.768Z","by":"01a2913f-9533-7753-ac28-7d604c7da364","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","name":"parrot","version":1,"trigger":{"type":"chat","config":{}},"maxConcurrent":null,"schedules":[],"promptsForTask":false}');
INSERT INTO executor.events VALUES ('e55c7e07-93e5-51ab-9a5a-9ea41a2ab0e1', 1, 1, 'workflow-version', 'FileStored', '{"type":"FileStored","source":"{\"name\":\"parrot\",\"trigger\":{\"type\":\"chat\"},\"nodes\":[{\"id\":\"reply\",\"type\":\"webhook-response\",\"config\":{\"body\":{\"heard\":\"{{ trigger.history | size }}\"}}}]}","document":{"name":"parrot","trigger":{"type":"chat"},"nodes":[{"id":"reply","type":"webhook-response","config":{"body":{"heard":"{{ trigger.history | size }}"}}}]}}');
INSERT INTO executor.events VALUES ('b636d4e9-973c-550d-8e66-1e8597bfbb65', 1, 1, 'workflow', 'WorkflowDeployed', '{"type":"WorkflowDeployed","at":"2026-12-20T02:20:14.426Z","by":"01a2913f-9533-7753-ac28-7d604c7da364","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","name":"report","version":1,"trigger":{"type":"schedule","config":{"schedule":"every day at 9am","timezone":"Europe/Oslo","startDate":"2999-01-01"}},"maxConcurrent":null,"schedules":[{"name":"default","timing":{"rule":{"cron":"0 9 * * *"},"text":"every day at 9am","timezone":"Europe/Oslo","startAt":"2998-12-31T23:00:00.000Z","endAt":null},"enabled":true,"inputPayload":{},"maxConcurrent":null,"catchUp":"latest"}],"promptsForTask":false}');
INSERT INTO executor.events VALUES ('56458cf6-4da1-5cd7-86df-1b1ce0b3c0c7', 1, 1, 'workflow-version', 'FileStored', '{"type":"FileStored","source":"{\"name\":\"report\",\"trigger\":{\"type\":\"schedule\",\"config\":{\"schedule\":\"every day at 9am\",\"timezone\":\"Europe/Oslo\",\"startDate\":\"2999-01-01\"}},\"nodes\":[{\"id\":\"day\",\"type\":\"set\",\"config\":{\"values\":\"{{ trigger.local_time }}\"}}]}","document":{"name":"report","trigger":{"type":"schedule","config":{"schedule":"every day at 9am","timezone":"Europe/Oslo","startDate":"2999-01-01"}},"nodes":[{"id":"day","type":"set","config":{"values":"{{ trigger.local_time }}"}}]}}');
INSERT INTO executor.events VALUES ('3dbbc384-269b-5d56-8ecc-0895df8cf481', 1, 1, 'workflow', 'WorkflowDeployed', '{"type":"WorkflowDeployed","at":"2026-12-20T02:20:17.447Z","by":"01a2913f-9533-7753-ac28-7d604c7da364","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","name":"disabled","version":1,"trigger":{"type":"manual","config":{}},"maxConcurrent":null,"schedules":[],"promptsForTask":false}');
INSERT INTO executor.events VALUES ('ef293d92-7b31-56ba-8549-7aa64aca9bbb', 1, 1, 'workflow-version', 'FileStored', '{"type":"FileStored","source":"{\"name\":\"disabled\",\"trigger\":{\"type\":\"manual\"},\"nodes\":[]}","document":{"name":"disabled","trigger":{"type":"manual"},"nodes":[]}}');
INSERT INTO executor.events VALUES ('48eae786-23bd-57a4-aa4a-cc190ef2f0ca', 1, 1, 'workflow', 'WorkflowDeployed', '{"type":"WorkflowDeployed","at":"2026-12-20T02:20:17.751Z","by":"01a2913f-9533-7753-ac28-7d604c7da364","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","name":"deleted","version":1,"trigger":{"type":"manual","config":{}},"maxConcurrent":null,"schedules":[],"promptsForTask":false}');
INSERT INTO executor.events VALUES ('68556747-a71a-5b5c-91f8-a82217dfc885', 1, 1, 'workflow-version', 'FileStored', '{"type":"FileStored","source":"{\"name\":\"deleted\",\"trigger\":{\"type\":\"manual\"},\"nodes\":[]}","document":{"name":"deleted","trigger":{"type":"manual"},"nodes":[]}}');
INSERT INTO executor.events VALUES ('3dbbc384-269b-5d56-8ecc-0895df8cf481', 2, 1, 'workflow', 'WorkflowDisabled', '{"type":"WorkflowDisabled","at":"2026-12-20T02:20:17.587Z","by":"01a2913f-9533-7753-ac28-7d604c7da364"}');
INSERT INTO executor.events VALUES ('48eae786-23bd-57a4-aa4a-cc190ef2f0ca', 2, 1, 'workflow', 'WorkflowDeleted', '{"type":"WorkflowDeleted","at":"2026-12-20T02:20:17.960Z","by":"01a2913f-9533-7753-ac28-7d604c7da364"}');
INSERT INTO executor.events VALUES ('825818e1-c0e4-56a1-94e1-95715abcf9ff', 1, 1, 'workflow', 'WorkflowDeployed', '{"type":"WorkflowDeployed","at":"2026-12-20T02:20:18.890Z","by":"01a2913f-9533-7753-ac28-7d604c7da364","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","name":"failing","version":1,"trigger":{"type":"manual","config":{}},"maxConcurrent":null,"schedules":[],"promptsForTask":false}');
INSERT INTO executor.events VALUES ('843c3f97-517d-5189-bcf3-089ff59720aa', 1, 1, 'workflow-version', 'FileStored', '{"type":"FileStored","source":"{\"name\":\"failing\",\"trigger\":{\"type\":\"manual\"},\"nodes\":[{\"id\":\"stop\",\"type\":\"fail\",\"retry\":{\"attempts\":2,\"backoffMs\":1},\"config\":{\"code\":\"OutOfStock\"}}]}","document":{"name":"failing","trigger":{"type":"manual"},"nodes":[{"id":"stop","type":"fail","retry":{"attempts":2,"backoffMs":1},"config":{"code":"OutOfStock"}}]}}');
INSERT INTO executor.events VALUES ('01a2913f-fa86-760d-bcb5-03c406bf2618', 1, 1, 'run', 'RunCreated', '{"type":"RunCreated","at":"2026-12-20T02:20:18.950Z","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","workflowId":"825818e1-c0e4-56a1-94e1-95715abcf9ff","workflowVersion":1,"requestId":"91d4d600-6aa5-4ddc-aadb-83c84fdf448f","trigger":{}}');
INSERT INTO executor.events VALUES ('01a2913f-fa86-760d-bcb5-03c406bf2618', 2, 1, 'run', 'RunStarted', '{"type":"RunStarted","at":"2026-12-20T02:20:18.951Z","holder":"cab355cb-a8a7-4a96-af5c-d207f40e97e0"}');
INSERT INTO executor.events VALUES ('01a2913f-fa86-760d-bcb5-03c406bf2618', 3, 1, 'run', 'StepRetrying', '{"type":"StepRetrying","at":"2026-12-20T02:20:18.951Z","step":"stop","attempt":1,"error":{"code":"OutOfStock","message":"The workflow reached a `fail` node."},"until":"2026-12-20T02:20:18.952Z"}');
INSERT INTO executor.events VALUES ('01a2913f-fa86-760d-bcb5-03c406bf2618', 4, 1, 'run', 'RunWaiting', '{"type":"RunWaiting","at":"2026-12-20T02:20:18.951Z","until":"2026-12-20T02:20:18.952Z","holder":"cab355cb-a8a7-4a96-af5c-d207f40e97e0"}');
INSERT INTO executor.events VALUES ('01a2913f-fa86-760d-bcb5-03c406bf2618', 5, 1, 'run', 'RunResumed', '{"type":"RunResumed","at":"2026-12-20T02:20:18.965Z","holder":"cab355cb-a8a7-4a96-af5c-d207f40e97e0"}');
INSERT INTO executor.events VALUES ('01a2913f-fa86-760d-bcb5-03c406bf2618', 6, 1, 'run', 'StepFailed', '{"type":"StepFailed","at":"2026-12-20T02:20:18.965Z","step":"stop","attempt":2,"error":{"code":"OutOfStock","message":"The workflow reached a `fail` node."},"isHandled":false}');
INSERT INTO executor.events VALUES ('01a2913f-fa86-760d-bcb5-03c406bf2618', 7, 1, 'run', 'RunFailed', '{"type":"RunFailed","at":"2026-12-20T02:20:18.965Z","error":{"code":"OutOfStock","message":"The workflow reached a `fail` node.","node":"stop"}}');
INSERT INTO executor.events VALUES ('01a2913f-fa86-760d-bcb5-03c406bf2618', 8, 1, 'run', 'RunRetried', '{"type":"RunRetried","at":"2026-12-20T02:20:19.063Z","by":"01a2913f-9533-7753-ac28-7d604c7da364"}');
INSERT INTO executor.events VALUES ('01a2913f-fa86-760d-bcb5-03c406bf2618', 10, 1, 'run', 'StepRetrying', '{"type":"StepRetrying","at":"2026-12-20T02:20:19.203Z","step":"stop","attempt":1,"error":{"code":"OutOfStock","message":"The workflow reached a `fail` node."},"until":"2026-12-20T02:20:19.204Z"}');
INSERT INTO executor.events VALUES ('01a2913f-fa86-760d-bcb5-03c406bf2618', 11, 1, 'run', 'RunWaiting', '{"type":"RunWaiting","at":"2026-12-20T02:20:19.203Z","until":"2026-12-20T02:20:19.204Z","holder":"cab355cb-a8a7-4a96-af5c-d207f40e97e0"}');
INSERT INTO executor.events VALUES ('01a2913f-fa86-760d-bcb5-03c406bf2618', 12, 1, 'run', 'RunResumed', '{"type":"RunResumed","at":"2026-12-20T02:20:19.239Z","holder":"cab355cb-a8a7-4a96-af5c-d207f40e97e0"}');
INSERT INTO executor.events VALUES ('01a2913f-fa86-760d-bcb5-03c406bf2618', 13, 1, 'run', 'StepFailed', '{"type":"StepFailed","at":"2026-12-20T02:20:19.239Z","step":"stop","attempt":2,"error":{"code":"OutOfStock","message":"The workflow reached a `fail` node."},"isHandled":false}');
INSERT INTO executor.events VALUES ('01a2913f-fa86-760d-bcb5-03c406bf2618', 14, 1, 'run', 'RunFailed', '{"type":"RunFailed","at":"2026-12-20T02:20:19.239Z","error":{"code":"OutOfStock","message":"The workflow reached a `fail` node.","node":"stop"}}');
INSERT INTO executor.events VALUES ('01a2913f-fc41-7788-980c-4951352be821', 3, 1, 'run', 'StepRetrying', '{"type":"StepRetrying","at":"2026-12-20T02:20:19.560Z","step":"stop","attempt":1,"error":{"code":"OutOfStock","message":"The workflow reached a `fail` node."},"until":"2026-12-20T02:20:19.561Z"}');
INSERT INTO executor.events VALUES ('01a2913f-fc41-7788-980c-4951352be821', 4, 1, 'run', 'RunWaiting', '{"type":"RunWaiting","at":"2026-12-20T02:20:19.560Z","until":"2026-12-20T02:20:19.561Z","holder":"cab355cb-a8a7-4a96-af5c-d207f40e97e0"}');
INSERT INTO executor.events VALUES ('01a2913f-fc41-7788-980c-4951352be821', 5, 1, 'run', 'RunResumed', '{"type":"RunResumed","at":"2026-12-20T02:20:19.571Z","holder":"cab355cb-a8a7-4a96-af5c-d207f40e97e0"}');
INSERT INTO executor.events VALUES ('01a2913f-fc41-7788-980c-4951352be821', 6, 1, 'run', 'StepFailed', '{"type":"StepFailed","at":"2026-12-20T02:20:19.571Z","step":"stop","attempt":2,"error":{"code":"OutOfStock","message":"The workflow reached a `fail` node."},"isHandled":false}');
INSERT INTO executor.events VALUES ('01a2913f-fc41-7788-980c-4951352be821', 7, 1, 'run', 'RunFailed', '{"type":"RunFailed","at":"2026-12-20T02:20:19.571Z","error":{"code":"OutOfStock","message":"The workflow reached a `fail` node.","node":"stop"}}');
INSERT INTO executor.events VALUES ('01a2913f-fd90-70f0-a972-303ab646a2ad', 1, 1, 'run', 'RunCreated', '{"type":"RunCreated","at":"2026-12-20T02:20:19.728Z","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","workflowId":"da6bf9b3-e845-584f-9d8c-9de9e9dc1952","workflowVersion":1,"requestId":"b3573f35-63ef-4105-80f6-a6bacfe46937","trigger":{}}');
INSERT INTO executor.events VALUES ('01a2913f-fd90-70f0-a972-303ab646a2ad', 2, 1, 'run', 'RunStarted', '{"type":"RunStarted","at":"2026-12-20T02:20:19.737Z","holder":"cab355cb-a8a7-4a96-af5c-d207f40e97e0"}');
INSERT INTO executor.events VALUES ('01a2913f-fd90-70f0-a972-303ab646a2ad', 3, 1, 'run', 'StepStarted', '{"type":"StepStarted","at":"2026-12-20T02:20:19.737Z","step":"ask","attempt":1}');
INSERT INTO executor.events VALUES ('0ecde9d2-df2d-5c96-8bb3-2f6692175601', 1, 1, 'approval', 'ApprovalRequested', '{"type":"ApprovalRequested","at":"2026-12-20T02:20:19.753Z","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","workflowId":"da6bf9b3-e845-584f-9d8c-9de9e9dc1952","runId":"01a2913f-fd90-70f0-a972-303ab646a2ad","step":"ask","message":"Approve this run?","expiresAt":"2027-12-20T02:20:19.753Z"}');
INSERT INTO executor.events VALUES ('01a2913f-fd90-70f0-a972-303ab646a2ad', 4, 1, 'run', 'StepPending', '{"type":"StepPending","at":"2026-12-20T02:20:19.824Z","step":"ask","attempt":1,"until":"2027-12-20T02:20:19.753Z"}');
INSERT INTO executor.events VALUES ('01a2913f-fd90-70f0-a972-303ab646a2ad', 5, 1, 'run', 'RunWaiting', '{"type":"RunWaiting","at":"2026-12-20T02:20:19.824Z","until":"2027-12-20T02:20:19.753Z","holder":null}');
INSERT INTO executor.events VALUES ('0ecde9d2-df2d-5c96-8bb3-2f6692175601', 2, 1, 'approval', 'ApprovalSettled', '{"type":"ApprovalSettled","at":"2026-12-20T02:20:19.928Z","decision":"approved","comment":"Fine.","by":{"userId":"01a2913f-9533-7753-ac28-7d604c7da364","email":"admin@localhost"}}');
INSERT INTO executor.events VALUES ('01a2913f-fd90-70f0-a972-303ab646a2ad', 6, 1, 'run', 'RunResumed', '{"type":"RunResumed","at":"2026-12-20T02:20:19.945Z","holder":"cab355cb-a8a7-4a96-af5c-d207f40e97e0"}');
INSERT INTO executor.events VALUES ('01a2913f-fd90-70f0-a972-303ab646a2ad', 7, 1, 'run', 'StepStarted', '{"type":"StepStarted","at":"2026-12-20T02:20:19.946Z","step":"ask","attempt":1}');
INSERT INTO executor.events VALUES ('01a2913f-fd90-70f0-a972-303ab646a2ad', 8, 1, 'run', 'StepSucceeded', '{"type":"StepSucceeded","at":"2026-12-20T02:20:19.949Z","step":"ask","attempt":1,"output":{"decision":"approved","approved":true,"comment":"Fine.","by":{"userId":"01a2913f-9533-7753-ac28-7d604c7da364","email":"admin@localhost"},"decidedAt":"2026-12-20T02:20:19.928Z"},"port":"approved"}');
INSERT INTO executor.events VALUES ('01a2913f-fd90-70f0-a972-303ab646a2ad', 9, 1, 'run', 'StepSucceeded', '{"type":"StepSucceeded","at":"2026-12-20T02:20:19.949Z","step":"end","attempt":1,"output":"approved"}');
INSERT INTO executor.events VALUES ('01a2913f-fd90-70f0-a972-303ab646a2ad', 10, 1, 'run', 'RunSucceeded', '{"type":"RunSucceeded","at":"2026-12-20T02:20:19.949Z"}');
INSERT INTO executor.events VALUES ('01a29140-015f-7243-9eaf-a318a0789e71', 1, 1, 'run', 'RunCreated', '{"type":"RunCreated","at":"2026-12-20T02:20:20.703Z","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","workflowId":"da6bf9b3-e845-584f-9d8c-9de9e9dc1952","workflowVersion":1,"requestId":"7a782cb3-435d-4177-b57f-c3e70434c168","trigger":{}}');
INSERT INTO executor.events VALUES ('01a2913f-fc41-7788-980c-4951352be821', 1, 1, 'run', 'RunCreated', '{"type":"RunCreated","at":"2026-12-20T02:20:19.393Z","requestId":"ff4e8603-0ea5-4f0b-91c4-1f60198ddaab","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","workflowId":"825818e1-c0e4-56a1-94e1-95715abcf9ff","workflowVersion":1,"trigger":{},"rerunOf":{"runId":"01a2913f-fa86-760d-bcb5-03c406bf2618","from":null,"by":"01a2913f-9533-7753-ac28-7d604c7da364"}}');
INSERT INTO executor.events VALUES ('01a2913f-fc41-7788-980c-4951352be821', 2, 1, 'run', 'RunStarted', '{"type":"RunStarted","at":"2026-12-20T02:20:19.537Z","holder":"cab355cb-a8a7-4a96-af5c-d207f40e97e0"}');
INSERT INTO executor.events VALUES ('da6bf9b3-e845-584f-9d8c-9de9e9dc1952', 1, 1, 'workflow', 'WorkflowDeployed', '{"type":"WorkflowDeployed","at":"2026-12-20T02:20:19.644Z","by":"01a2913f-9533-7753-ac28-7d604c7da364","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","name":"refund","version":1,"trigger":{"type":"manual","config":{}},"maxConcurrent":null,"schedules":[],"promptsForTask":false}');
INSERT INTO executor.events VALUES ('51ba7a6d-c1c3-5e93-9630-eb82d43f5076', 1, 1, 'workflow-version', 'FileStored', '{"type":"FileStored","source":"{\"name\":\"refund\",\"trigger\":{\"type\":\"manual\"},\"nodes\":[{\"id\":\"ask\",\"type\":\"approval\",\"config\":{\"expiresInSeconds\":31536000}},{\"id\":\"end\",\"type\":\"set\",\"config\":{\"values\":\"{{ ask.decision }}\"},\"after\":[\"ask.approved\",\"ask.expired\"]}]}","document":{"name":"refund","trigger":{"type":"manual"},"nodes":[{"id":"ask","type":"approval","config":{"expiresInSeconds":31536000}},{"id":"end","type":"set","config":{"values":"{{ ask.decision }}"},"after":["ask.approved","ask.expired"]}]}}');
INSERT INTO executor.events VALUES ('23b3f085-2aed-5a5b-b126-7e3aa179467f', 1, 1, 'workflow', 'WorkflowDeployed', '{"type":"WorkflowDeployed","at":"2026-12-20T02:20:21.828Z","by":"01a2913f-9533-7753-ac28-7d604c7da364","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","name":"paused","version":1,"trigger":{"type":"manual","config":{}},"maxConcurrent":1,"schedules":[],"promptsForTask":false}');
INSERT INTO executor.events VALUES ('2c76f190-d3d6-5637-ab0b-3ff579eaf5c3', 1, 1, 'workflow-version', 'FileStored', '{"type":"FileStored","source":"{\"name\":\"paused\",\"trigger\":{\"type\":\"manual\"},\"nodes\":[{\"id\":\"pause\",\"type\":\"wait\",\"config\":{\"seconds\":30}},{\"id\":\"end\",\"type\":\"set\",\"config\":{\"values\":\"{{ trigger.word }}\"}}],\"maxConcurrent\":1}","document":{"name":"paused","trigger":{"type":"manual"},"nodes":[{"id":"pause","type":"wait","config":{"seconds":30}},{"id":"end","type":"set","config":{"values":"{{ trigger.word }}"}}],"maxConcurrent":1}}');
INSERT INTO executor.events VALUES ('01a29140-015f-7243-9eaf-a318a0789e71', 2, 1, 'run', 'RunStarted', '{"type":"RunStarted","at":"2026-12-20T02:20:20.703Z","holder":"cab355cb-a8a7-4a96-af5c-d207f40e97e0"}');
INSERT INTO executor.events VALUES ('01a29140-015f-7243-9eaf-a318a0789e71', 3, 1, 'run', 'StepStarted', '{"type":"StepStarted","at":"2026-12-20T02:20:20.703Z","step":"ask","attempt":1}');
INSERT INTO executor.events VALUES ('11903c68-d0de-5c20-9c29-15138252bae5', 1, 1, 'approval', 'ApprovalRequested', '{"type":"ApprovalRequested","at":"2026-12-20T02:20:20.738Z","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","workflowId":"da6bf9b3-e845-584f-9d8c-9de9e9dc1952","runId":"01a29140-015f-7243-9eaf-a318a0789e71","step":"ask","message":"Approve this run?","expiresAt":"2027-12-20T02:20:20.738Z"}');
INSERT INTO executor.events VALUES ('01a29140-015f-7243-9eaf-a318a0789e71', 4, 1, 'run', 'StepPending', '{"type":"StepPending","at":"2026-12-20T02:20:20.764Z","step":"ask","attempt":1,"until":"2027-12-20T02:20:20.738Z"}');
INSERT INTO executor.events VALUES ('01a29140-015f-7243-9eaf-a318a0789e71', 5, 1, 'run', 'RunWaiting', '{"type":"RunWaiting","at":"2026-12-20T02:20:20.764Z","until":"2027-12-20T02:20:20.738Z","holder":null}');
INSERT INTO executor.events VALUES ('01a29140-015f-7243-9eaf-a318a0789e71', 6, 1, 'run', 'RunCancelled', '{"type":"RunCancelled","at":"2026-12-20T02:20:20.913Z","by":"01a2913f-9533-7753-ac28-7d604c7da364"}');
INSERT INTO executor.events VALUES ('01a29140-0345-739f-82e6-8d488a73f570', 1, 1, 'run', 'RunCreated', '{"type":"RunCreated","at":"2026-12-20T02:20:21.189Z","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","workflowId":"da6bf9b3-e845-584f-9d8c-9de9e9dc1952","workflowVersion":1,"requestId":"64d5a2a6-3d1b-4c7b-b6be-4bc63475d97a","trigger":{}}');
INSERT INTO executor.events VALUES ('01a29140-0345-739f-82e6-8d488a73f570', 2, 1, 'run', 'RunStarted', '{"type":"RunStarted","at":"2026-12-20T02:20:21.189Z","holder":"cab355cb-a8a7-4a96-af5c-d207f40e97e0"}');
INSERT INTO executor.events VALUES ('01a29140-0345-739f-82e6-8d488a73f570', 3, 1, 'run', 'StepStarted', '{"type":"StepStarted","at":"2026-12-20T02:20:21.189Z","step":"ask","attempt":1}');
INSERT INTO executor.events VALUES ('a49ee64f-3edc-5eb7-9015-1de36b132947', 1, 1, 'approval', 'ApprovalRequested', '{"type":"ApprovalRequested","at":"2026-12-20T02:20:21.275Z","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","workflowId":"da6bf9b3-e845-584f-9d8c-9de9e9dc1952","runId":"01a29140-0345-739f-82e6-8d488a73f570","step":"ask","message":"Approve this run?","expiresAt":"2027-12-20T02:20:21.275Z"}');
INSERT INTO executor.events VALUES ('01a29140-0345-739f-82e6-8d488a73f570', 4, 1, 'run', 'StepPending', '{"type":"StepPending","at":"2026-12-20T02:20:21.298Z","step":"ask","attempt":1,"until":"2027-12-20T02:20:21.275Z"}');
INSERT INTO executor.events VALUES ('01a29140-0345-739f-82e6-8d488a73f570', 5, 1, 'run', 'RunWaiting', '{"type":"RunWaiting","at":"2026-12-20T02:20:21.298Z","until":"2027-12-20T02:20:21.275Z","holder":null}');
INSERT INTO executor.events VALUES ('c683e647-351a-5814-addc-7824cd1c3259', 1, 1, 'workflow', 'WorkflowDeployed', '{"type":"WorkflowDeployed","at":"2026-12-20T02:20:22.197Z","by":"01a2913f-9533-7753-ac28-7d604c7da364","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","name":"parent","version":1,"trigger":{"type":"manual","config":{}},"maxConcurrent":null,"schedules":[],"promptsForTask":false}');
INSERT INTO executor.events VALUES ('2e6cb24a-a096-5654-81e9-369b0d9223f6', 1, 1, 'workflow-version', 'FileStored', '{"type":"FileStored","source":"{\"name\":\"parent\",\"trigger\":{\"type\":\"manual\"},\"nodes\":[{\"id\":\"child\",\"type\":\"sub-workflow\",\"config\":{\"workflow\":\"paused\",\"input\":{\"word\":\"child\"}}},{\"id\":\"end\",\"type\":\"set\",\"config\":{\"values\":\"{{ child.output }}\"}}]}","document":{"name":"parent","trigger":{"type":"manual"},"nodes":[{"id":"child","type":"sub-workflow","config":{"workflow":"paused","input":{"word":"child"}}},{"id":"end","type":"set","config":{"values":"{{ child.output }}"}}]}}');
INSERT INTO executor.events VALUES ('c0cae577-a6b2-5a3e-977a-d900c8a908c2', 1, 1, 'workflow', 'WorkflowDeployed', '{"type":"WorkflowDeployed","at":"2026-12-20T02:20:22.874Z","by":"01a2913f-9533-7753-ac28-7d604c7da364","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","name":"brief","version":1,"trigger":{"type":"manual","config":{}},"maxConcurrent":null,"schedules":[],"promptsForTask":false}');
INSERT INTO executor.events VALUES ('bc2f6718-d604-5e43-a69f-8c127de4e71e', 1, 1, 'workflow-version', 'FileStored', '{"type":"FileStored","source":"{\"name\":\"brief\",\"trigger\":{\"type\":\"manual\"},\"nodes\":[{\"id\":\"ask\",\"type\":\"approval\",\"config\":{\"expiresInSeconds\":30}},{\"id\":\"end\",\"type\":\"set\",\"config\":{\"values\":\"{{ ask.decision }}\"},\"after\":[\"ask.approved\",\"ask.expired\"]}]}","document":{"name":"brief","trigger":{"type":"manual"},"nodes":[{"id":"ask","type":"approval","config":{"expiresInSeconds":30}},{"id":"end","type":"set","config":{"values":"{{ ask.decision }}"},"after":["ask.approved","ask.expired"]}]}}');
INSERT INTO executor.events VALUES ('01a29140-0b13-7084-abc1-5752c429cbec', 1, 1, 'run', 'RunCreated', '{"type":"RunCreated","at":"2026-12-20T02:20:23.191Z","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","workflowId":"c683e647-351a-5814-addc-7824cd1c3259","workflowVersion":1,"requestId":"ee5680e1-b737-4a04-a74a-49aa22872efb","trigger":{}}');
INSERT INTO executor.events VALUES ('01a29140-0b13-7084-abc1-5752c429cbec', 2, 1, 'run', 'RunStarted', '{"type":"RunStarted","at":"2026-12-20T02:20:23.196Z","holder":"cab355cb-a8a7-4a96-af5c-d207f40e97e0"}');
INSERT INTO executor.events VALUES ('01a29140-0b13-7084-abc1-5752c429cbec', 3, 1, 'run', 'StepStarted', '{"type":"StepStarted","at":"2026-12-20T02:20:23.196Z","step":"child","attempt":1}');
INSERT INTO executor.events VALUES ('de1d2724-4b2b-581a-87cb-3d88450f1995', 1, 1, 'run', 'RunCreated', '{"type":"RunCreated","at":"2026-12-20T02:20:23.379Z","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","workflowId":"23b3f085-2aed-5a5b-b126-7e3aa179467f","workflowVersion":1,"requestId":"ee5680e1-b737-4a04-a74a-49aa22872efb","trigger":{"word":"child"},"parent":{"runId":"01a29140-0b13-7084-abc1-5752c429cbec","step":"child","isWaiting":true,"ancestors":["c683e647-351a-5814-addc-7824cd1c3259"]}}');
INSERT INTO executor.events VALUES ('01a29140-0b13-7084-abc1-5752c429cbec', 4, 1, 'run', 'StepPending', '{"type":"StepPending","at":"2026-12-20T02:20:23.458Z","step":"child","attempt":1,"until":"2026-12-20T03:20:23.458Z"}');
INSERT INTO executor.events VALUES ('01a29140-0b13-7084-abc1-5752c429cbec', 5, 1, 'run', 'RunWaiting', '{"type":"RunWaiting","at":"2026-12-20T02:20:23.458Z","until":"2026-12-20T03:20:23.458Z","holder":null}');
INSERT INTO executor.events VALUES ('de1d2724-4b2b-581a-87cb-3d88450f1995', 2, 1, 'run', 'RunStarted', '{"type":"RunStarted","at":"2026-12-20T02:20:23.530Z","holder":"cab355cb-a8a7-4a96-af5c-d207f40e97e0"}');
INSERT INTO executor.events VALUES ('01a29140-0cb7-7663-9e29-d764252832b6', 1, 1, 'run', 'RunCreated', '{"type":"RunCreated","at":"2026-12-20T02:20:23.607Z","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","workflowId":"c0cae577-a6b2-5a3e-977a-d900c8a908c2","workflowVersion":1,"requestId":"40d53a81-6afb-4327-8b93-5aa96dd5492b","trigger":{}}');
INSERT INTO executor.events VALUES ('01a29140-0cb7-7663-9e29-d764252832b6', 2, 1, 'run', 'RunStarted', '{"type":"RunStarted","at":"2026-12-20T02:20:23.658Z","holder":"cab355cb-a8a7-4a96-af5c-d207f40e97e0"}');
INSERT INTO executor.events VALUES ('01a29140-0cb7-7663-9e29-d764252832b6', 3, 1, 'run', 'StepStarted', '{"type":"StepStarted","at":"2026-12-20T02:20:23.658Z","step":"ask","attempt":1}');
INSERT INTO executor.events VALUES ('e6b542cc-97df-5b3a-9523-c5931a1f7b9d', 1, 1, 'approval', 'ApprovalRequested', '{"type":"ApprovalRequested","at":"2026-12-20T02:20:23.705Z","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","workflowId":"c0cae577-a6b2-5a3e-977a-d900c8a908c2","runId":"01a29140-0cb7-7663-9e29-d764252832b6","step":"ask","message":"Approve this run?","expiresAt":"2026-12-20T02:20:53.705Z"}');
INSERT INTO executor.events VALUES ('01a29140-0cb7-7663-9e29-d764252832b6', 4, 1, 'run', 'StepPending', '{"type":"StepPending","at":"2026-12-20T02:20:23.816Z","step":"ask","attempt":1,"until":"2026-12-20T02:20:53.705Z"}');
INSERT INTO executor.events VALUES ('01a29140-0cb7-7663-9e29-d764252832b6', 5, 1, 'run', 'RunWaiting', '{"type":"RunWaiting","at":"2026-12-20T02:20:23.817Z","until":"2026-12-20T02:20:53.705Z","holder":null}');
INSERT INTO executor.events VALUES ('de1d2724-4b2b-581a-87cb-3d88450f1995', 3, 1, 'run', 'StepWaiting', '{"type":"StepWaiting","at":"2026-12-20T02:20:23.686Z","step":"pause","attempt":1,"until":"2026-12-20T02:20:53.686Z"}');
INSERT INTO executor.events VALUES ('de1d2724-4b2b-581a-87cb-3d88450f1995', 4, 1, 'run', 'RunWaiting', '{"type":"RunWaiting","at":"2026-12-20T02:20:23.686Z","until":"2026-12-20T02:20:53.686Z","holder":null}');
INSERT INTO executor.events VALUES ('23b3f085-2aed-5a5b-b126-7e3aa179467f', 2, 1, 'workflow', 'WorkflowDeployed', '{"type":"WorkflowDeployed","at":"2026-12-20T02:20:23.946Z","by":"01a2913f-9533-7753-ac28-7d604c7da364","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","name":"paused","version":2,"trigger":{"type":"manual","config":{}},"maxConcurrent":1,"schedules":[],"promptsForTask":false}');
INSERT INTO executor.events VALUES ('9f89c71e-11f3-5615-aceb-dc1cbc85e88c', 1, 1, 'workflow-version', 'FileStored', '{"type":"FileStored","source":"{\"name\":\"paused\",\"trigger\":{\"type\":\"manual\"},\"nodes\":[{\"id\":\"end\",\"type\":\"set\",\"config\":{\"values\":\"{{ trigger.word }}\"}}],\"maxConcurrent\":1}","document":{"name":"paused","trigger":{"type":"manual"},"nodes":[{"id":"end","type":"set","config":{"values":"{{ trigger.word }}"}}],"maxConcurrent":1}}');
INSERT INTO executor.events VALUES ('01a29140-0fbb-7315-a566-7df9325a4629', 1, 1, 'run', 'RunCreated', '{"type":"RunCreated","at":"2026-12-20T02:20:24.379Z","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","workflowId":"23b3f085-2aed-5a5b-b126-7e3aa179467f","workflowVersion":2,"requestId":"a2415531-9254-4d3a-9e64-ff3250ce2bdd","trigger":{"word":"queued"}}');


INSERT INTO executor.leases VALUES ('cab355cb-a8a7-4a96-af5c-d207f40e97e0', '2026-12-20 02:20:35.520435+00');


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


INSERT INTO executor.open_approvals VALUES ('11903c68-d0de-5c20-9c29-15138252bae5', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '01a29140-015f-7243-9eaf-a318a0789e71', '2026-12-20 02:20:20.738+00');
INSERT INTO executor.open_approvals VALUES ('a49ee64f-3edc-5eb7-9015-1de36b132947', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '01a29140-0345-739f-82e6-8d488a73f570', '2026-12-20 02:20:21.275+00');
INSERT INTO executor.open_approvals VALUES ('e6b542cc-97df-5b3a-9523-c5931a1f7b9d', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '01a29140-0cb7-7663-9e29-d764252832b6', '2026-12-20 02:20:23.705+00');


INSERT INTO executor.run_approvals VALUES ('01a2913f-fd90-70f0-a972-303ab646a2ad', '0ecde9d2-df2d-5c96-8bb3-2f6692175601');
INSERT INTO executor.run_approvals VALUES ('01a29140-015f-7243-9eaf-a318a0789e71', '11903c68-d0de-5c20-9c29-15138252bae5');
INSERT INTO executor.run_approvals VALUES ('01a29140-0345-739f-82e6-8d488a73f570', 'a49ee64f-3edc-5eb7-9015-1de36b132947');
INSERT INTO executor.run_approvals VALUES ('01a29140-0cb7-7663-9e29-d764252832b6', 'e6b542cc-97df-5b3a-9523-c5931a1f7b9d');


INSERT INTO executor.runs VALUES ('9cc1cc1f-a17b-5906-851c-ff920547362d', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '9e8f53e6-6319-512e-8516-26acfd4684ab', 1, 'succeeded', '2026-12-20 02:20:08.404+00', '2026-12-20 02:20:08.404+00', NULL, NULL, NULL, NULL, '01a2913f-c7d4-7341-99e2-56e8f5fcbf38');
INSERT INTO executor.runs VALUES ('01a2913f-c7d4-7341-99e2-56e8f5fcbf38', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '2b0ac7d6-d096-520e-8896-10716a0630d6', 1, 'succeeded', '2026-12-20 02:20:05.972+00', '2026-12-20 02:20:08.642+00', NULL, NULL, NULL, NULL, NULL);
INSERT INTO executor.runs VALUES ('75f7ac3b-9aa7-51f7-bee6-239b49990f02', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '326edce8-771b-5653-8593-4fdd0672b963', 2, 'succeeded', '2026-12-20 02:20:11.126+00', '2026-12-20 02:20:11.596+00', NULL, NULL, NULL, NULL, NULL);
INSERT INTO executor.runs VALUES ('01a2913f-e33c-7746-90b5-e3638401d168', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '248aaebb-2c4c-5495-9d0f-fac455db9c3d', 1, 'succeeded', '2026-12-20 02:20:12.637+00', '2026-12-20 02:20:13.089+00', NULL, NULL, NULL, NULL, NULL);
INSERT INTO executor.runs VALUES ('01a2913f-e6e1-71ab-8d2f-d2120e7d09c8', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 'db31496d-9105-5796-9a60-8244dc4d0272', 1, 'succeeded', '2026-12-20 02:20:13.955+00', '2026-12-20 02:20:14.053+00', NULL, NULL, NULL, NULL, NULL);
INSERT INTO executor.runs VALUES ('98ab5454-bf3a-573c-bcca-577c2bbb4f3f', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 'b636d4e9-973c-550d-8e66-1e8597bfbb65', 1, 'succeeded', '2026-12-20 02:20:16.92+00', '2026-12-20 02:20:17.181+00', NULL, NULL, NULL, NULL, NULL);
INSERT INTO executor.runs VALUES ('01a2913f-fa86-760d-bcb5-03c406bf2618', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '825818e1-c0e4-56a1-94e1-95715abcf9ff', 1, 'failed', '2026-12-20 02:20:18.95+00', '2026-12-20 02:20:19.239+00', NULL, NULL, NULL, NULL, NULL);
INSERT INTO executor.runs VALUES ('01a2913f-fc41-7788-980c-4951352be821', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '825818e1-c0e4-56a1-94e1-95715abcf9ff', 1, 'failed', '2026-12-20 02:20:19.393+00', '2026-12-20 02:20:19.571+00', NULL, NULL, NULL, NULL, NULL);
INSERT INTO executor.runs VALUES ('01a2913f-fd90-70f0-a972-303ab646a2ad', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 'da6bf9b3-e845-584f-9d8c-9de9e9dc1952', 1, 'succeeded', '2026-12-20 02:20:19.728+00', '2026-12-20 02:20:19.949+00', NULL, NULL, NULL, NULL, NULL);
INSERT INTO executor.runs VALUES ('01a29140-015f-7243-9eaf-a318a0789e71', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 'da6bf9b3-e845-584f-9d8c-9de9e9dc1952', 1, 'cancelled', '2026-12-20 02:20:20.703+00', '2026-12-20 02:20:20.913+00', NULL, NULL, NULL, NULL, NULL);
INSERT INTO executor.runs VALUES ('01a29140-0345-739f-82e6-8d488a73f570', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 'da6bf9b3-e845-584f-9d8c-9de9e9dc1952', 1, 'waiting', '2026-12-20 02:20:21.189+00', NULL, NULL, '2027-12-20 02:20:21.275+00', NULL, NULL, NULL);
INSERT INTO executor.runs VALUES ('01a29140-0b13-7084-abc1-5752c429cbec', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 'c683e647-351a-5814-addc-7824cd1c3259', 1, 'waiting', '2026-12-20 02:20:23.191+00', NULL, NULL, '2026-12-20 03:20:23.458+00', NULL, NULL, NULL);
INSERT INTO executor.runs VALUES ('01a29140-0cb7-7663-9e29-d764252832b6', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 'c0cae577-a6b2-5a3e-977a-d900c8a908c2', 1, 'waiting', '2026-12-20 02:20:23.607+00', NULL, NULL, '2026-12-20 02:20:53.705+00', NULL, NULL, NULL);
INSERT INTO executor.runs VALUES ('de1d2724-4b2b-581a-87cb-3d88450f1995', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '23b3f085-2aed-5a5b-b126-7e3aa179467f', 1, 'waiting', '2026-12-20 02:20:23.379+00', NULL, NULL, '2026-12-20 02:20:53.686+00', NULL, NULL, '01a29140-0b13-7084-abc1-5752c429cbec');
INSERT INTO executor.runs VALUES ('01a29140-0fbb-7315-a566-7df9325a4629', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', '23b3f085-2aed-5a5b-b126-7e3aa179467f', 2, 'queued', '2026-12-20 02:20:24.379+00', NULL, NULL, NULL, NULL, NULL, NULL);


INSERT INTO executor.signing_keys VALUES ('approval', '\x55c9773366a7a91294188cb306b61f8dd3483ca2d0627edf8fb7bb5b452a682e');


INSERT INTO executor.workflows VALUES ('9e8f53e6-6319-512e-8516-26acfd4684ab', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 'double', 1, 1, 'enabled', '{"type":"manual","config":{}}', NULL, '2026-12-20 02:20:04.245+00', '2026-12-20 02:20:04.245+00', NULL, false, 'double');
INSERT INTO executor.workflows VALUES ('2b0ac7d6-d096-520e-8896-10716a0630d6', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 'ask', 1, 1, 'enabled', '{"type":"manual","config":{}}', NULL, '2026-12-20 02:20:05.554+00', '2026-12-20 02:20:05.554+00', NULL, false, NULL);
INSERT INTO executor.workflows VALUES ('326edce8-771b-5653-8593-4fdd0672b963', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 'orders', 2, 2, 'enabled', '{"type":"webhook","config":{"secret":"{{ secrets.SIGNING }}"}}', NULL, '2026-12-20 02:20:10.247+00', '2026-12-20 02:20:10.944+00', NULL, false, NULL);
INSERT INTO executor.workflows VALUES ('248aaebb-2c4c-5495-9d0f-fac455db9c3d', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 'upload', 1, 1, 'enabled', '{"type":"form","config":{"enableCaptcha":false,"formFields":[{"name":"file","type":"file"}]}}', NULL, '2026-12-20 02:20:12.103+00', '2026-12-20 02:20:12.103+00', NULL, false, NULL);
INSERT INTO executor.workflows VALUES ('db31496d-9105-5796-9a60-8244dc4d0272', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 'parrot', 1, 1, 'enabled', '{"type":"chat","config":{}}', NULL, '2026-12-20 02:20:13.768+00', '2026-12-20 02:20:13.768+00', NULL, false, NULL);
INSERT INTO executor.workflows VALUES ('b636d4e9-973c-550d-8e66-1e8597bfbb65', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 'report', 3, 1, 'enabled', '{"type":"schedule","config":{"schedule":"every day at 9am","timezone":"Europe/Oslo","startDate":"2999-01-01"}}', NULL, '2026-12-20 02:20:14.426+00', '2026-12-20 02:20:16.132+00', '[{"name":"default","timing":{"rule":{"cron":"0 9 * * *"},"text":"every day at 9am","timezone":"Europe/Oslo","startAt":"2998-12-31T23:00:00.000Z","endAt":null},"enabled":true,"inputPayload":{},"maxConcurrent":null,"catchUp":"latest","anchor":"2026-12-20T02:20:14.426Z","isEnabledInFile":true,"since":"2026-12-20T02:20:16.132Z"}]', false, NULL);
INSERT INTO executor.workflows VALUES ('3dbbc384-269b-5d56-8ecc-0895df8cf481', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 'disabled', 2, 1, 'disabled', '{"type":"manual","config":{}}', NULL, '2026-12-20 02:20:17.447+00', '2026-12-20 02:20:17.587+00', NULL, false, NULL);
INSERT INTO executor.workflows VALUES ('48eae786-23bd-57a4-aa4a-cc190ef2f0ca', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 'deleted', 2, 1, 'deleted', '{"type":"manual","config":{}}', NULL, '2026-12-20 02:20:17.751+00', '2026-12-20 02:20:17.96+00', NULL, false, NULL);
INSERT INTO executor.workflows VALUES ('825818e1-c0e4-56a1-94e1-95715abcf9ff', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 'failing', 1, 1, 'enabled', '{"type":"manual","config":{}}', NULL, '2026-12-20 02:20:18.89+00', '2026-12-20 02:20:18.89+00', NULL, false, NULL);
INSERT INTO executor.workflows VALUES ('da6bf9b3-e845-584f-9d8c-9de9e9dc1952', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 'refund', 1, 1, 'enabled', '{"type":"manual","config":{}}', NULL, '2026-12-20 02:20:19.644+00', '2026-12-20 02:20:19.644+00', NULL, false, NULL);
INSERT INTO executor.workflows VALUES ('c683e647-351a-5814-addc-7824cd1c3259', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 'parent', 1, 1, 'enabled', '{"type":"manual","config":{}}', NULL, '2026-12-20 02:20:22.197+00', '2026-12-20 02:20:22.197+00', NULL, false, NULL);
INSERT INTO executor.workflows VALUES ('c0cae577-a6b2-5a3e-977a-d900c8a908c2', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 'brief', 1, 1, 'enabled', '{"type":"manual","config":{}}', NULL, '2026-12-20 02:20:22.874+00', '2026-12-20 02:20:22.874+00', NULL, false, NULL);
INSERT INTO executor.workflows VALUES ('23b3f085-2aed-5a5b-b126-7e3aa179467f', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 'paused', 2, 2, 'enabled', '{"type":"manual","config":{}}', 1, '2026-12-20 02:20:21.828+00', '2026-12-20 02:20:23.946+00', NULL, false, NULL);


INSERT INTO ingress.accepted_deliveries VALUES ('326edce8-771b-5653-8593-4fdd0672b963', '2026-12-20 02:20:11.126+00', '75f7ac3b-9aa7-51f7-bee6-239b49990f02', NULL, '127.0.0.1', NULL, NULL);
INSERT INTO ingress.accepted_deliveries VALUES ('248aaebb-2c4c-5495-9d0f-fac455db9c3d', '2026-12-20 02:20:12.637+00', '01a2913f-e33c-7746-90b5-e3638401d168', NULL, '127.0.0.1', NULL, NULL);
INSERT INTO ingress.accepted_deliveries VALUES ('db31496d-9105-5796-9a60-8244dc4d0272', '2026-12-20 02:20:13.955+00', '01a2913f-e6e1-71ab-8d2f-d2120e7d09c8', NULL, '127.0.0.1', NULL, NULL);
INSERT INTO ingress.accepted_deliveries VALUES ('326edce8-771b-5653-8593-4fdd0672b963', '2026-12-20 02:20:29.898+00', '3149ccff-a9a3-5e63-bdee-d95a6422d88a', NULL, '127.0.0.1', NULL, NULL);


INSERT INTO ingress.blob_uses VALUES ('01a2913f-e33c-7746-90b5-e3638401d168', '/api/v1/blobs/folder_01a2913f-e315-71dc-8e19-42614f0fb987', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5');


INSERT INTO ingress.chat_turns VALUES ('01a2913f-e6e1-71ab-8d2f-d2120e7d09c8', '6982f46d-956f-581e-8fa0-af800474b616', 0, '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 'over', NULL, '{"role":"user","content":"Hello","timestamp":"2026-12-20T02:20:13.899Z"}', '{"role":"assistant","content":"{\"heard\":0}","timestamp":"2026-12-20T02:20:14.145Z"}', '2026-12-20 02:20:13.927482+00', '2026-12-20 02:20:14.427482+00');


INSERT INTO ingress.data_format VALUES (1);


INSERT INTO ingress.deployments VALUES ('9e8f53e6-6319-512e-8516-26acfd4684ab', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 1, 1, 'enabled', '{"type":"manual","config":{}}', '{}', '2026-12-20 02:20:04.36204+00', 1);
INSERT INTO ingress.deployments VALUES ('2b0ac7d6-d096-520e-8896-10716a0630d6', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 1, 1, 'enabled', '{"type":"manual","config":{}}', '{}', '2026-12-20 02:20:05.602742+00', 2);
INSERT INTO ingress.deployments VALUES ('326edce8-771b-5653-8593-4fdd0672b963', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 2, 2, 'enabled', '{"type":"webhook","config":{"secret":"{{ secrets.SIGNING }}"}}', '{}', '2026-12-20 02:20:10.532915+00', 4);
INSERT INTO ingress.deployments VALUES ('248aaebb-2c4c-5495-9d0f-fac455db9c3d', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 1, 1, 'enabled', '{"type":"form","config":{"enableCaptcha":false,"formFields":[{"name":"file","type":"file"}]}}', '{}', '2026-12-20 02:20:12.26007+00', 5);
INSERT INTO ingress.deployments VALUES ('db31496d-9105-5796-9a60-8244dc4d0272', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 1, 1, 'enabled', '{"type":"chat","config":{}}', '{}', '2026-12-20 02:20:13.833115+00', 6);
INSERT INTO ingress.deployments VALUES ('b636d4e9-973c-550d-8e66-1e8597bfbb65', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 3, 1, 'enabled', '{"type":"schedule","config":{"schedule":"every day at 9am","timezone":"Europe/Oslo","startDate":"2999-01-01"}}', '{}', '2026-12-20 02:20:14.513582+00', 9);
INSERT INTO ingress.deployments VALUES ('3dbbc384-269b-5d56-8ecc-0895df8cf481', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 2, 1, 'disabled', '{"type":"manual","config":{}}', '{}', '2026-12-20 02:20:17.491226+00', 11);
INSERT INTO ingress.deployments VALUES ('48eae786-23bd-57a4-aa4a-cc190ef2f0ca', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 2, 1, 'deleted', '{"type":"manual","config":{}}', '{}', '2026-12-20 02:20:17.790075+00', 13);
INSERT INTO ingress.deployments VALUES ('825818e1-c0e4-56a1-94e1-95715abcf9ff', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 1, 1, 'enabled', '{"type":"manual","config":{}}', '{}', '2026-12-20 02:20:18.923492+00', 14);
INSERT INTO ingress.deployments VALUES ('da6bf9b3-e845-584f-9d8c-9de9e9dc1952', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 1, 1, 'enabled', '{"type":"manual","config":{}}', '{}', '2026-12-20 02:20:19.678675+00', 15);
INSERT INTO ingress.deployments VALUES ('c683e647-351a-5814-addc-7824cd1c3259', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 1, 1, 'enabled', '{"type":"manual","config":{}}', '{}', '2026-12-20 02:20:22.269667+00', 17);
INSERT INTO ingress.deployments VALUES ('c0cae577-a6b2-5a3e-977a-d900c8a908c2', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 1, 1, 'enabled', '{"type":"manual","config":{}}', '{}', '2026-12-20 02:20:22.978267+00', 18);
INSERT INTO ingress.deployments VALUES ('23b3f085-2aed-5a5b-b126-7e3aa179467f', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 2, 2, 'enabled', '{"type":"manual","config":{}}', '{}', '2026-12-20 02:20:21.989411+00', 19);


INSERT INTO ingress.events VALUES ('75f7ac3b-9aa7-51f7-bee6-239b49990f02', 1, 1, 'delivery', 'DeliveryAccepted', '{"type":"DeliveryAccepted","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","workflowId":"326edce8-771b-5653-8593-4fdd0672b963","workflowVersion":2,"firedAt":"2026-12-20T02:20:11.126Z","requestId":"81bc5459-f66d-490e-b419-8179d17def46","eventType":null,"clientAddress":"127.0.0.1","input":{"provider":"generic","event_type":null,"method":"POST","headers":{"host":"127.0.0.1:26397","content-type":"application/json","idempotency-key":"delivered","accept":"*/*","accept-language":"*","sec-fetch-mode":"cors","user-agent":"node","accept-encoding":"gzip, deflate","content-length":"54"},"query":{},"body":{"order":9007199254740993,"note":"\u0000 \ud800 🐇"},"parsed_data":{"order":9007199254740993,"note":"\u0000 \ud800 🐇"},"clientIP":"127.0.0.1","signatureVerified":true,"request_s3_url":null}}');
INSERT INTO ingress.events VALUES ('01a2913f-e33c-7746-90b5-e3638401d168', 1, 1, 'delivery', 'DeliveryAccepted', '{"type":"DeliveryAccepted","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","workflowId":"248aaebb-2c4c-5495-9d0f-fac455db9c3d","workflowVersion":1,"firedAt":"2026-12-20T02:20:12.637Z","requestId":"fa48cb12-9e79-4d82-977a-f10aabe9dd0f","replyTo":"190b3830-5548-4df5-8f1b-101eaa01af2f","eventType":null,"clientAddress":"127.0.0.1","input":{"formId":"form","form_data":{"file":{"field":"file","url":"http://warren.example.com/api/v1/blobs/folder_01a2913f-e315-71dc-8e19-42614f0fb987","size":22,"sha256":"1ba0eed9e0a632fa136c1c5f310a326cbe860829606f5ce142dccde3076b1f5a","filename":"note.txt","contentType":"application/octet-stream","s3_url":"http://warren.example.com/api/v1/blobs/folder_01a2913f-e315-71dc-8e19-42614f0fb987"}},"files":[{"field":"file","url":"http://warren.example.com/api/v1/blobs/folder_01a2913f-e315-71dc-8e19-42614f0fb987","size":22,"sha256":"1ba0eed9e0a632fa136c1c5f310a326cbe860829606f5ce142dccde3076b1f5a","filename":"note.txt","contentType":"application/octet-stream","s3_url":"http://warren.example.com/api/v1/blobs/folder_01a2913f-e315-71dc-8e19-42614f0fb987"}],"validation":{"is_valid":true,"errors":[],"warnings":[]},"submission_metadata":{"timestamp":"2026-12-20T02:20:12.637Z","ipAddress":"127.0.0.1","userAgent":"node","referrer":null,"captchaScore":null},"form_data_s3_url":null,"formData":{"file":{"field":"file","url":"http://warren.example.com/api/v1/blobs/folder_01a2913f-e315-71dc-8e19-42614f0fb987","size":22,"sha256":"1ba0eed9e0a632fa136c1c5f310a326cbe860829606f5ce142dccde3076b1f5a","filename":"note.txt","contentType":"application/octet-stream","s3_url":"http://warren.example.com/api/v1/blobs/folder_01a2913f-e315-71dc-8e19-42614f0fb987"}},"submittedAt":"2026-12-20T02:20:12.637Z","ipAddress":"127.0.0.1","userAgent":"node"}}');
INSERT INTO ingress.events VALUES ('01a2913f-e6e1-71ab-8d2f-d2120e7d09c8', 1, 1, 'delivery', 'DeliveryAccepted', '{"type":"DeliveryAccepted","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","workflowId":"db31496d-9105-5796-9a60-8244dc4d0272","workflowVersion":1,"firedAt":"2026-12-20T02:20:13.955Z","requestId":"9aa2cb89-dbeb-4042-9d27-4cbea1d785aa","replyTo":"190b3830-5548-4df5-8f1b-101eaa01af2f","eventType":null,"clientAddress":"127.0.0.1","input":{"message":"Hello","sessionId":"one","userId":"01a2913f-9533-7753-ac28-7d604c7da364","userName":null,"channel":"web","body":{"sessionId":"one","message":"Hello"},"_request":{"method":"POST","headers":{"host":"127.0.0.1:26397","content-type":"text/plain;charset=UTF-8","accept":"*/*","accept-language":"*","sec-fetch-mode":"cors","user-agent":"node","accept-encoding":"gzip, deflate","content-length":"37"},"query":{},"user":{"userId":"01a2913f-9533-7753-ac28-7d604c7da364","email":"admin@localhost","roles":["owner"]},"client_ip":"127.0.0.1","userAgent":"node"},"history":[],"currentMessage":{"role":"user","content":"Hello","timestamp":"2026-12-20T02:20:13.899Z"},"messageMetadata":{"timestamp":"2026-12-20T02:20:13.899Z","historyLength":0,"isFirstMessage":true}}}');
INSERT INTO ingress.events VALUES ('3149ccff-a9a3-5e63-bdee-d95a6422d88a', 1, 1, 'delivery', 'DeliveryAccepted', '{"type":"DeliveryAccepted","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","workflowId":"326edce8-771b-5653-8593-4fdd0672b963","workflowVersion":2,"firedAt":"2026-12-20T02:20:29.898Z","requestId":"f5dd3ad8-af84-490d-a8c0-e1e00d687179","eventType":null,"clientAddress":"127.0.0.1","input":{"provider":"generic","event_type":null,"method":"POST","headers":{"host":"127.0.0.1:26397","content-type":"application/json","idempotency-key":"in the outbox","accept":"*/*","accept-language":"*","sec-fetch-mode":"cors","user-agent":"node","accept-encoding":"gzip, deflate","content-length":"54"},"query":{},"body":{"order":9007199254740993,"note":"\u0000 \ud800 🐇"},"parsed_data":{"order":9007199254740993,"note":"\u0000 \ud800 🐇"},"clientIP":"127.0.0.1","signatureVerified":true,"request_s3_url":null}}');


INSERT INTO ingress.forwarding_token VALUES (true, 'RNcRo5OcTjmfh55-nNMv0nkk_LrSachO1Vf0JxvL8eY');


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


INSERT INTO ingress.outbox VALUES ('01a29140-2560-77ff-9c75-0c1320eab389', '2026-12-20 02:20:33.899963+00', 'trigger.fired.v1', 'f5dd3ad8-af84-490d-a8c0-e1e00d687179', '{"runId":"3149ccff-a9a3-5e63-bdee-d95a6422d88a","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","workflowId":"326edce8-771b-5653-8593-4fdd0672b963","workflowVersion":2,"firedAt":"2026-12-20T02:20:29.898Z","requestId":"f5dd3ad8-af84-490d-a8c0-e1e00d687179","input":{"provider":"generic","event_type":null,"method":"POST","headers":{"host":"127.0.0.1:26397","content-type":"application/json","idempotency-key":"in the outbox","accept":"*/*","accept-language":"*","sec-fetch-mode":"cors","user-agent":"node","accept-encoding":"gzip, deflate","content-length":"54"},"query":{},"body":{"order":9007199254740993,"note":"\u0000 \ud800 🐇"},"parsed_data":{"order":9007199254740993,"note":"\u0000 \ud800 🐇"},"clientIP":"127.0.0.1","signatureVerified":true,"request_s3_url":null}}');


INSERT INTO ingress.rate_counters VALUES ('248aaebb-2c4c-5495-9d0f-fac455db9c3d', 'address:127.0.0.1', 3600, 1, '2026-12-20 03:20:12.99253+00');
INSERT INTO ingress.rate_counters VALUES ('326edce8-771b-5653-8593-4fdd0672b963', '', 60, 2, '2026-12-20 02:21:11.174817+00');
INSERT INTO ingress.rate_counters VALUES ('326edce8-771b-5653-8593-4fdd0672b963', '', 3600, 2, '2026-12-20 03:20:11.174817+00');


INSERT INTO ingress.replicas VALUES ('190b3830-5548-4df5-8f1b-101eaa01af2f', '2026-12-20 02:20:39.922344+00');


INSERT INTO ingress.unaccepted_deliveries VALUES ('326edce8-771b-5653-8593-4fdd0672b963', '2026-12-20 02:20:11.84+00', '01a2913f-decf-77de-9662-9be49a072b99', 'duplicate', true, 'The same delivery was accepted before.', '75f7ac3b-9aa7-51f7-bee6-239b49990f02', NULL, '127.0.0.1', NULL, NULL);


INSERT INTO scheduler.data_format VALUES (1);


INSERT INTO scheduler.events VALUES ('b636d4e9-973c-550d-8e66-1e8597bfbb65', 1, 1, 'schedules', 'SchedulesChanged', '{"type":"SchedulesChanged","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","revision":1,"workflowVersion":1,"isWorkflowEnabled":true,"promptsForTask":false,"schedules":[{"name":"default","timing":{"rule":{"cron":"0 9 * * *"},"text":"every day at 9am","timezone":"Europe/Oslo","startAt":"2998-12-31T23:00:00.000Z","endAt":null},"enabled":true,"inputPayload":{},"maxConcurrent":null,"catchUp":"latest","anchor":"2026-12-20T02:20:14.426Z","since":"2026-12-20T02:20:14.426Z"}]}');
INSERT INTO scheduler.events VALUES ('b636d4e9-973c-550d-8e66-1e8597bfbb65', 2, 1, 'schedules', 'SchedulesChanged', '{"type":"SchedulesChanged","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","revision":2,"workflowVersion":1,"isWorkflowEnabled":true,"promptsForTask":false,"schedules":[{"name":"default","timing":{"rule":{"cron":"0 9 * * *"},"text":"every day at 9am","timezone":"Europe/Oslo","startAt":"2998-12-31T23:00:00.000Z","endAt":null},"enabled":false,"inputPayload":{},"maxConcurrent":null,"catchUp":"latest","anchor":"2026-12-20T02:20:14.426Z","since":"2026-12-20T02:20:15.519Z"}]}');
INSERT INTO scheduler.events VALUES ('b636d4e9-973c-550d-8e66-1e8597bfbb65', 3, 1, 'schedules', 'SchedulesChanged', '{"type":"SchedulesChanged","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","revision":3,"workflowVersion":1,"isWorkflowEnabled":true,"promptsForTask":false,"schedules":[{"name":"default","timing":{"rule":{"cron":"0 9 * * *"},"text":"every day at 9am","timezone":"Europe/Oslo","startAt":"2998-12-31T23:00:00.000Z","endAt":null},"enabled":true,"inputPayload":{},"maxConcurrent":null,"catchUp":"latest","anchor":"2026-12-20T02:20:14.426Z","since":"2026-12-20T02:20:16.132Z"}]}');
INSERT INTO scheduler.events VALUES ('98ab5454-bf3a-573c-bcca-577c2bbb4f3f', 1, 1, 'firing', 'SlotFired', '{"type":"SlotFired","scheduleId":"daf5bfcf-b37a-523d-820d-84293a69678a","scheduledTime":"2026-01-05T08:00:00.000Z","source":"backfill","delayed":true,"firing":{"runId":"98ab5454-bf3a-573c-bcca-577c2bbb4f3f","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","workflowId":"b636d4e9-973c-550d-8e66-1e8597bfbb65","workflowVersion":1,"firedAt":"2026-12-20T02:20:16.920Z","input":{"input":{},"schedule_name":"default","trigger_time":"2026-01-05T08:00:00.000Z","local_time":"2026-01-05T09:00:00+01:00","cron_expression":"0 9 * * *","timezone":"Europe/Oslo","next_execution":"2999-01-01T08:00:00.000Z","execution_context":{"day_of_week":"Monday","date":"2026-01-05","time":"09:00:00"},"scheduledTime":"2026-01-05T08:00:00.000Z","actualTime":"2026-12-20T02:20:16.920Z","delayed":true}}}');


INSERT INTO scheduler.firings VALUES ('daf5bfcf-b37a-523d-820d-84293a69678a', '2026-01-05 08:00:00+00', '98ab5454-bf3a-573c-bcca-577c2bbb4f3f', 'backfill', '2026-12-20 02:20:16.92+00', true);


INSERT INTO scheduler.migrations VALUES (1, 1796083200000, 'EventStore1796083200000');
INSERT INTO scheduler.migrations VALUES (2, 1796860800000, 'Blobs1796860800000');
INSERT INTO scheduler.migrations VALUES (3, 1797681600000, 'SchedulesAndFirings1797681600000');
INSERT INTO scheduler.migrations VALUES (4, 1797720000000, 'AddonBackups1797720000000');
INSERT INTO scheduler.migrations VALUES (5, 1797732000000, 'Receipts1797732000000');
INSERT INTO scheduler.migrations VALUES (6, 1797732060000, 'Retention1797732060000');
INSERT INTO scheduler.migrations VALUES (7, 1797732600000, 'DataFormat1797732600000');


INSERT INTO scheduler.progress VALUES ('daf5bfcf-b37a-523d-820d-84293a69678a', 'b636d4e9-973c-550d-8e66-1e8597bfbb65', '2999-01-01 08:00:00+00', 1, '2026-12-20 02:20:16.92+00', NULL, NULL, 'Rsj7S3bxt9gGejNZ1sEZN8jlPV-krKxb');


INSERT INTO scheduler.schedules VALUES ('daf5bfcf-b37a-523d-820d-84293a69678a', '01a2913f-94c5-72fe-bd3b-b99c23dbf3d5', 'b636d4e9-973c-550d-8e66-1e8597bfbb65', 'default', '{"name":"default","timing":{"rule":{"cron":"0 9 * * *"},"text":"every day at 9am","timezone":"Europe/Oslo","startAt":"2998-12-31T23:00:00.000Z","endAt":null},"enabled":true,"inputPayload":{},"maxConcurrent":null,"catchUp":"latest","anchor":"2026-12-20T02:20:14.426Z","since":"2026-12-20T02:20:16.132Z","organisationId":"01a2913f-94c5-72fe-bd3b-b99c23dbf3d5","workflowVersion":1,"isWorkflowEnabled":true,"promptsForTask":false,"id":"daf5bfcf-b37a-523d-820d-84293a69678a","workflowId":"b636d4e9-973c-550d-8e66-1e8597bfbb65"}');


INSERT INTO scheduler.workflow_revisions VALUES ('b636d4e9-973c-550d-8e66-1e8597bfbb65', 3);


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


