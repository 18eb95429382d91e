import { once } from 'node:events';
import { Agent, type IncomingMessage, request } from 'node:http';
import { z } from 'zod';
import { median } from '../rounds.ts';
import type { Endpoint } from '../throughput.ts';
import { ANSWER, chatRequest } from './workload.ts';

const body = chatRequest(true);
const chunkSchema = z.object({ choices: z.array(z.object({ delta: z.object({ content: z.string().nullish() }) })) });

function isWhole(stream: string): boolean {
  const events = Array.from(stream.matchAll(/^data: (.*)$/gm), ([, data = '']) => data);
  if (events.pop() !== '[DONE]') return false;
  const choices = events.flatMap((data) => chunkSchema.parse(JSON.parse(data)).choices);
  return choices.map(({ delta }) => delta.content).join('') === ANSWER;
}

/** From sending the request until the first piece of the answer has come, in milliseconds. */
async function timeOneStream({ name, url, headers }: Endpoint, agent: Agent): Promise<number> {
  const options = {
    method: 'POST',
    agent,
    headers: { 'content-type': 'application/json', ...headers },
    signal: AbortSignal.timeout(10_000),
  };
  const sentAt = performance.now();
  const [response] = (await once(request(url, options).end(body), 'response')) as [IncomingMessage];
  let stream = '';
  let delay: number | undefined;
  response.setEncoding('utf8').on('data', (text: string) => {
    stream += text;
    if (delay === undefined && /"content":"[^"].*\n/.test(stream)) delay = performance.now() - sentAt;
  });
  await once(response, 'end');
  if (delay === undefined || !isWhole(stream)) throw new Error(`${name} streamed a wrong reply: ${stream}`);
  return delay;
}

/** The median delay of streams that follow each other on one connection. */
export async function measureFirstChunk(
  endpoint: Endpoint,
  seconds: number,
): Promise<{ answered: number; delay: number }> {
  const agent = new Agent({ keepAlive: true, maxSockets: 1 });
  const delays: number[] = [];
  try {
    const end = performance.now() + seconds * 1000;
    while (performance.now() < end) delays.push(await timeOneStream(endpoint, agent));
  } finally {
    agent.destroy();
  }
  return { answered: delays.length, delay: median(delays) };
}
