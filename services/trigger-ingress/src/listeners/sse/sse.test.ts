import { setTimeout as sleep } from 'node:timers/promises';
import { listenerLimits } from '@warren/contracts';
import { eventually } from '@warren/testing';
import { usePlatform } from '../../test-support/platform.ts';
import { corpusFile, deployListener, describeWithCorpus, serve, serveStream } from '../test-support/listeners.ts';
import { EventReader } from './event-reader.ts';

const platform = usePlatform();
const EVENT_STREAM = { 'content-type': 'text/event-stream' };
const listen = ({ url }, config = {}) =>
  deployListener(platform, 'sse', { sseEndpointUrl: url, reconnectDelay: 50, ...config });
const expectData = ({ outputs }, data) =>
  eventually(async () => expect((await outputs()).map(({ rawData }) => rawData).sort()).toEqual(data));

function readAll(chunks) {
  const reader = new EventReader({ lastEventId: '', retry: null });
  return chunks.flatMap((chunk) => reader.read(Buffer.from(chunk)).events);
}
const eachByte = (bytes) => Array.from(bytes, (byte) => [byte]);

describe('the event reader', () => {
  it('does not mind where the bytes are cut', () => {
    const bytes = Buffer.from('data: 5€\n\n');
    const cuts = [eachByte(bytes), ...Array.from(bytes.keys(), (at) => [bytes.subarray(0, at), bytes.subarray(at)])];
    for (const chunks of cuts) expect(readAll(chunks)).toMatchObject([{ data: '5€' }]);
    expect(readAll(['data:a\r', '\ndata: b\r\n\r\n'])).toMatchObject([{ data: 'a\nb' }]);
  });

  it.each(['\n', '\r', '\r\n'])('finds the end of an event that is too large, with lines that end in %j', (end) => {
    const large = `data: ${'x'.repeat(listenerLimits.eventLength + 1)}`;
    const rest = `${end}data: tail${end}${end}data: next${end}${end}`;
    for (const chunks of [[large + rest], [large, ...rest]]) expect(readAll(chunks)).toMatchObject([{ data: 'next' }]);
  });
});

describe('the SSE trigger', () => {
  it('sends its headers, and starts a run for each event of a wanted type', async () => {
    const stream = await serveStream();
    const headers = { Authorization: 'Bearer {{ secrets.HOOK }}', 'X-Version': 2 };
    const { outputs, expectHealth } = await listen(stream, { eventTypes: 'order, message', headers });
    await stream.connected();
    await expectHealth('healthy');
    expect(stream.requests[0].headers).toMatchObject({
      authorization: 'Bearer test-key',
      'x-version': '2',
      accept: 'text/event-stream',
    });
    stream.send('retry: 700\nevent: order\nid: 1\ndata: {"id":9007199254740993}\n\nevent: ping\ndata: no\n\n');
    await eventually(async () => expect(await outputs()).toHaveLength(1));
    stream.send('data: {not json\n\n');
    const shared = { eventId: '1', retry: 700, timestamp: expect.stringMatching(/^20.*Z$/) };
    await eventually(async () =>
      expect(await outputs()).toEqual([
        { ...shared, eventType: 'order', data: { id: 9007199254740993n }, rawData: '{"id":9007199254740993}' },
        { ...shared, eventType: 'message', data: '{not json', rawData: '{not json' },
      ]),
    );
  });

  it('starts a run for an event that comes again on the same connection', async () => {
    const stream = await serveStream();
    const trigger = await listen(stream);
    await stream.connected();
    stream.send('id: 7\ndata: open\n\nid: 7\ndata: closed\n\nid: 7\ndata: open\n\n');
    await expectData(trigger, ['closed', 'open', 'open']);
  });

  it('puts together an event that comes a byte at a time', async () => {
    const stream = await serveStream();
    const listener = await listen(stream);
    await stream.connected();
    for (const chunk of [...eachByte(Buffer.from('data: 5€\n\n')), 'data:a\r', '\ndata: b\r\n\r\n']) {
      stream.send(Buffer.from(chunk));
      await sleep(5);
    }
    await expectData(listener, ['5€', 'a\nb']);
  });

  it('resumes after the last id, wanted or not, and runs no event twice', async () => {
    const stream = await serveStream();
    const listener = await listen(stream, { eventTypes: ['message'] });
    await stream.connected();
    stream.send('id: 1\ndata: a\n\nid: 2\nevent: other\ndata: b\n\nid: 3\ndata: unfinished');
    stream.end();
    await stream.connected(2);
    expect(stream.requests.map(({ headers }) => headers['last-event-id'])).toEqual([undefined, '2']);
    stream.send('id: 1\ndata: a\n\nid: 1\ndata: c\n\ndata: d\n\ndata: d\n\n');
    await expectData(listener, ['a', 'c', 'd', 'd']);
  });

  it('keeps the events that came just before the connection broke', async () => {
    const server = await serve((_, response) =>
      response.writeHead(200, EVENT_STREAM).write('data: a\n\ndata: b\n\n', () => response.destroy()),
    );
    const listener = await listen(server, { autoReconnect: false });
    await listener.expectHealth('failing', /connection to the stream failed/);
    await expectData(listener, ['a', 'b']);
  });

  it('takes a burst in order', async () => {
    const stream = await serveStream();
    const { id } = await listen(stream);
    await stream.connected();
    const numbers = Array.from({ length: 250 }, (_, at) => at);
    stream.send(numbers.map((number) => `data: ${number}\n\n`).join(''));
    await eventually(async () => expect(await platform.deliveries(id)).toHaveLength(numbers.length));
    const firings = await Promise.all((await platform.deliveries(id)).map(({ runId }) => platform.firingOf(runId)));
    expect(firings.map(({ input }) => input.data).reverse()).toEqual(numbers);
  });

  it('notices a stalled stream, and takes comments for signs of life', async () => {
    const stream = await serveStream();
    const { expectHealth } = await listen(stream, { stallTimeoutSeconds: 1 });
    await stream.connected();
    for (let beats = 0; beats < 6; beats++) await sleep(250).then(() => stream.send(':\n'));
    expect(stream.requests).toHaveLength(1);
    await stream.connected(2);
    await expectHealth('healthy', /stalled: it was silent for 1 s/);
  });

  it('steps over an event that is too large', async () => {
    const stream = await serveStream();
    const listener = await listen(stream);
    await stream.connected();
    stream.send(`data: ${'x'.repeat(3 * listenerLimits.eventLength)}\n\ndata: small\n\n`);
    await expectData(listener, ['small']);
    await listener.expectHealth('healthy', /An event was skipped/);
  });

  it('tries again after an error', async () => {
    const server = await serve((_, response) => response.writeHead(401).end());
    await (await listen(server)).expectHealth('failing', /answered 401 Unauthorized/);
    await eventually(() => expect(server.requests.length).toBeGreaterThan(2));
  });

  it.each([
    ['autoReconnect is off', 200, { autoReconnect: false }, /`autoReconnect` is off/],
    ['the server answers 204', 204, {}, /not to come back/],
  ])('stays away, and does not look alive, when %s', async (_, status, config, cause) => {
    const server = await serve((_, response) => response.writeHead(status, EVENT_STREAM).end());
    await (await listen(server, config)).expectHealth('failing', cause);
    await sleep(300);
    expect(server.requests).toHaveLength(1);
  });

  it('cannot be polled', async () => {
    await expect((await listen(await serveStream())).poll()).rejects.toThrow('does not poll');
  });
});

describeWithCorpus('the web platform tests of EventSource', () => {
  const cases = () => JSON.parse(corpusFile('sse/sse.json'));
  const bytesOf = ({ streamBase64 }) => Buffer.from(streamBase64, 'base64');
  const unordered = (events) => events.map((event) => JSON.stringify(event)).sort();

  it('reads each stream a byte at a time', () => {
    for (const each of cases().filter(({ failsConnection }) => !failsConnection)) {
      const events = readAll(eachByte(bytesOf(each))).map(({ type, data, lastEventId }) => ({
        type,
        data,
        lastEventId,
      }));
      expect([each.name, events]).toEqual([each.name, each.events]);
    }
  });

  it('passes each through the trigger', async () => {
    async function check(each) {
      const server = await serve((_, response) => {
        response.writeHead(200, { 'content-type': each.contentType }).flushHeaders();
        if (server.requests.length === 1) response.end(bytesOf(each));
      });
      const { outputs, expectHealth } = await listen(server);
      const reconnected = () => eventually(() => expect(server.requests).toHaveLength(2));
      await (each.failsConnection ? expectHealth('failing', /not text\/event-stream/) : reconnected());
      const runs = await outputs();
      const sentId = Buffer.from(server.requests[1]?.headers['last-event-id'] ?? '', 'latin1').toString();
      const events = runs.map(({ eventType, rawData, eventId }) => ({
        type: eventType,
        data: rawData,
        lastEventId: eventId,
      }));
      return { server, result: [each.name, unordered(events), runs.at(-1)?.retry ?? null, sentId] };
    }
    const rows = cases();
    const checked = await Promise.all(rows.map(check));
    expect(rows).toHaveLength(28);
    expect(checked.map(({ server, result }) => [...result, server.requests.length])).toEqual(
      rows.map(({ name, events, retry, reconnectLastEventId, failsConnection }) => [
        ...[name, unordered(events), retry, reconnectLastEventId ?? events.at(-1)?.lastEventId ?? ''],
        failsConnection ? 1 : 2,
      ]),
    );
  });
});
