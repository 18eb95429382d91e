import { gzipSync } from 'node:zlib';
import { queueConfigSchema } from '@warren/contracts';
import { readMessage } from './read-message.ts';

async function read(content, properties = {}, settings = {}) {
  const context = { exchange: '', routingKey: 'q', headers: {}, redelivered: false, ...properties };
  return (await readMessage(Buffer.from(content), context, queueConfigSchema.parse({ queue: 'q', ...settings })))
    .output;
}

const json = { contentType: 'application/json' };
const zipped = gzipSync('{}');

it.each([
  ['unlabelled JSON', '{"id":9007199254740993}', {}, 'auto', ['json', { id: 9007199254740993n }]],
  ['unlabelled text', '{ not JSON', {}, 'auto', ['text', '{ not JSON']],
  ['a JSON type of its own', '7', { contentType: 'Application/Vnd.Shop+JSON; v=2' }, 'auto', ['json', 7]],
  ['JSON in UTF-16', Buffer.from('\ufeff{"a":"é"}', 'utf16le'), json, 'auto', ['json', { a: 'é' }]],
  ['JSON with a BOM and NUL', '\ufeff["\\u0000"]', json, 'auto', ['json', ['\0']]],
  ['text that looks like JSON', '[1]', { contentType: 'text/plain' }, 'auto', ['text', '[1]']],
  ['a charset in the type', [0xe9], { contentType: 'text/plain; charset=iso-8859-1' }, 'auto', ['text', 'é']],
  ['a charset as the encoding', [0xe9], { contentType: 'text/csv', contentEncoding: 'latin1' }, 'auto', ['text', 'é']],
  ["Python's name for Latin-1", [0xe9], { contentEncoding: 'latin-1' }, 'auto', ['text', 'é']],
  ['bytes', [0xff, 0], {}, 'auto', ['binary', { base64: '/wA=' }]],
  [
    'compressed JSON',
    zipped,
    { ...json, contentEncoding: 'gzip' },
    'auto',
    ['binary', { base64: zipped.toString('base64') }],
  ],
  ['nothing', '', json, 'auto', ['none', null]],
  ['mislabelled JSON', '"a"', { contentType: 'text/plain' }, 'json', ['json', 'a']],
  ['broken JSON as text', '{', json, 'text', ['text', '{']],
  ['nothing as text', '', {}, 'text', ['text', '']],
  ['text as bytes', 'a', {}, 'binary', ['binary', { base64: 'YQ==' }]],
])('reads %s', async (_, content, properties, format, expected) => {
  const output = await read(content, properties, { format });
  expect([output.format, output.body]).toEqual(expected);
});

it.each([
  ['broken JSON', '{', json, {}, 'Cannot be read as JSON'],
  ['deep JSON', '['.repeat(100_000), json, {}, 'nests deeper'],
  ['nothing as JSON', '', {}, { format: 'json' }, 'is empty'],
  ['bytes as text', [0xff], {}, { format: 'text' }, 'is not text'],
  ['a large body', 'abc', {}, { maxBodySize: 2 }, '3 bytes is over the limit of 2 bytes'],
  ['a body that grows as JSON', '\x01'.repeat(3_000_000), {}, {}, 'As JSON, it is over the limit'],
])('cannot read %s', async (_, content, properties, settings, cause) => {
  await expect(read(content, properties, settings)).rejects.toMatchObject({
    name: 'UnreadableMessage',
    message: expect.stringContaining(cause),
  });
});

it("gives headers of AMQP's own types as JSON", async () => {
  const headers = {
    at: { '!': 'timestamp', value: 1_700_000_000 },
    price: { '!': 'decimal', value: { places: 2, digits: 1999 } },
    table: { '!': 'table', value: { '!': 'decimal' } },
    list: [Buffer.from([1]), NaN, null],
  };
  expect((await read('', { headers })).headers).toEqual({
    ...{ at: 1_700_000_000, price: 19.99, table: { '!': 'decimal' }, list: [{ base64: 'AQ==' }, 'NaN', null] },
  });
});

it.each([
  [{ url: 'https://example.com' }, 'url'],
  [{ url: 'amqp://example.com', addon: 'a' }, 'addon'],
  [{ addon: '{{ vars.ADDON }}' }, 'addon'],
  [{ queue: '{{ secrets.NAME }}' }, 'queue'],
  [{ queue: 'é'.repeat(128) }, 'queue'],
  [{ queue: 'warren.worker-replies.a' }, 'queue'],
  [{ routingKey: 'a' }, 'routingKey'],
  [{ exchange: 'a', exchangeType: 'Topic' }, 'routingKey'],
  [{ exchange: 'a', exchangeType: 'headers' }, 'matchHeaders'],
  [{ declare: false, maxPriority: 5 }, 'maxPriority'],
])('refuses the settings %j', (settings, setting) => {
  const { error } = queueConfigSchema.safeParse({ queue: 'q', ...settings });
  expect(error.issues.map(({ path }) => path)).toEqual([[setting]]);
});
