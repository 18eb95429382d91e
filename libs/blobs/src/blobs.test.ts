import { hash, randomBytes, randomUUID } from 'node:crypto';
import fs from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { buffer, text } from 'node:stream/consumers';
import { locateApi } from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import { InProcessBroker } from '@warren/messaging';
import { createDatabase, eventually } from '@warren/testing';
import { describeWithS3, startS3Server } from '@warren/testing/peers/s3';
import { NIL, v5 } from 'uuid';
import { BlobTooLarge, s3SettingsSchema, startBlobs, withBlobTables } from './index.ts';

const KIB = 1024;
const MIB = 1024 * KIB;
const logger = { warn() {}, error() {} };
const ours = randomUUID();
const broker = new InProcessBroker();
const cleanup = new AsyncDisposableStack();
let database, store, root;

beforeAll(async () => {
  root = await fs.mkdtemp(path.join(tmpdir(), 'warren-blobs-'));
  cleanup.defer(() => fs.rm(root, { recursive: true }));
  database = cleanup.adopt(await createDatabase(), (created) => created.drop());
  const storage = withBlobTables({ schema: 'ingress', streams: [], migrations: [] });
  store = cleanup.adopt(await EventStore.open(storage, { url: database.url, logger }), (opened) => opened.close());
});
afterAll(() => cleanup.disposeAsync());

function start(options) {
  const bus = cleanup.adopt(broker.connect({ logger }), (opened) => opened.close());
  return startBlobs(
    { bus, logger, ownUrl: 'http://own', publicUrl: 'https://example.com/warren', ...options },
    cleanup,
  );
}
const writer = (options = {}) =>
  start({ service: 'trigger-ingress', database: { store, schema: 'ingress' }, ...options });
const reader = (options = {}) => start({ service: 'api', ...options });
const folder = () => ({ path: path.join(root, 'blobs'), isSeenByAll: true });

const rows = () => database.query('SELECT id FROM ingress.blobs UNION ALL SELECT blob_id FROM ingress.blob_chunks');
const files = async () =>
  (await fs.readdir(root, { recursive: true, withFileTypes: true })).filter((e) => e.isFile()).map((e) => e.name);

function* pieces(bytes, size = 100_001) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

function behavesAsAStore(place, optionsOf, everything) {
  let blobs, elsewhere;
  beforeAll(async () => {
    [blobs, elsewhere] = [await writer(optionsOf()), await reader(optionsOf())];
  });

  it.each([0, 1, 256 * KIB, 256 * KIB + 1, 5 * MIB, 11 * MIB])('gives %d bytes to another service', async (size) => {
    const bytes = randomBytes(size);
    const label = { filename: 'señal-表.txt', contentType: 'text/plain; charset=utf-8' };
    const blob = await blobs.put(ours, Readable.from(pieces(bytes)), { ...label, maxBytes: size });
    const url = expect.stringMatching(`^https://example.com/warren/api/v1/blobs/${place}_`);
    expect(blob).toEqual({ ...label, url, size, sha256: hash('sha256', bytes) });
    const { stream, ...found } = await elsewhere.open(ours, blob.url);
    expect(found).toEqual({ ...label, size });
    expect(hash('sha256', await buffer(stream))).toBe(blob.sha256);
  });

  it('knows a blob by its path, and only for its organisation', async () => {
    const { url } = await blobs.put(ours, Buffer.from('hello'), { origin: 'http://asked' });
    expect(url).toMatch(/^http:\/\/asked\/api/);
    expect(await elsewhere.open(randomUUID(), url)).toBeUndefined();
    await elsewhere.remove(randomUUID(), url);
    expect(await text((await blobs.open(ours, `https://other${new URL(url).pathname}?a=b`)).stream)).toBe('hello');
    await elsewhere.remove(ours, url);
    expect(await blobs.open(ours, url)).toBeUndefined();
  });

  it('keeps its own files by path, where no URL leads', async () => {
    const [before, name] = [await everything(), 'backups/addon-1/backup-1.json'];
    await blobs.own.put(name, Buffer.from('old'), 'application/json');
    expect(await blobs.own.put(name, Buffer.from('{}'), 'application/json')).toBe(place);
    expect(String(await blobs.own.read(name, place))).toBe('{}');
    for (const id of [v5(name, NIL), name])
      expect(await elsewhere.open(ours, `/api/v1/blobs/${place}_${id}`)).toBeUndefined();
    await blobs.own.remove(name, place);
    expect([await blobs.own.read(name, place), await everything()]).toEqual([undefined, before]);
    await expect(blobs.own.put('backups/../x', Buffer.from(''), 'text/plain')).rejects.toThrow('not a path');
  });

  it('keeps what it can of an odd label', async () => {
    const filename = `\0\ud83d${'😀'.repeat(300)}\n".pdf`;
    const blob = await blobs.put(ours, Buffer.from('x'), { filename, contentType: 'text/html\r\nx: y' });
    const { stream, ...found } = await elsewhere.open(ours, blob.url);
    stream.destroy();
    expect(found).toEqual({ filename: `${'😀'.repeat(250)}".pdf`, contentType: 'application/octet-stream', size: 1 });
  });

  it('leaves nothing of a blob that is too large, or whose source fails', async () => {
    const before = await everything();
    const large = Readable.from(pieces(Buffer.alloc(7 * MIB)));
    await expect(blobs.put(ours, large, { maxBytes: 6 * MIB })).rejects.toThrow(BlobTooLarge);
    expect(large.destroyed).toBe(true);
    const cutOff = (function* () {
      yield* pieces(Buffer.alloc(6 * MIB));
      throw new Error('Cut off');
    })();
    await expect(blobs.put(ours, Readable.from(cutOff))).rejects.toThrow('Cut off');
    await expect(blobs.put(ours, new PassThrough().destroy(new Error('At once')))).rejects.toThrow('At once');
    expect(await everything()).toEqual(before);
  });
}

describe("in the writer's schema", () => {
  behavesAsAStore('trigger-ingress', () => ({}), rows);
});
describe('in a folder', () => {
  behavesAsAStore('folder', () => ({ folder: folder() }), files);

  it('keeps its own files as plain ones', async () => {
    await (await writer({ folder: folder() })).own.put('backups/a/b.json', Buffer.from('{}'), 'application/json');
    expect(await fs.readFile(path.join(folder().path, 'backups/a/b.json'), 'utf8')).toBe('{}');
  });
});

describeWithS3('in S3', () => {
  let server;
  const s3 = (env = {}) => s3SettingsSchema.parse({ ...server.env, WARREN_S3_PREFIX: 'live', ...env });
  beforeAll(async () => void (server = await startS3Server()));
  afterAll(() => server.stop());

  behavesAsAStore(
    's3',
    () => ({ s3: s3() }),
    async () => [await server.keys(), await server.unfinished()],
  );

  it('still reads what was written before S3 was turned on', async () => {
    const inSchema = await (await writer()).put(ours, Buffer.from('schema'));
    const inFolder = await (await writer({ folder: folder() })).put(ours, Buffer.from('folder'));
    const later = await reader({ folder: folder(), s3: s3() });
    expect(await text((await later.open(ours, inSchema.url)).stream)).toBe('schema');
    expect(await text((await later.open(ours, inFolder.url)).stream)).toBe('folder');
    const { url } = await later.put(ours, Buffer.from('new'));
    expect(await server.keys()).toContain(`live/${ours}/${url.slice(-36)}`);
  });

  it('keeps its own files under their paths', async () => {
    await (await writer({ s3: s3() })).own.put('backups/a/b.json', Buffer.from('{}'), 'application/json');
    expect(await server.keys()).toContain('live/backups/a/b.json');
  });

  it('names the cause when the bucket cannot be used', async () => {
    const blobs = await writer({ s3: s3({ WARREN_S3_BUCKET: 'missing' }) });
    const refusal = { code: 'Unavailable', message: 'The blob store is not available (NoSuchBucket).' };
    await expect(blobs.put(ours, Buffer.from('x'))).rejects.toMatchObject(refusal);
  });
});

it.each(['', 'no url', 'http://[', '/api/v1/blobs/folder_..', `/api/v1/blobs/api_${ours}`, `/api/v1/blobs/s3_${ours}`])(
  'gives nothing for %j',
  async (url) => expect(await (await reader({ folder: folder() })).open(ours, url)).toBeUndefined(),
);

it("uses the api's address when neither a setting nor a request gives one", async () => {
  await cleanup.adopt(broker.connect(), (bus) => bus.close()).handle(locateApi, () => ({ url: 'http://api:3000' }));
  const { url } = await (await writer({ publicUrl: undefined })).put(ours, Buffer.from('x'));
  expect(url).toMatch(/^http:\/\/api:3000\/api\/v1\/blobs\//);
});

it('drops what a killed process left unfinished, and nothing else', async () => {
  const { url } = await (await writer()).put(ours, Buffer.from('whole'));
  const [abandoned, underWay] = [randomUUID(), randomUUID()];
  const begin = (id) => database.query(`INSERT INTO ingress.blobs VALUES ($1, $1, '', '')`, [id]);
  const draft = (id) => path.join(folder().path, 'drafts', id);
  await begin(abandoned);
  await database.query(`UPDATE ingress.blobs SET written_at = now() - interval '2 hours'`);
  await begin(underWay);
  await fs.mkdir(draft(''), { recursive: true });
  await Promise.all([abandoned, underWay].map((id) => fs.writeFile(draft(id), '')));
  await fs.utimes(draft(abandoned), 0, 0);

  const blobs = await writer({ folder: folder() });
  await eventually(async () => {
    expect(await database.query('SELECT id FROM ingress.blobs WHERE size IS NULL')).toEqual([{ id: underWay }]);
    expect(await fs.readdir(draft(''))).toEqual([underWay]);
  });
  expect(await text((await blobs.open(ours, url)).stream)).toBe('whole');
});
