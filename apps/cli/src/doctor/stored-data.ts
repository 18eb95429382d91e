import { serviceNames } from '@warren/contracts';
import { migrationNamesOf, outboxAgeQuery } from '@warren/runtime';
import pg from 'pg';
import type { DataFolder } from '../instance/data-folder.ts';
import { loadServices } from '../instance/services.ts';
import { countSecrets } from '../instance/stored-secrets.ts';
import { setting } from '../settings.ts';
import { counted } from '../terminal/text.ts';
import { judgeOutbox } from './backlog.ts';
import { fault, type Finding, ok, skipped, warning } from './finding.ts';

interface Schema {
  name: string;
  known: string[];
  applied: string[];
}

/** Leaves out the schemas that belong to other services' roles. */
async function readSchemas(client: pg.Client): Promise<Schema[]> {
  const schemas: Schema[] = [];
  for (const { storage } of await loadServices(serviceNames)) {
    if (!storage) continue;
    const { rows } = await client.query<{ isUsable: boolean; isMigrated: boolean }>(
      `SELECT has_schema_privilege(oid, 'USAGE') AS "isUsable",
         EXISTS (SELECT FROM pg_class WHERE relnamespace = pg_namespace.oid AND relname = 'migrations') AS "isMigrated"
       FROM pg_namespace WHERE nspname = $1`,
      [storage.schema],
    );
    if (rows[0]?.isUsable === false) continue;
    const applied = rows[0]?.isMigrated
      ? (await client.query<{ name: string }>(`SELECT name FROM ${pg.escapeIdentifier(storage.schema)}.migrations`))
          .rows
      : [];
    schemas.push({ name: storage.schema, known: migrationNamesOf(storage), applied: applied.map(({ name }) => name) });
  }
  return schemas;
}

function judgeMigrations(schemas: Schema[]): Finding {
  const check = 'migrations';
  const namesOf = (some: Schema[]) => some.map(({ name }) => name).join(', ');
  const ahead = schemas.filter(({ known, applied }) => applied.some((name) => !known.includes(name)));
  const behind = schemas.filter(({ known, applied }) => known.some((name) => !applied.includes(name)));
  if (schemas.length === 0)
    return fault(check, "This role may use none of Warren's schemas.", 'Check the user in DATABASE_URL.');
  if (ahead.length > 0) {
    return fault(
      check,
      `A newer release has migrated ${namesOf(ahead)}.`,
      'Upgrade Warren, or restore a backup from before.',
    );
  }
  if (schemas.every(({ applied }) => applied.length === 0)) return ok(check, 'The tables are made at the first start.');
  if (behind.length === 0) return ok(check, `Up to date: ${namesOf(schemas)}.`);
  return warning(
    check,
    `Not up to date: ${namesOf(behind)}.`,
    'Take a backup. Each service migrates when it next starts.',
  );
}

async function checkEncryptionKey(client: pg.Client, folder: DataFolder): Promise<Finding> {
  const check = 'encryption key';
  const current = setting('WARREN_ENCRYPTION_KEY') ?? folder.readKey('encryption-key');
  if (!current) return skipped(check, 'WARREN_ENCRYPTION_KEY is not set here.');
  const keys = [current, setting('WARREN_ENCRYPTION_KEY_PREVIOUS') ?? []].flat();
  const { stored, unreadable } = await countSecrets(client, keys);
  if (unreadable === 0)
    return ok(check, stored === 0 ? 'No secret is stored yet.' : `It fits ${counted(stored, 'stored secret')}.`);
  return fault(
    check,
    `Another key encrypted ${counted(unreadable, 'stored secret')}.`,
    'Set WARREN_ENCRYPTION_KEY to that key or, while you change keys, WARREN_ENCRYPTION_KEY_PREVIOUS.',
  );
}

export async function* checkStoredData(client: pg.Client, folder: DataFolder): AsyncGenerator<Finding> {
  const schemas = await readSchemas(client);
  yield judgeMigrations(schemas);
  const inUse = schemas.filter(({ applied }) => applied.length > 0).map(({ name }) => name);
  if (inUse.length === 0) return;
  if (inUse.includes('config')) yield await checkEncryptionKey(client, folder);
  const ages = await client.query<{ seconds: number }>(
    inUse.map((name) => `(${outboxAgeQuery(name)})`).join(' UNION ALL '),
  );
  yield judgeOutbox(Math.max(0, ...ages.rows.map(({ seconds }) => seconds)));
}
