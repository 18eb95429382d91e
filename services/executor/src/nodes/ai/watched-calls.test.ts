import { inferenceAbandoned } from '@warren/contracts';
import { InProcessBroker } from '@warren/messaging';
import { eventually } from '@warren/testing';
import { WatchedCalls } from './watched-calls.ts';

it('gives up a call whose gateway died before its first pulse, and says so', async () => {
  const bus = new InProcessBroker().connect();
  const [made, abandoned] = [[], []];
  await bus.listen(inferenceAbandoned, ({ callId }) => void abandoned.push(callId));
  const neverAnswered = ({ callId }) => new Promise(() => made.push(callId));
  await expect(new WatchedCalls(bus, 10).make(new AbortController().signal, neverAnswered)).rejects.toMatchObject({
    code: 'Unavailable',
  });
  await eventually(() => expect(abandoned).toEqual([made[0]]));
  await bus.close();
});
