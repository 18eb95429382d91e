// A user's worker, which serves one job and ends.
import { connectAmqp, defineJob } from '@warren/messaging';
import { z } from 'zod';

const bus = connectAmqp(process.argv.at(-1));
const { promise: served, resolve } = Promise.withResolvers();
const job = defineJob({ name: 'double.v1', request: z.number(), reply: z.number(), durable: true });
await bus.handle(job, (n) => (resolve(), n * 2));
const timer = setTimeout(resolve, 60_000);
await served;
clearTimeout(timer);
await bus.close();
