import { s3SettingsSchema } from '@warren/blobs';
import { serviceNames } from '@warren/contracts';
import { type Env, readSettings, readTracingSettings, settingsSchema, withConnections } from '@warren/runtime';
import { parseUrl } from '../client/connection.ts';
import { messageOf } from '../failure.ts';
import { DataFolder } from '../instance/data-folder.ts';
import { loadServices } from '../instance/services.ts';
import { setting } from '../settings.ts';
import { fault, type Finding, ok, reasonOf, skipped } from './finding.ts';
import { checkInstance, readinessAt } from './instance.ts';
import { checkDisk, checkFolder, checkNode, checkPort } from './machine.ts';
import { checkPostgres } from './postgres.ts';
import { checkBroker, checkBucket } from './servers.ts';

type Outcome = Finding | Finding[];

/** Reports every faulty setting at once. */
async function readAllSettings(env: Env) {
  const faults: Finding[] = [];
  function read<Value>(reader: () => Value): Value | undefined {
    try {
      return reader();
    } catch (error) {
      for (const line of messageOf(error).split('\n')) faults.push(fault('settings', line, 'Correct it, or unset it.'));
      return undefined;
    }
  }
  const url = setting('WARREN_URL');
  const common = read(() => readSettings(settingsSchema, withConnections(env)));
  const s3 = read(() => readSettings(s3SettingsSchema, env));
  const givenUrl = read(() => url && parseUrl(url));
  read(() => readTracingSettings(env));
  for (const { settingChecks = [] } of await loadServices(serviceNames)) {
    for (const check of settingChecks) read(() => check(env));
  }
  return { faults, common, s3, givenUrl };
}

class Report {
  readonly findings: Finding[] = [];

  /** A check that breaks is a finding too, and the others go on. Where two report one thing, the first stands. */
  async add(check: string, run: () => Outcome | Promise<Outcome> | AsyncIterable<Finding>): Promise<void> {
    const reported = new Set(this.findings.map((finding) => finding.check));
    try {
      const outcome = await run();
      for await (const finding of 'check' in outcome ? [outcome] : outcome) {
        if (!reported.has(finding.check)) this.findings.push(finding);
      }
    } catch (error) {
      this.findings.push(
        fault(check, `The check could not finish: ${reasonOf(error)}`, 'Put that right, and run it again.'),
      );
    }
  }
}

function localUrlOf(host: string, port: number): string {
  if (host === '0.0.0.0' || host === '::') return `http://127.0.0.1:${port}`;
  return `http://${host.includes(':') ? `[${host}]` : host}:${port}`;
}

/** Only reads. In particular it starts no embedded database, which would recover and write. */
export async function examine(): Promise<Finding[]> {
  const { faults, common, s3, givenUrl } = await readAllSettings(process.env);
  if (!common || faults.length > 0) return [checkNode(), ...faults];
  const { HOST, PORT, DATABASE_URL, AMQP_URL } = common;
  const report = new Report();
  await report.add('node', () => [checkNode(), ok('settings', 'They can be read.')]);

  const folder = new DataFolder();
  let instance: ReturnType<DataFolder['runningInstance']>;
  await report.add('data folder', () => {
    // `warren serve` and a client of another machine's instance have no use for one.
    if ((givenUrl ?? (DATABASE_URL && AMQP_URL)) && !setting('WARREN_DATA_DIR')) return [];
    const finding = checkFolder(folder);
    if (finding.status !== 'fault') instance = folder.runningInstance();
    return [finding, checkDisk(folder)];
  });

  let url = givenUrl ?? instance?.url;
  if (url === undefined) {
    // Only `warren start` leaves a record, so a service that runs here is known by its answer.
    const isOwn = async () => {
      const local = localUrlOf(HOST, PORT);
      if (DATABASE_URL && (await readinessAt(local).catch(() => undefined))) url = local;
      return url !== undefined;
    };
    await report.add('port', () => checkPort(HOST, PORT, isOwn));
  }

  const databaseUrl = DATABASE_URL ?? instance?.databaseUrl;
  await report.add('postgres', () =>
    databaseUrl
      ? checkPostgres(databaseUrl, folder)
      : skipped('postgres', 'DATABASE_URL is not set, and no embedded database runs.'),
  );
  await report.add('rabbitmq', () => checkBroker(common));
  await report.add('bucket', () => checkBucket(s3));
  await report.add('instance', () =>
    url ? checkInstance(url) : skipped('instance', 'None runs here, and WARREN_URL is not set.'),
  );
  return report.findings;
}
