import { gzipSync } from 'node:zlib';
import { freePort } from '@warren/testing';
import { countBlobs, readBlob } from '../test-support/blobs.ts';
import { usePlatform } from '../test-support/platform.ts';
import { deployEndpoint, deployWebhook } from '../test-support/triggers.ts';

const platform = usePlatform();
const bodyOf = (bytes) => `{"a": "${'x'.repeat(bytes - 9)}"}`;
const LARGE = bodyOf(10_241);

it('keeps no blob of a body of up to 10 KiB', async () => {
  const { deliver } = await deployWebhook(platform);
  expect((await platform.inputOf(await deliver(bodyOf(10_240)))).request_s3_url).toBeNull();
  expect(await countBlobs(platform)).toBe(0);
});

it("names a blob with a webhook's larger body, and still shows all of it", async () => {
  const { deliver } = await deployWebhook(platform);
  const { body, request_s3_url: url } = await platform.inputOf(await deliver(LARGE));
  expect(body).toEqual(JSON.parse(LARGE));
  expect(url).toMatch(`${platform.replicas[0].url}/api/v1/blobs/`);
  expect(await readBlob(platform, url)).toMatchObject({ bytes: Buffer.from(LARGE), contentType: 'application/json' });
});

it("does the same for a REST call's body, decompressed", async () => {
  const { call } = await deployEndpoint(platform);
  const { body } = await call({}, { 'content-encoding': 'gzip' }, { body: gzipSync(LARGE) });
  expect(body.a).toBe(JSON.parse(LARGE).a);
  expect((await readBlob(platform, body.request_s3_url)).bytes.toString()).toBe(LARGE);
});

it('leaves no blob of a duplicate or a refusal', async () => {
  const limited = { rateLimit: { perMinute: 1 }, requestSchema: { required: ['a'] } };
  const { deliver } = await deployWebhook(platform, limited);
  const { call } = await deployEndpoint(platform, limited);
  const before = await countBlobs(platform);
  const statuses = [];
  for (const send of [deliver, (body, headers) => call({}, headers, { body })]) {
    for (const key of ['one', 'one', 'two']) statuses.push((await send(LARGE, { 'idempotency-key': key })).status);
    statuses.push((await send(LARGE.replace('"a"', '"b"'), {})).status);
  }
  expect(statuses).toEqual([202, 202, 429, 400, 200, 200, 429, 400]);
  expect(await countBlobs(platform)).toBe(before + 2);
});

it('asks the sender to try again while S3 is away, and says why in the health', async () => {
  const env = {
    WARREN_S3_BUCKET: 'warren',
    WARREN_S3_ENDPOINT: `http://127.0.0.1:${await freePort()}`,
    WARREN_S3_ACCESS_KEY_ID: 'test',
    WARREN_S3_SECRET_ACCESS_KEY: 'test',
  };
  const replica = await platform.addReplica({ env });
  const { id, deliver } = await deployWebhook(platform);
  expect((await deliver('{}', {}, { replica })).status).toBe(202);
  expect((await deliver(LARGE, {}, { replica })).status).toBe(503);
  expect((await platform.health(id)).lastError.message).toMatch('The blob store is not available');
});
