import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { readParts } from './multipart.ts';

const LIMITS = { maxBytes: 1000, maxFieldBytes: 6, maxParts: 3 };
const field = (name, value) => `--b\r\ncontent-disposition: form-data; name="${name}"\r\n\r\n${value}\r\n`;
const file = (filename, value) => field(`file"; filename="${filename}`, value);

describe.each([1, 7, Infinity])('in chunks of %d bytes', (size) => {
  async function read(parts, take = text) {
    const body = Buffer.from(`${parts.join('')}--b--\r\n`);
    const chunks = [];
    for (let at = 0; at < body.length; at += size) chunks.push(body.subarray(at, at + size));
    const request = Object.assign(Readable.from(chunks), {
      headers: { 'content-type': 'multipart/form-data; boundary=b' },
    });
    const seen = [];
    for await (const part of readParts({ request }, LIMITS)) {
      seen.push(part.kind === 'file' ? [part.filename, await take(part.stream)] : [part.name, part.value]);
    }
    return seen;
  }
  const atTheLimits = [field('a', '€'), file('señal-表.txt', 'one'), field('b', 'two')];

  it('reads a body that is at its limits', async () => {
    expect(await read(atTheLimits)).toEqual([
      ['a', '€'],
      ['señal-表.txt', 'one'],
      ['b', 'two'],
    ]);
  });

  it.each([() => undefined, (stream) => void stream.destroy()])(
    'goes on past a file that is not read (%#)',
    async (take) => {
      expect((await read(atTheLimits, take)).at(-1)).toEqual(['b', 'two']);
    },
  );

  it.each([
    ['limit of 3 parts', [...atTheLimits, field('c', '')]],
    ['limit of 6 bytes', [field('a', 'four'), field('b', 'four')]],
    ['limit of 1000 bytes', [file('a', 'x'.repeat(1000))]],
  ])('refuses one past the %s', (limit, parts) => expect(read(parts)).rejects.toThrow(limit));
});
