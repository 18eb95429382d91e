// A worker in TypeScript. It serves direct calls and `worker-job` steps alike.
//
//   WORKER_URL=$(warren workers create words) node examples/workers/word-count.ts
import { connectAmqp, defineJob, defineWorker } from '@warren/messaging';
import { z } from 'zod';

const MOST_CHARACTERS = 10_000;

const countWords = defineJob({
  name: 'words.count.v1',
  request: z.object({ text: z.string() }),
  reply: z.object({ words: z.int() }),
  errors: { TooLong: z.object({ most: z.int() }) },
  durable: true,
});

const worker = defineWorker({ name: 'words', concurrency: 8 }).handle(countWords, ({ text }) => {
  if (text.length > MOST_CHARACTERS) throw countWords.error('TooLong', { most: MOST_CHARACTERS });
  return { words: text.match(/\S+/g)?.length ?? 0 };
});

const connection = connectAmqp(process.env.WORKER_URL ?? '');
await connection.serve(worker);
console.log('Serving words.count.v1');

for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void connection.close());
