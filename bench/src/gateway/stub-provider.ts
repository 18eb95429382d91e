// A provider that answers at once, so that all the time measured is a gateway's. It runs as a process of its own.
import { createServer } from 'node:http';
import { ANSWER, MODEL, PROVIDER_KEY, usage } from './workload.ts';

const envelope = { id: 'chatcmpl-stub', created: 1_800_000_000, model: MODEL };

const completion = JSON.stringify({
  ...envelope,
  object: 'chat.completion',
  choices: [{ index: 0, message: { role: 'assistant', content: ANSWER }, finish_reason: 'stop' }],
  usage,
});

const event = (fields: object) =>
  `data: ${JSON.stringify({ ...envelope, object: 'chat.completion.chunk', ...fields })}\n\n`;
const delta = (fields: object, finish: string | null = null) =>
  event({ choices: [{ index: 0, delta: fields, finish_reason: finish }] });

const [firstWord, ...words] = ANSWER.split(/(?= )/);
const firstEvent = delta({ role: 'assistant', content: firstWord });
const otherEvents = words.map((content) => delta({ content })).join('') + delta({}, 'stop');
const usageEvent = event({ choices: [], usage });

interface Asked {
  stream?: boolean;
  stream_options?: { include_usage?: boolean };
}

createServer((request, response) => {
  if (request.headers.authorization !== `Bearer ${PROVIDER_KEY}`) return void response.writeHead(401).end();
  const chunks: Buffer[] = [];
  request.on('data', (chunk: Buffer) => chunks.push(chunk));
  request.on('end', () => {
    const asked = JSON.parse(Buffer.concat(chunks).toString()) as Asked;
    if (!asked.stream) return void response.setHeader('content-type', 'application/json').end(completion);
    const rest = `${otherEvents}${asked.stream_options?.include_usage ? usageEvent : ''}data: [DONE]\n\n`;
    response.setHeader('content-type', 'text/event-stream').write(firstEvent, () => response.end(rest));
  });
}).listen(Number(process.env.PORT), '127.0.0.1');
